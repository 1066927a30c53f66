import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.workflows.common.endpoints import minerals_of
from analysis.workflows.engine import saving
from analysis.workflows.engine.workflow import no_progress
from components.controls import end_points
from components.page.drawing import draw, open_view
from components.tabs.petrophysics import keeping, pickett
from tests.builders import add_curves, add_tops

DEPTH = 1000 + 0.5 * np.arange(100)
PORES = np.linspace(0.05, 0.3, 100)
MODES = ["interpretation", "minerals", "zones"]


def wet_sand(project, name="A"):
    """Rw is 0.08 and m is 1.8."""
    add_curves(project, name, DEPTH, RHOB=2.65 - 1.65 * PORES, RT=0.08 / PORES**1.8)
    add_tops(project, name, Upper=1000, Lower=1025)


def view_of(project, **state):
    return open_view(project, {"tab": "petrophysics", **state})[1]


def page_of(project, mode, **state):
    return draw(project, {"tab": "petrophysics", "petrophysics.mode": mode, **state}, strict=True)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("logs", [{}, {"GR": PORES * 400}, {"DT": 60 + 100 * PORES}, {"RT": PORES}])
def test_a_well_with_few_logs_gets_a_picture_or_a_reason(project, mode, logs):
    if logs:
        add_curves(project, "A", DEPTH, **logs)
    panels = page_of(project, mode, units="ft").panels
    drawn = any(panel.figure for panel in panels)
    assert drawn == ("DT" in logs or ("GR" in logs and mode != "minerals"))
    assert drawn or " no" in str([panel.children for panel in panels])


def test_a_bad_value_keeps_the_form_and_is_never_saved(project):
    wet_sand(project)
    page = page_of(project, "interpretation", **{"petrophysics._gr_clean": "500"})
    assert "must be below the shale line" in str(page.panels[0].children)
    assert "Clean line" in str(page.settings.children)
    event = {"workflow": "petrophysics", "values": {"well": "A", "gr_clean": 500}}
    with pytest.raises(UserError, match="shale line"):
        keeping.save_parameters.function(view_of(project), event)
    assert project.well("A").settings("petrophysics") == {}


def test_a_lasso_fits_rw_and_m_and_a_narrow_one_only_rw(project):
    wet_sand(project)
    view = view_of(project)
    event = {"values": {"well": "A"}, "x": [0.1, 100, 100, 0.1], "y": [0.01, 0.01, 1, 1]}
    pickett.fit_line.function(view, event)
    assert (view.number("_rw"), view.number("_m")) == (0.08, 1.8)
    pickett.fit_line.function(view, event | {"y": [0.19, 0.19, 0.21, 0.21]})
    assert view.number("_m") == 2
    assert view.number("_rw") == pytest.approx(0.08 * 0.2**0.2, rel=0.01)


def test_the_lower_dot_turns_the_water_line_about_the_upper(project):
    wet_sand(project)
    view = view_of(project)
    event = {"values": {"well": "A", "rw": 0.16}, "key": "m", "x": 1000, "y": 0.04}
    pickett.drag_line.function(view, event)
    assert (view.number("_m"), view.number("_rw")) == (3, 0.064)


def test_copying_saves_curves_well_by_well_and_reports_a_failure(project):
    wet_sand(project), wet_sand(project, "B")
    add_curves(project, "C", DEPTH, RT=PORES)
    project.well("A").save_setting("petrophysics", {"rw": 0.02, "m": 1.8}, "Lower")
    order = {"workflow": "petrophysics", "source": "A", "wells": ["B", "C"], "values": {}}
    message = keeping.run_everywhere.function(project, order, no_progress)["message"]
    assert message.startswith("Saved curves in 2 of 3 wells. C is left out")
    np.testing.assert_allclose(project.well("B").curve("SW").values[50:], 0.5)
    project.well("A").save_setting("petrophysics", {"rw": 0.03})
    assert [saving.is_stale(project, d) for d in project.datasets(computed=True)] == [True, False]


def test_a_mineral_is_added_and_a_wild_end_point_refused(project):
    view = view_of(project)
    end_points.add_mineral.function(view, {"new-mineral": " Pyrite "})
    row = {"mineral": "pyrite", **minerals_of(project)["pyrite"].model_dump()}
    edit = {"row": row, "column": "density_g_cm3"}
    end_points.edit_end_point.function(view, edit | {"value": 4.99})
    with pytest.raises(UserError, match="density_g_cm3 = 4990"):
        end_points.edit_end_point.function(view, edit | {"value": 4990})
    assert minerals_of(Project(project.path))["pyrite"].density_g_cm3 == 4.99


def test_the_zone_table_lists_one_zone_across_wells(project):
    wet_sand(project), wet_sand(project, "B")
    (table,) = [p.table for p in page_of(project, "zones", zone="Lower").panels if p.table]
    assert table.rows[["well", "zone", "net_m"]].to_numpy().tolist() == [
        ["A", "Lower", 25],
        ["B", "Lower", 25],
    ]
