"""Every view of every tab, on projects that lack things and from links that hold nonsense."""

import re

import numpy as np
import pytest

from analysis.demo.tour import STOPS
from analysis.store.project import Project
from components.page.tab import all_tabs
from components.page.view import View
from tests.builders import add_curves, add_volume
from tests.tabs.sweeping import every_view, messages, served

every_tab = pytest.mark.parametrize("tab", all_tabs())

REMEDY = re.compile(
    r"\b(import|drop|choose|press|run|save|open|pick|draw|click|use|give|try|type|set|add|make)\b",
    re.IGNORECASE,
)
NONSENSE = ["<b>?", "-7", '[["a"],{"b":null}]', '{"a":[1]}']


def _gamma_ray_only(project):
    depth_m = np.arange(1000, 1050, 0.5)
    add_curves(project, "A-1", depth_m, GR=60 + 30 * np.sin(depth_m))


def _samples_only(project):
    add_curves(project, "A-1", [1000, 1010, 1020], "samples", TOC=[1, 2, 4], S2=[2, 7, 19])


def _seismic_only(project):
    add_volume(project, np.random.default_rng(0).normal(size=(5, 7, 60)))


LACKING = {
    "empty": lambda project: None,
    "gamma ray only": _gamma_ray_only,
    "samples only": _samples_only,
    "seismic only": _seismic_only,
}


@pytest.fixture(scope="module", params=LACKING)
def lacking(request, tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("lacking") / "project", create=True, author="tester")
    LACKING[request.param](project)
    return project


@every_tab
def test_a_view_that_cannot_be_drawn_says_what_to_do(lacking, tab):
    pages = [page for _, page in every_view(lacking, {"tab": tab}) if not page.wanted]
    alone = {text for page in pages if len(page.panels) == 1 for text in messages(page)}
    assert [text for text in alone if not REMEDY.search(text)] == []


@every_tab
def test_the_demo_in_feet_and_dark_and_then_with_nonsense(demo_project, tab, monkeypatch):
    read, plain = set(), View.text

    def recording(view, key, default=""):
        read.add(view.full_key(key))
        return plain(view, key, default)

    monkeypatch.setattr(View, "text", recording)
    start = {"tab": tab, "units": "ft", "theme": "dark", "zone": "Shaly Sand"}
    for number, (state, page) in enumerate(every_view(demo_project, start)):
        titles = [
            axis.get("title", {}).get("text") or ""
            for panel in page.panels
            for name, axis in (panel.figure or {"layout": {}})["layout"].items()
            if name.startswith("yaxis")
        ]
        assert not [title for title in titles if re.match(r"(MD|TVD|Depth).*\(m\)", title)], state
        garbled = dict.fromkeys(read, NONSENSE[number % len(NONSENSE)])
        served(demo_project, garbled | state)
        read.clear()


def test_a_well_that_lacks_curves_leads_to_the_next_that_has_them(project):
    depth_m = np.arange(1000, 1050, 0.5)
    for name in ("A-1", "A-4"):
        add_curves(project, name, depth_m, RT=depth_m / 100, DT=depth_m / 12)
    for name in ("A-2", "A-3"):
        add_curves(project, name, depth_m, GR=depth_m / 10)
    (text,) = messages(served(project, {"tab": "dlogr", "well": "A-2"}))
    assert text.endswith("Go to A-4 Import files")


def test_rock_eval_opens_on_the_log_for_a_well_with_only_toc(project):
    add_curves(project, "A-1", [1000, 1010, 1020], "samples", TOC=[1, 2, 4])
    add_curves(project, "A-2", [1000, 1010, 1020], "samples", TOC=[1, 2, 4], S2=[2, 7, 19])
    assert all(
        panel.tracks for panel in served(project, {"tab": "rock-eval", "well": "A-1"}).panels
    )
    assert served(project, {"tab": "rock-eval", "well": "A-2"}).panels[0].title == "HI-OI"


def test_each_stop_of_the_tour_shows_itself_without_a_click(demo_project):
    for name, _, state, _ in STOPS:
        page = served(demo_project, state)
        assert page.wanted or not messages(page), name
