import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.seismic import tracking
from analysis.workflows.common.horizons import horizon_on_grid
from analysis.workflows.engine import saving
from analysis.workflows.engine.runner import run
from tests.builders import add_table, add_volume
from tests.seismic.planted import add_horizon, make_earth

EARTH = make_earth()
SEED = f"105:207:{EARTH.horizon_s[5, 7] * 1e3 + 3}"


@pytest.mark.parametrize("sign", [1, -1])
def test_one_seed_tracks_a_peak_or_trough_through_the_volume(project, sign):
    add_volume(project, sign * EARTH.seismic)
    result = run(project, "track-horizon", seeds=SEED, name="Marker")
    assert result.summary["event"] == ("peak" if sign > 0 else "trough")
    saving.save(project, result)
    survey = project.volume(project.dataset("seismic")).survey
    assert horizon_on_grid(project, "Marker", survey) == pytest.approx(EARTH.horizon_s, abs=0.0015)


def test_tracking_stops_where_the_event_is_lost_and_a_second_seed_carries_on(project):
    line = EARTH.seismic[5:6].copy()
    line[0, 9:11] = 0.02 * line[0, 9:11, ::-1]
    add_volume(project, line)
    first = run(project, "track-horizon", seeds=f"203:{EARTH.horizon_s[5, 3] * 1e3}")
    assert first.tables["horizon"]["crossline"].tolist() == list(range(200, 209))
    assert "event is lost" in first.warnings[0]
    saving.save(project, first)
    more = run(
        project, "track-horizon", horizon="horizon", seeds=f"214:{EARTH.horizon_s[5, 14] * 1e3}"
    )
    assert np.flatnonzero(np.isnan(more.details[0])).tolist() == [9, 10]


def test_tiles_give_the_same_horizon(monkeypatch):
    def read(rows, columns):
        return EARTH.seismic[rows, columns]

    seed = 5, 7, tracking.snap(EARTH.seismic[5, 7], EARTH.horizon_s[5, 7] / 0.004, 1, 3)
    arguments = read, EARTH.seismic.shape, [seed], tracking.Rules(), np.ones((12, 16), bool)
    whole = tracking.track(*arguments).sample
    monkeypatch.setattr(tracking, "TILE_SAMPLES", 20 * 180)
    assert tracking.track(*arguments).sample == pytest.approx(whole)


def test_erasing_and_picking_by_hand(project):
    add_volume(project, EARTH.seismic)
    add_horizon(project, "Marker", EARTH.horizon_s)
    edits = {"erase": "102:203:104:208", "picks": "103:203:300,103:207:340"}
    surface = run(project, "track-horizon", horizon="Marker", **edits).details
    assert np.isnan(surface).sum() == 3 * 6 - 5
    assert surface[3, 3:8] == pytest.approx([0.3, 0.31, 0.32, 0.33, 0.34])


@pytest.mark.parametrize(
    ("seeds", "message"),
    [
        ("", "Set seeds"),
        ("105:300", "cannot be read"),
        ("105,207,9000", "outside"),
        ("9:207:300", "off the survey"),
    ],
)
def test_bad_seeds(project, seeds, message):
    add_volume(project, EARTH.seismic)
    with pytest.raises(UserError, match=message):
        run(project, "track-horizon", seeds=seeds)


@pytest.fixture
def ramp(project):
    """A volume whose value is its own time in ms."""
    add_volume(project, np.broadcast_to(4.0 * np.arange(180), (12, 16, 180)))
    add_horizon(project, "Top", EARTH.horizon_s)
    add_horizon(project, "Base", EARTH.horizon_s * 1.5)
    return project


@pytest.mark.parametrize(
    ("values", "factor", "added"),
    [
        ({}, 1, 0),
        ({"offset_ms": 10}, 1, 10),
        ({"base": "Base"}, 1.25, 0),
        ({"window_ms": 40}, 1, 20),
    ],
)
def test_maps_of_structure_slices_and_means(ramp, values, factor, added):
    table = run(ramp, "horizon-map", horizon="Top", **values).tables["map"]
    wanted = EARTH.horizon_s[table["inline"] - 100, table["crossline"] - 200] * 1e3 * factor + added
    assert len(table) == 12 * 16
    assert table["value"].to_numpy() == pytest.approx(wanted, abs=0.05)


def test_maps_refuse_swapped_horizons_and_offsets_off_the_volume(ramp):
    with pytest.raises(UserError, match="Swap"):
        run(ramp, "horizon-map", horizon="Base", base="Top")
    with pytest.raises(UserError, match="Check the offset"):
        run(ramp, "horizon-map", horizon="Top", offset_ms=5000)


def test_a_horizon_in_coordinates_on_a_coarser_grid_lands_on_every_trace(project):
    survey = project.volume(add_volume(project, EARTH.seismic)).survey
    coarse = np.s_[:11:2, ::3]
    points = {"x_m": survey.x_m[coarse], "y_m": survey.y_m[coarse], "z": EARTH.horizon_s[coarse]}
    add_table(project, None, "horizon", "H", **{key: v.ravel() for key, v in points.items()})
    assert horizon_on_grid(project, "H", survey)[:11] == pytest.approx(EARTH.horizon_s[:11])
