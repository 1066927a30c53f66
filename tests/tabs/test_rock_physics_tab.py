import json

import numpy as np
import pytest

from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from components.page.actions import perform
from components.page.drawing import draw, open_view
from components.tabs.rock_physics import MODES
from tests.builders import add_curves
from tests.rockphysics import field

WELL_MODES = [mode for mode in MODES if mode != "survey"]


def show(project, mode, state=None, **shared):
    view = {"tab": "rock-physics", "rock-physics.mode": mode, **(state or {}), **shared}
    return {panel.area: panel for panel in draw(project, view, strict=True).panels}


def computed(project, view):
    """The panels of a view once its jobs have run."""
    for request, _ in draw(project, view, strict=True).runs:
        request.run()
    return {panel.area: panel for panel in draw(project, view, strict=True).panels}


@pytest.mark.parametrize("mode", WELL_MODES)
def test_each_view_opens_on_a_picture_in_feet_without_a_shear_log(demo_project, mode):
    panels = show(demo_project, mode, well="DEMO-5", units="ft")
    assert "message" not in panels
    assert sum(panel.figure is not None for panel in panels.values()) >= 2
    assert min(panels["tracks"].figure["layout"]["yaxis"]["range"]) > 1000


@pytest.mark.parametrize("mode", MODES)
def test_what_is_missing_is_said(project, mode):
    assert "Data tab" in str(show(project, mode)["message"].children)
    add_curves(project, "A", np.arange(50.0), GR=np.arange(50.0))
    assert "has no" in str(show(project, mode)["message"].children) or mode == "survey"


@pytest.mark.parametrize(
    "change",
    [{"pressure_mpa": "60"}, {"minerals": '["quartz","calcite"]'}, {"hydrocarbon": "oil"}],
)
def test_the_template_moves_with_its_settings(demo_project, change):
    state = {f"rock-template.{name}": value for name, value in change.items()}
    before, after = (show(demo_project, "template", s)["template"].figure for s in ({}, state))
    assert before["layout"]["shapes"] != after["layout"]["shapes"]
    np.testing.assert_array_equal(before["data"][0]["x"], after["data"][0]["x"])


def test_fractions_that_do_not_sum_are_explained(demo_project):
    state = {"rock-template.minerals": '["quartz","calcite"]', "rock-template.fractions": "0.5,0.3"}
    assert "sum to 0.8" in str(show(demo_project, "template", state)["message"].children)


def test_saved_end_points_reach_the_command_line(demo_copy):
    _, view = open_view(demo_copy, {"tab": "rock-physics", "well": "DEMO-2"})
    event = {"zone": "Shaly Sand", "ends": [0.31, 0.12, 0.05]}
    perform("tabs.rock_physics.shale.keep_ends", view, event)
    summary = run(demo_copy, "shale-distribution", well="DEMO-2", zone="Shaly Sand").summary
    assert [summary[k] for k in ("sand_porosity", "shale_porosity", "sand_vsh")] == event["ends"]


@pytest.fixture
def surveyed(project):
    live = np.ones(field.SHAPE, bool)
    live[1, 4] = False
    field.add_gathers(project, field.gathers(), live=live)
    return field.add_wells(project)


def test_a_lasso_lights_exactly_its_samples_on_a_saved_inversion(surveyed):
    inverted = run(surveyed, "invert-prestack", start_ms=60)
    save(surveyed, inverted)
    lasso = {"plot": "survey-template", "x": [0, 7000, 7000, 0], "y": [0, 0, 9, 9]}
    view = {"tab": "rock-physics", "rock-physics.mode": "survey", "zone": "Sand"}
    panels = computed(surveyed, view | {"rock-physics.lasso": json.dumps(lasso)})
    table = panels["section"].data().dropna(subset="Shale type")
    zp = inverted.volumes["zp"]
    samples = np.rint((table.iloc[:, 1] / 1e3 - zp.survey.start) / 0.004).astype(int)
    expected = zp.read(1)[table.iloc[:, 0].astype(int) - 200, samples] < 7000
    assert 0 < expected.sum() < expected.size
    np.testing.assert_array_equal(table["Lasso"].notna(), expected)
    assert "map" in computed(surveyed, view | {"rock-physics.side": "map"})


def test_the_prestack_preview_is_what_the_volume_holds(surveyed):
    view = {"tab": "inversion", "inversion.mode": "pre-stack", "line.direction": "crossline"}
    assert "gather" in {panel.area for panel in draw(surveyed, view, strict=True).panels}
    shown = computed(surveyed, view | {"inversion.property": "zs", "line.crossline": "204"})
    volume = run(surveyed, "invert-prestack").volumes["zs"].read(slice(None), 4)
    found = shown["section"].data().iloc[:, 2].to_numpy().reshape(volume.shape)
    np.testing.assert_allclose(found, np.where(volume > 0, volume, np.nan), rtol=1e-3)
    for state, area in (
        ({"inversion.prestack-layer": "residual-1"}, "section"),
        ({"inversion.prestack-layer": "start"}, "section"),
        ({"inversion.prestack": "gathers"}, "wavelets"),
        ({"inversion.prestack": "trends"}, "density"),
        ({"inversion.prestack": "wells"}, "logs"),
    ):
        assert computed(surveyed, view | state)[area].figure["data"]


def test_all_depths_is_in_the_zone_list_as_on_other_tabs(demo_project):
    def top_shown(state):
        return min(show(demo_project, "fluids", state)["tracks"].figure["layout"]["yaxis"]["range"])

    _, view = open_view(demo_project, {"tab": "rock-physics", "well": "DEMO-1"})
    tops = {zone.name: zone.top_m for zone in view.well.zones}
    assert top_shown(view.state) > tops["Vuggy Dolomite"]
    perform("tabs.rock_physics.shared.choose_zone", view, {"value": ""})
    assert top_shown(view.state) < tops["Upper Shale"]
