import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.workflows.engine.runner import run
from tests.attenuation.models import EDGES_M, VELOCITY_M_S, travel_time
from tests.builders import add_curves, add_table, add_tops

Q = np.array([80, 20, 150, 50])


def add_well(project, q, inclination_deg=0.0, shots_m=None, scale=1.0):
    """The sonic is faster than the checkshots by the constant-Q dispersion from 43 Hz to 12 kHz."""
    stretch = 1 / np.cos(np.radians(inclination_deg))
    tvd_m = np.arange(405.0, 1600, 0.25)
    slowness = 304_800 / VELOCITY_M_S[np.searchsorted(EDGES_M[1:-1], tvd_m)]
    add_curves(project, "W", tvd_m * stretch, DT=slowness)
    shots_m = np.arange(100.0, 1700, 30) if shots_m is None else shots_m
    one_way_s = travel_time(shots_m, 1 + np.log(12_000 / 43) / (np.pi * q)).round(4)
    add_table(project, "W", "checkshots", md_m=shots_m * stretch, twt_s=2 * scale * one_way_s)
    add_table(project, "W", "path", md_m=[0, 3e3], inclination_deg=inclination_deg, azimuth_deg=0.0)


@pytest.mark.parametrize("with_tops", [True, False])
def test_planted_layers_come_back(project, with_tops):
    add_well(project, Q)
    if with_tops:
        add_tops(project, "W", A=400, B=700, C=1000, D=1300)
    layers = run(project, "drift-q", f_seismic=43, f_sonic=12_000).tables["layers"]
    np.testing.assert_allclose(layers["q"], Q, rtol=0.08)
    np.testing.assert_allclose(layers["base_m"], EDGES_M[1:], atol=31)


def test_a_deviated_well_is_integrated_in_true_vertical_depth(project):
    add_well(project, 50.0, inclination_deg=40)
    result = run(project, "drift-q", f_seismic=43)
    assert result.summary["q"] == pytest.approx(50, rel=0.01)
    assert "inclined about 40°" in result.warnings[0]


def test_two_checkshots_are_enough_and_an_assumed_frequency_is_declared(project):
    add_well(project, 50.0, shots_m=np.array([450.0, 1550]))
    result = run(project, "drift-q")
    assert result.summary["q"] == pytest.approx(50, rel=0.03)
    assert "f_seismic is taken as 40 Hz" in result.warnings[0]


@pytest.mark.parametrize(("q", "reason"), [(np.inf, "no attenuation"), (-50, "negative drift")])
def test_no_drift_and_negative_drift_are_unresolved(project, q, reason):
    add_well(project, q)
    result = run(project, "drift-q", f_seismic=43)
    assert reason in result.summary["reason"]
    assert result.tables["layers"]["q"].isna().all()


@pytest.mark.parametrize(
    ("well", "parameters", "message"),
    [
        ({"scale": 0.5}, {}, "one-way or two-way"),
        ({"shots_m": np.array([100.0, 200, 300])}, {}, "too few checkshots"),
        ({"shots_m": np.array([1700.0, 1800])}, {}, "too few checkshots"),
        ({}, {"f_sonic": 12}, "both are in Hz"),
    ],
)
def test_bad_input_is_explained(project, well, parameters, message):
    add_well(project, 50.0, **well)
    with pytest.raises(UserError, match=message):
        run(project, "drift-q", **parameters)


def test_a_well_with_no_checkshots(project):
    add_curves(project, "W", np.arange(100.0), DT=np.full(100, 90.0))
    with pytest.raises(UserError, match="W has no checkshots"):
        run(project, "drift-q")
