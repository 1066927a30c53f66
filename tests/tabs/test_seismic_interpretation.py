"""The Tie, Inversion and Prediction tabs, and wells and horizons in Sections, without a browser."""

import numpy as np
import pytest

from analysis.workflows.engine.runner import run
from components.page.drawing import draw
from tests.builders import add_curves, add_table
from tests.seismic.planted import add_field, add_well, make_earth

EARTH = make_earth()
VIEWS = [
    {"tab": "tie"},
    {"tab": "tie", "tie.mode": "time-depth", "units": "ft"},
    {"tab": "tie", "tie.mode": "place"},
    {"tab": "inversion"},
    {"tab": "inversion", "inversion.show": "wells"},
    {"tab": "prediction"},
    {"tab": "prediction", "prediction.mode": "attributes"},
    {"tab": "prediction", "prediction.mode": "validation"},
    {"tab": "sections", "sections.mode": "maps", "horizon-map.kind": "interval"},
    {
        "tab": "sections",
        "sections.log-amplitude": "AI",
        "sections.tool": "erase",
        "sections.edits": '{"stack":[[1]]}',
    },
]


def drawn(project, state):
    """The page once the jobs that it starts by itself are done, as panels by area."""
    for request, result in draw(project, state, strict=True).runs:
        if result is None:
            request.run()
    return {panel.area: panel for panel in draw(project, state, strict=True).panels}


def named(panel, name):
    return [trace for trace in panel.figure["data"] if trace.get("name") == name]


@pytest.mark.parametrize("state", VIEWS, ids=str)
def test_an_empty_project_is_told_what_to_import(project, state):
    assert "Data tab" in str(drawn(project, state)["message"].children)


@pytest.mark.parametrize("shape", [(1, 16), (12, 1)], ids=["inline", "crossline"])
def test_every_view_draws_on_a_2d_line_with_one_well(project, shape):
    earth = make_earth(shape=shape)
    add_field(project, earth, "")
    add_well(
        project, earth, "A", place=(shape[0] // 2, shape[1] // 2), TOC=lambda d: 12 * (2.75 - d)
    )
    for state in VIEWS:
        panels = drawn(project, state)
        assert "message" not in panels, (state, panels["message"].children)
        assert any(panel.figure for panel in panels.values())
    assert "a fit, not a blind score" in str(drawn(project, {"tab": "inversion"})["score"].children)


def test_a_well_without_a_sonic_or_a_place_is_told_so(project):
    add_field(project, EARTH, "A", located=False)
    add_curves(project, "B", [1.0, 2.0], GR=[1.0, 2.0])
    assert "no sonic" in str(drawn(project, {"tab": "tie", "well": "B"})["message"].children)
    assert "Click a trace" in drawn(project, {"tab": "tie", "well": "A"})["section"].caption


def test_sections_show_a_deviated_well_its_top_and_the_horizon(project):
    add_field(project, EARTH)
    add_table(project, "A", "path", md_m=[0, 900.0], inclination_deg=[15, 15], azimuth_deg=[90, 90])
    section = drawn(project, {"tab": "sections", "line.inline": "102"})["section"]
    assert named(section, "Marker")[0]["y"] == pytest.approx(EARTH.horizon_s[2] * 1e3, abs=0.01)
    assert not named(section, "B")
    top = next(trace for trace in section.figure["data"] if trace.get("text") == [" Top"])
    assert top["x"][0] == pytest.approx(203 + 400 * np.sin(np.radians(15)) / 25, abs=0.3)
    assert top["y"][0] == pytest.approx(304, abs=1)


def test_a_section_through_wells_meets_each_at_its_distance(project):
    add_field(project, EARTH)
    state = {"tab": "sections", "sections.mode": "wells", "sections.route": '["A","C","B"]'}
    section = drawn(project, state)["section"]
    first_leg = 25 * np.hypot(1, 9)
    for name, distance in {"A": 0, "C": first_leg, "B": first_leg + 25 * np.hypot(6, 1)}.items():
        assert named(section, name)[0]["x"][0] == pytest.approx(distance, abs=15)
    table = section.data()
    assert table[table.iloc[:, 0] == 0].iloc[:, 2].to_numpy() == pytest.approx(
        EARTH.seismic[2, 3], rel=1e-5
    )


def test_the_preview_is_the_volume(project):
    add_field(project, EARTH)
    table = drawn(project, {"tab": "inversion", "line.inline": "105"})["section"].data()
    volume = run(project, "invert").volumes["impedance"]
    assert table.iloc[:, 2].to_numpy() == pytest.approx(volume.read(5).ravel(), rel=1e-3)


def test_the_tie_offers_gathers_after_the_stack(demo_project):
    assert drawn(demo_project, {"tab": "tie"})["tracks"].title == "DEMO-1 on stack"
    page = draw(demo_project, {"tab": "tie", "tie.seismic": "gathers"}, strict=True)
    assert page.runs[0][1].summary["r"] > 0.8
    assert any("nearest angles" in note for note in page.notes)
