import json

import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.store.project import Project
from components.page.actions import perform
from components.page.drawing import draw, open_view
from components.tabs.attenuation import MODES
from tests.attenuation.models import add_vsp, model_vsp

DEPTH_M = np.arange(400.0, 1601, 30)


def show(project, mode, **state):
    keys = {k if k in ("well", "units") else f"attenuation.{k}": v for k, v in state.items()}
    page = draw(project, {"tab": "attenuation", "attenuation.mode": mode, **keys}, strict=True)
    return page, {panel.area: panel for panel in page.panels}


def act(page, action, **event):
    view = open_view(page.view.project, page.view.state)[1]
    perform(action.name, view, json.loads(json.dumps(action.arguments)) | event)
    return view.state


def series(panel, name):
    return next(trace for trace in panel.figure["data"] if trace.get("name") == name)


@pytest.fixture
def planted(project):
    planted = model_vsp(depth_m=DEPTH_M, noise=0.005, dispersion=False)
    add_vsp(project, planted.gather)
    return planted


@pytest.mark.parametrize("mode", MODES)
def test_an_empty_project_says_what_is_missing(project, mode):
    assert list(show(project, mode)[1]) == ["message"]


@pytest.mark.parametrize("style", ["density", "wiggle"])
@pytest.mark.parametrize("gather", ["raw", "picked", "flattened", "downgoing", "upgoing"])
def test_every_gather_draws_both_ways(project, planted, gather, style):
    panels = show(project, "processing", gather=gather, style=style)[1]
    assert ("images" in panels["gather"].figure["layout"]) == (style == "density")
    assert ("corridor" in panels) == (gather == "upgoing")
    assert len(panels["gather"].data()) > 41 * 100


def test_picks_are_drawn_edited_and_restored_in_feet(project, planted):
    page, panels = show(project, "processing", units="ft")
    picks = series(panels["gather"], "Picks")
    np.testing.assert_allclose(picks["x"], DEPTH_M / 0.3048)
    np.testing.assert_allclose(picks["y"], 1000 * planted.time_s, atol=0.1)
    click, x, y = panels["gather"].events["click"], picks["x"][7], picks["y"][7]
    act(page, click, x=x + 5, y=y + 2)
    edited = series(show(project, "processing")[1]["gather"], "Edited")
    assert (edited["x"], edited["y"]) == pytest.approx((DEPTH_M[7], y + 2))
    act(page, click, x=x, y=y, shift=True)
    assert len(series(show(project, "processing")[1]["gather"], "Picks")["x"]) == 41
    act(page, click, x=x, y=y, shift=True)
    assert series(show(project, "processing")[1]["gather"], "Left out")["x"] == DEPTH_M[7]


def test_a_viewer_cannot_edit_picks(project, planted):
    page, panels = show(Project(project.path, read_only=True), "processing")
    with pytest.raises(UserError, match="not change it"):
        act(page, panels["gather"].events["click"], x=700, y=320)


def test_band_edges_cannot_be_dragged_past_each_other(project, planted):
    page, panels = show(project, "ratio")
    state = act(page, panels["ratio"].events["drag"], key="f_min", x=130, y=None)
    assert 10 < float(state["vsp-q.f_min"]) < 80
    assert "ratio" in [panel.area for panel in draw(project, state, strict=True).panels]


def test_a_lossless_well_shows_no_q(project):
    add_vsp(project, model_vsp(np.inf, depth_m=DEPTH_M, noise=0.02).gather)
    assert "unresolved" in show(project, "ratio")[1]["ratio"].title
    panels = show(project, "layers")[1]
    assert set(panels["table"].table.rows["Q (95 %)"]) == {"unresolved"}
    assert "no attenuation" in panels["table"].table.rows["Why"][0]
    assert all(np.isnan(trace["x"]).all() for trace in panels["q"].figure["data"])
    inverse = show(project, "layers", scale="inverse")[1]["q"]
    assert np.isfinite(series(inverse, "Interval")["x"]).sum() == 40


def test_drift_stands_beside_the_vsp_and_works_without_one(demo_project):
    rows = show(demo_project, "drift", well="DEMO-1")[1]["table"].table.rows.set_index("Layer")
    assert float(rows["VSP Q"]["Upper Shale"]) == pytest.approx(20, rel=0.15)
    assert float(rows["Q (95 %)"]["Upper Shale"].split()[0]) == pytest.approx(20, rel=0.25)
    panels = show(demo_project, "", well="DEMO-8")[1]
    assert "VSP Q" not in panels["table"].table.rows
    assert "Drift Q works" in str(show(demo_project, "ratio", well="DEMO-8")[1]["message"].children)
