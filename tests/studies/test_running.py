import re
from pathlib import Path

import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.studies import recording
from analysis.studies.running import run_study
from analysis.studies.study import parse
from analysis.workflows.engine import registry, runner, saving
from components.reports.step_views import USUAL
from tests.builders import add_curves

DEPTH = np.arange(1000.0, 1100.0)
STUDY = """
title = "Two steps"
variables.lom = 9

[[step]]
id = "plots"
workflow = "crossplots"
save = true

[[step]]
id = "toc"
workflow = "passey"
save = true
set.lom = "{lom}"

[[step]]
id = "tie"
workflow = "tie"

[[step]]
id = "inversion"
workflow = "invert"
needs = ["tie"]
"""


def add_well(project, name):
    logs = {"RHOB": 2.4, "NPHI": 0.2, "DT": 80, "RT": 5, "GR": 90}
    return add_curves(project, name, DEPTH, **{key: DEPTH * 0 + v for key, v in logs.items()})


def test_steps_without_their_data_are_skipped_with_the_reason(project):
    add_well(project, "A")
    outcomes = run_study(project, parse(STUDY, "test").given({"lom": "8"}))
    assert [outcome.status for outcome in outcomes] == ["done", "done", "skipped", "skipped"]
    assert outcomes[1].results[""].summary["lom"] == 8
    assert "seismic" in outcomes[2].reason
    assert "needs the step “tie”" in outcomes[3].reason


def test_an_interrupted_study_resumes_without_saving_twice(project):
    add_well(project, "Interrupted")

    def interrupt(fraction, step):
        if step.startswith("toc"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_study(project, parse(STUDY, "test"), interrupt)
    assert [o.status for o in run_study(project, parse(STUDY, "test"))][:2] == ["reused", "done"]
    assert sorted(result.name for result in project.catalogue.results.values()) == [
        "crossplots",
        "passey",
    ]


def test_work_done_by_hand_runs_again_on_a_new_well(project):
    add_well(project, "A")
    saving.save(
        project, runner.run(project, "passey", well="A", r_base=2.5, dt_base=70, lom=8), "toc"
    )
    study = parse(recording.record(project), "recorded")
    add_well(project, "B")
    run_study(project, study)
    assert project.well("B").curve("TOC@toc").values == pytest.approx(4.431, abs=1e-3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"crossplots"', '"crossplot"', "no workflow called crossplot"),
        ("set.lom", "set.lon", "passey has no parameter lon"),
        ('"{lom}"', '"{level}"', "no variable or earlier step"),
        ('["tie"]', '["later"]', "not an earlier step"),
        ('id = "toc"', 'id = "plots"', "Two steps are called plots"),
        ('id = "toc"', 'id = "../toc"', "step 2 id"),
        ("save = true", "save = yes", "not valid TOML"),
    ],
)
def test_mistakes_are_found_before_anything_runs(old, new, message):
    with pytest.raises(UserError, match=f"mine.toml.*{message}"):
        parse(STUDY.replace(old, new), "mine.toml")


def test_a_study_that_can_do_nothing_fails(project, cli, tmp_path):
    outcome = cli("study", "source-rock", project.path, "--out", tmp_path / "out")
    assert (outcome.code, outcome.out.count("skipped ")) == (2, 7)


def test_every_workflow_has_a_tab_to_show_it():
    assert sorted(USUAL) == registry.names()


def test_the_manuals_example_runs(demo_copy):
    manual = (Path(__file__).parents[2] / "docs/studies.md").read_text("utf-8")
    study = parse(re.search(r"```toml\n(.*?)```", manual, re.S)[1], "example")
    types = run_study(demo_copy, study)[1].results[""]
    assert types.summary["inputs"] == ["VSH@petrophysics", "PHIE@petrophysics"]
