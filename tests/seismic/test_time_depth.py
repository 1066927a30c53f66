import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.seismic.resampling import to_time
from analysis.seismic.timedepth import smooth_drift
from analysis.store.editing import edit_well
from analysis.workflows.common.time_depth import Overburden, untied_time, well_time
from tests.builders import add_curves, add_table

DEPTH = np.arange(500.0, 2000.1, 0.5)


@pytest.fixture
def well(project):
    """3048 m/s throughout."""
    return add_curves(project, "A", DEPTH, DT=np.full(DEPTH.size, 100.0))


def test_without_checkshots_time_starts_from_water_and_replacement(well):
    warnings = []
    time = untied_time(well, warnings, Overburden(1500, 2000, kb_m=30, ground_m=-150))
    top = 2 * 150 / 1500 + 2 * 320 / 2000
    assert time.relation.time(np.array([180, 500, 2000])) == pytest.approx(
        [0.2, top, top + 3000 / 3048]
    )
    assert "no checkshots" in warnings[0]


@pytest.mark.parametrize(("ground_m", "kb_m"), [(None, 0), (300, 300)])
def test_an_unknown_reference_height_is_assumed_with_a_warning(project, well, ground_m, kb_m):
    edit_well(project, well.id, ground_m=ground_m)
    warnings = []
    relation = well_time(project.well("A"), warnings).relation
    assert relation.time(np.array([500.0])) == pytest.approx(2 * (500 - kb_m) / 1600)
    assert f"taken as {kb_m} m. Give it as kb_m" in warnings[0]


def test_checkshots_below_the_datum_serve_a_well_of_unknown_height(project, well):
    levels = np.arange(600.0, 2000, 100)
    add_table(project, "A", "checkshots", tvdss_m=levels, twt_s=2 * levels / 3048)
    warnings = []
    assert well_time(well, warnings).relation.time(levels) == pytest.approx(2 * levels / 3048)
    assert "taken as 0 m" in warnings[0]


def test_checkshots_in_tvd_follow_the_path_and_need_no_datum(project, well):
    add_table(project, "A", "path", md_m=[0, 2000.0], inclination_deg=[60, 60], azimuth_deg=[0, 0])
    tvd = np.arange(300.0, 1000, 100)
    add_table(project, "A", "checkshots", tvd_m=tvd, twt_s=2 * tvd / 3048)
    warnings = []
    assert well_time(well, warnings).relation.time(2 * tvd) == pytest.approx(2 * tvd / 3048)
    assert not warnings


def test_a_deviated_sonic_is_integrated_over_vertical_depth(project, well):
    add_table(project, "A", "path", md_m=[0, 2000.0], inclination_deg=[60, 60], azimuth_deg=[0, 0])
    relation = untied_time(well, [], Overburden(kb_m=0)).relation
    assert np.diff(relation.time(np.array([500, 2000]))) == pytest.approx(2 * 750 / 3048)


def test_the_sonic_is_calibrated_to_checkshots(project, well):
    levels = np.arange(600.0, 2000, 100)
    twt = 0.5 + 2 * (levels - 500) / 2900
    add_table(project, "A", "checkshots", md_m=levels, twt_s=twt)
    time = well_time(well, [])
    assert time.source == "checkshots"
    assert time.relation.time(levels) == pytest.approx(twt, abs=2e-4)
    assert np.ptp(time.drift.level_s) == pytest.approx(2600 / 2900 - 2600 / 3048)


def test_a_kink_in_the_drift_makes_no_step_in_velocity():
    levels = np.arange(500.0, 2001, 50)
    slope = np.diff(smooth_drift(DEPTH, levels, 2e-5 * (levels - 1200).clip(0))) / 0.5
    assert slope[2400] == pytest.approx(2e-5, rel=0.01)
    # A block shift would take the whole step at once.
    assert np.abs(np.diff(slope)).max() < 0.02 * 2e-5


def test_checkshots_out_of_order_are_sorted_and_a_bad_level_is_named(project, well):
    md = [900.0, 600, 1200, 1500, 1800, 1800]
    add_table(project, "A", "checkshots", md_m=md, twt_s=[0.8, 0.6, 1.9, 1.2, 1.4, 1.4])
    warnings = []
    assert well_time(well, warnings).relation.time(np.array([1200.0])) == pytest.approx(1, abs=1e-3)
    assert "at 1200 m" in warnings[0]


def test_checkshots_that_run_backwards_are_refused(project, well):
    add_table(project, "A", "checkshots", md_m=[600.0, 900, 1200], twt_s=[1.0, 0.8, 0.6])
    with pytest.raises(UserError, match="do not increase with depth"):
        well_time(well, [])


def test_one_way_checkshots_are_suspected(project, well):
    add_table(project, "A", "checkshots", md_m=[600.0, 1800], twt_s=[0.3, 0.3 + 1200 / 3048])
    warnings = []
    well_time(well, warnings)
    assert "one-way" in warnings[0]


def test_resampling_keeps_the_band_and_aliases_nothing():
    twt, times = np.arange(0, 1, 1e-4), np.arange(0.1, 0.9, 0.004)
    log = np.sin(2 * np.pi * 30 * twt) + np.sin(2 * np.pi * 220 * twt)
    assert to_time(twt, log, times) == pytest.approx(np.sin(2 * np.pi * 30 * times), abs=0.01)
