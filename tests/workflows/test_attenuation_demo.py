"""Both Q methods and the Q map on the demo field, whose model shares no code with them."""

import numpy as np
import pytest

from analysis.exchange.importing import import_files
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from benchmarks.attenuation_accuracy import LONG_M, map_scores, recorded_again, scored_layers


def long(layers):
    return layers[layers["base_m"] - layers["top_m"] >= LONG_M]


def test_every_pick_is_within_a_millisecond(demo_project, demo_field):
    levels = run(demo_project, "vsp-q").tables["levels"]
    assert levels["well"].nunique() >= 4
    for well, rows in levels.groupby("well"):
        true_ms = 1000 * demo_field.well(well).vsp().first_break_s
        np.testing.assert_allclose(rows["pick_ms"], true_ms, atol=1)


def test_planted_q_comes_back_in_thick_layers(demo_project, demo_field):
    layers = long(scored_layers(run(demo_project, "vsp-q"), demo_field))
    assert layers["planted"].min() < 22
    assert layers["planted"].max() > 145
    assert layers["error"].abs().median() < 15
    assert (layers["error"][layers["planted"] < 50].abs() < 15).all()
    assert layers["held"].mean() > 0.9


def test_error_bars_hold_over_noise_seeds_and_no_loss_is_unresolved(project, demo_field):
    well = demo_field.well("DEMO-4")
    lossless = recorded_again(project, well, 0, attenuation=False)
    assert lossless.summary["status"] == "unresolved"
    assert lossless.tables["layers"]["q"].isna().all()
    tops_m, deviations = [layer.top_m for layer in well.q_layers], []
    for seed in range(12):
        recorded_again(project, well, seed)
        layers = scored_layers(run(project, "vsp-q", boundaries_m=tops_m), demo_field)
        deviations += list(
            (layers["inverse_q"] - 1 / layers["planted"]) / layers["inverse_q_margin"]
        )
    assert np.mean(np.abs(deviations) < 1) > 0.88
    # Bars that hold by being wide would give far less than the 0.5 of honest ones.
    assert np.sqrt(np.mean(np.square(deviations))) > 0.35


def test_drift_q_is_within_a_quarter_in_vertical_wells(demo_project, demo_field):
    result = run(demo_project, "drift-q")
    layers = long(scored_layers(result, demo_field))
    assert (layers["error"][layers["well"] != "DEMO-7"].abs() < 25).mean() > 0.9
    assert any("DEMO-7 is inclined" in warning for warning in result.warnings)
    assert result.summary["wells"]["DEMO-4"]["f_seismic_from"] == "seismic spectrum"


def test_the_map_finds_the_gas_cloud_and_beats_the_baseline(demo_copy, demo_field):
    save(demo_copy, run(demo_copy, "vsp-q"))
    scores = map_scores(demo_copy, demo_field)
    assert scores["blind RMSE"] < scores["baseline RMSE"]
    assert scores["Q in the cloud"] < 30
    assert scores["Q outside"] > 45
    assert scores["map r"] > 0.6


def test_volve_drift_is_positive_but_too_small_to_resolve_q(project, real_data):
    folder = real_data / "seismic/volve/15_9-19A"
    files = {
        "logs": "15_9-19.csv",
        "path": "volve_path_15_9-19_A.txt",
        "checkshots": "volve_checkshot_15_9_19A.txt",
        "seismic": "volve_5_9_19A_Seismic_0_0.sgy",
    }
    for kind, name in files.items():
        import_files(project, [folder / name], kind=kind, well="15/9-19 A")
    result = run(project, "drift-q")
    levels = result.tables["levels"]
    assert len(levels) == 39
    # The file's two-way times at 2757.1 and 3246.9 m below sea level.
    assert np.diff(levels["checkshot_ms"].iloc[[2, -1]]) == pytest.approx(
        (2767.6 - 2497.6) / 2, abs=0.01
    )
    assert 0 < result.summary["drift_ms"] < 5
    assert result.summary["status"] == "unresolved"
    assert "Q is over" in result.summary["reason"]
