import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.model.errors import UserError
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from analysis.workflows.vsp_q.pair import compare
from tests.attenuation.models import EDGES_M, add_vsp, model_vsp, write_segy
from tests.builders import add_tops

Q = [80, 20, 150, 50]
TOPS = dict(zip("ABCD", EDGES_M, strict=False))


def test_from_segy_to_outputs_in_a_well_with_nothing_else(cli, tmp_path):
    planted = model_vsp(q=60, noise=0.01, reflectivity=0.02)
    headers = {41: -100 * planted.gather.depth_m[::-1] / 0.3048, 69: -100}
    path = write_segy(tmp_path / "shot.sgy", -planted.gather.traces[::-1], headers, system=2)
    assert cli("import", tmp_path / "p", path, "--kind", "vsp", "--well", "W").code == 0
    assert cli("run", "vsp-q", tmp_path / "p", "--out", tmp_path / "out").code == 0
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert summary["q"] == pytest.approx(60, rel=0.03)
    assert summary["q_low"] < 60 < summary["q_high"]
    assert (summary["event"], summary["layers"]) == ("trough", 1)
    levels = pd.read_csv(tmp_path / "out/levels.csv")
    np.testing.assert_allclose(levels["depth_m"], planted.gather.depth_m, atol=0.01)
    np.testing.assert_allclose(levels["pick_ms"], 1000 * planted.time_s, atol=1)
    np.testing.assert_allclose(
        levels["t_star_s"], planted.t_star_s - planted.t_star_s[0], atol=6e-4
    )
    np.testing.assert_allclose(levels["q_cumulative"][40:], 60, rtol=0.12)


@pytest.mark.parametrize("with_tops", [True, False])
def test_layers_come_back_between_tops_or_at_changes_of_slope(project, with_tops):
    add_vsp(project, model_vsp(Q, noise=0.005, reflectivity=0.03).gather)
    if with_tops:
        add_tops(project, "W", **TOPS)
    layers = run(project, "vsp-q").tables["layers"]
    np.testing.assert_allclose(layers["top_m"], EDGES_M[:-1], atol=0 if with_tops else 31)
    np.testing.assert_allclose(layers["q"], Q, rtol=0.1)
    np.testing.assert_allclose(layers["q_centroid"], Q, rtol=0.1)


def test_the_median_field_is_allowed_for(project):
    add_tops(project, "W", **TOPS)
    found = []
    for seed in range(5):
        add_vsp(project, model_vsp(Q, noise=0.02, seed=seed).gather)
        found.append(run(project, "vsp-q", wavefield="downgoing").tables["layers"])
    layers = pd.concat(found)
    assert (
        (layers["inverse_q"] - np.tile(1 / np.array(Q), 5)).abs() < layers["inverse_q_margin"]
    ).all()
    np.testing.assert_allclose(1 / layers["inverse_q"].groupby(level=0).mean(), Q, rtol=0.15)


def test_q_does_not_change_when_traces_are_rescaled(project):
    gather = model_vsp(Q, noise=0.02, reflectivity=0.03).gather
    gains = 10 ** np.random.default_rng(0).uniform(-6, 6, (81, 1))
    add_vsp(project, gather, "PLAIN")
    add_vsp(project, replace(gather, traces=gather.traces * gains), "SCALED")
    plain, scaled = (run(project, "vsp-q", well=name).tables for name in ("PLAIN", "SCALED"))
    np.testing.assert_allclose(scaled["layers"]["q"], plain["layers"]["q"], rtol=1e-3)
    np.testing.assert_allclose(scaled["levels"]["t_star_s"], plain["levels"]["t_star_s"], atol=1e-6)


@pytest.mark.parametrize(
    ("q", "noise", "reason"),
    [(np.inf, 0.0, "over 500"), (np.inf, 0.03, "no attenuation"), (-150, 0.01, "negative slope")],
)
def test_without_attenuation_q_is_unresolved(project, q, noise, reason):
    add_vsp(project, model_vsp(q, noise=noise, reflectivity=0.02).gather)
    result = run(project, "vsp-q")
    assert result.summary["status"] == "unresolved"
    assert reason in result.summary["reason"]
    assert np.isnan(result.summary["q"])
    assert result.tables["layers"]["q"].isna().all()
    assert result.tables["levels"][["q_cumulative", "q_interval"]].isna().all(axis=None)


def test_a_thin_zone_is_unresolved_alone_and_joined_by_default(project):
    add_vsp(project, model_vsp(noise=0.01).gather)
    add_tops(project, "W", Upper=400, Thin=1005, Lower=1020)
    thin = run(project, "vsp-q", min_thickness_m=0).tables["layers"].iloc[1]
    assert (thin["layer"], thin["status"], thin["reason"]) == (
        "Thin",
        "unresolved",
        "thin layer: 1 level",
    )
    result = run(project, "vsp-q")
    assert result.tables["layers"]["layer"].tolist() == ["Upper", "Thin + Lower"]
    assert "joined to a neighbour: Thin" in result.warnings[-1]


def test_bad_levels_are_named_and_left_out(project):
    gather = model_vsp(noise=0.01).gather
    traces = gather.traces
    traces[0] = np.random.default_rng(0).normal(size=traces.shape[1])
    traces[20] = traces[20].clip(-0.4 * traces[20].max(), 0.4 * traces[20].max())
    traces[50] = np.convolve(traces[50], np.hanning(9), "same")
    traces[60] = 0
    add_vsp(project, gather)
    result = run(project, "vsp-q")
    levels = result.tables["levels"]
    assert levels["note"][~levels["used"]].to_dict() == {
        0: "unlike its neighbours", 20: "clipped", 50: "outlier", 60: "dead",
    }  # fmt: skip
    assert result.summary["q"] == pytest.approx(50, rel=0.03)


@pytest.mark.parametrize(
    "options",
    [
        {"depth_m": np.array([400.0, 1000, 1600])},
        {"depth_m": np.arange(400.0, 1601, 150)},
        {"depth_m": np.arange(600.0, 1200, 3)},
        {"depth_m": np.r_[np.arange(30.0, 900, 100), np.arange(1200.0, 1600, 10)]},
        {"wavelet": "gun", "interval_s": 0.004},
        {"wavelet": "vibrator", "interval_s": 0.0005, "dispersion": False},
        {"peak_hz": 15},
        {"peak_hz": 90, "interval_s": 0.001},
        {"offset_m": 300},
    ],
)
def test_defaults_suit_other_surveys(project, options):
    add_vsp(project, model_vsp(q=40, noise=0.005, reflectivity=0.01, **options).gather)
    assert run(project, "vsp-q").summary["q"] == pytest.approx(40, rel=0.06)


def test_offset_drift_and_hum_are_removed_and_named(project):
    gather = model_vsp(noise=0.005).gather
    phase = np.random.default_rng(0).uniform(0, 6, (81, 1))
    turn = 2 * np.pi * gather.time_s
    noise = 0.5 + 0.4 * np.sin(1.5 * turn + phase) + 0.1 * np.sin(60 * turn + 3 * phase)
    noise *= gather.traces.max(axis=1, keepdims=True)
    add_vsp(project, replace(gather, traces=gather.traces + noise))
    result = run(project, "vsp-q")
    assert result.summary["q"] == pytest.approx(50, rel=0.03)
    assert "drift below 4 Hz and 60 Hz hum" in result.warnings[0]


def test_two_levels_a_zone_and_saved_logs(project):
    add_vsp(project, model_vsp(Q, noise=0.003).gather)
    add_tops(project, "W", **TOPS)
    result = run(project, "vsp-q")
    pair = compare(result.details["W"], 1000, 700, 500)
    assert pair.estimate.q == pytest.approx(20, rel=0.03)
    assert pair.line.slope_per_hz == pytest.approx(-np.pi * 300 / 2600 / 20, rel=0.03)
    assert not compare(result.details["W"], 700, 702, 500).estimate.resolved
    assert run(project, "vsp-q", zone="B").summary["q"] == pytest.approx(20, rel=0.03)
    save(project, result)
    log = project.well("W").curve("INVQ@vsp-q")
    np.testing.assert_allclose(log.at(np.array([850.0, 1450])), [50, 20], rtol=0.03)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"f_min": 80, "f_max": 10}, "f_min must be lower"),
        ({"f_min": 30, "f_max": 35}, "too narrow"),
        ({"f_min": 150, "f_max": 185}, "Move the band"),
        ({"before_ms": 2, "after_ms": 2}, "fewer than 8 samples"),
        ({"top_m": 1590}, "1 picked levels"),
        ({"vsp": "other"}, "no VSP called other"),
    ],
)
def test_impossible_requests_are_explained(project, parameters, message):
    add_vsp(project, model_vsp(noise=0.01, depth_m=np.arange(400.0, 1601, 60)).gather)
    with pytest.raises(UserError, match=message):
        run(project, "vsp-q", **parameters)


def test_a_project_with_no_vsp_says_how_to_import_one(project):
    with pytest.raises(UserError, match="--kind vsp"):
        run(project, "vsp-q")
