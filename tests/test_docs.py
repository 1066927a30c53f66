import re
from pathlib import Path

import pytest

from analysis.workflows.engine import reference

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_python_example_runs(tmp_path, monkeypatch, demo_copy):
    monkeypatch.chdir(tmp_path)
    demo_copy.path.rename("field")  # A demo that is already there is reused.
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)
    names = {}
    exec(example[1], names)
    assert 3 < names["toc"].values.max() < 15
    assert names["logs"]["RHOB"].median() == pytest.approx(2.6, abs=0.15)
    assert names["inline"].min() >= 0


def test_the_parameter_reference_is_current():
    written = (ROOT / "docs/parameters.md").read_text("utf-8")
    assert written == reference.as_markdown(), (
        "lithoscope workflows --markdown > docs/parameters.md"
    )


def test_every_command_is_listed(cli):
    listed = re.findall(r"^  ([a-z-]+)  ", cli("--help").out.partition("Commands:")[2], re.M)
    manual = (ROOT / "docs/commands.md").read_text("utf-8")
    assert listed
    assert [name for name in listed if f"`{name}" not in manual] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert heading in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]
