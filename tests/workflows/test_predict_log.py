import json

import numpy as np
import pandas as pd
import pytest

from analysis.exchange.importing import import_files
from analysis.model.errors import UserError
from analysis.workflows.engine import saving
from analysis.workflows.engine.runner import run
from tests.builders import add_curves

DEPTH = 2000 + 0.5 * np.arange(120)


def add_well(project, name, samples=30, without=(), toc=None):
    """Lab TOC follows ΔlogR at LOM 10.5 over a baseline of 2 ohm.m and 80 us/ft."""
    random = np.random.default_rng(ord(name))
    logs = {
        "GR": random.uniform(60, 200, 120),
        "DT": random.uniform(70, 110, 120),
        "NPHI": random.uniform(0.1, 0.4, 120),
        "RT": 10 ** random.uniform(0, 1.5, 120),
    }
    logs["RHOB"] = 3.2 - 0.008 * logs["DT"]
    truth = 3.347 * np.maximum(np.log10(logs["RT"] / 2) + 0.02 * (logs["DT"] - 80), 0) + 0.8
    add_curves(project, name, DEPTH, **{k: v for k, v in logs.items() if k not in without})
    if samples:
        lab = truth[:samples] if toc is None else np.full(samples, toc)
        add_curves(project, name, DEPTH[:samples], "samples", TOC=lab)
    return logs | {"TOC": truth}


def test_calibrated_separation_predicts_an_unsampled_well(project, cli, tmp_path):
    add_well(project, "A"), add_well(project, "B")
    truth = add_well(project, "C", samples=0)["TOC"]
    settings = ["--set", "model=passey", "--set", "apply_to=C", "--set", "target=COT"]
    assert cli("run", "predict-log", project.path, *settings, "--out", tmp_path).code == 0
    curves = pd.read_csv(tmp_path / "curves.csv")
    np.testing.assert_allclose(curves["PREDICTION"], truth, atol=0.15)
    assert curves["PREDICTION"].between(curves["LOW"], curves["HIGH"]).all()
    assert 0 < curves["OUTSIDE"].mean() < 0.3
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["blind"]["rmse"] < 0.1 * summary["baseline"]["rmse"]
    assert summary["random"]["r"] > 0.99


def test_a_missing_sonic_is_predicted_and_never_stands_in_for_a_measured_one(project):
    add_well(project, "A", 0), add_well(project, "B", 0)
    truth = add_well(project, "C", 0, without=["DT"])["DT"]
    result = run(project, "predict-log", target="DT", model="linear")
    assert result.summary["inputs"] == ["GR", "NPHI", "RT", "RHOB"]
    saving.save(project, result)
    np.testing.assert_allclose(project.well("C").curve("PREDICTION@predict-log").values, truth)
    assert run(project, "predict-log", target="DT", model="linear").summary["wells"] == ["A", "B"]


def test_one_well_is_scored_on_depth_blocks_and_says_so(project):
    add_well(project, "A", 60)
    result = run(project, "predict-log")
    assert result.summary["scheme"] == "blocks"
    assert "depth blocks" in result.warnings[0]
    assert result.tables["models"]["model"].tolist() == [
        "passey", "linear", "forest", "network", "auto",
    ]  # fmt: skip
    assert list(result.tables["epochs"]) == ["epoch", "training", "validation", "test"]


def test_resistivity_is_predicted_as_a_logarithm(project):
    for name in "AB":
        gamma = np.random.default_rng(ord(name)).uniform(0, 150, 120)
        add_curves(project, name, DEPTH, GR=gamma, RT=10 ** (gamma / 50))
    result = run(project, "predict-log", target="RT", model="linear", apply_to="B")
    np.testing.assert_allclose(result.tables["curves"]["PREDICTION"], 10 ** (gamma / 50))
    assert result.summary["unit"] == "log10 ohm.m"


def test_logs_are_averaged_over_a_cuttings_interval(project):
    gamma = add_well(project, "A", 0)["GR"]
    top = DEPTH[::4]
    add_curves(
        project, "A", top + 0.75, "samples", top_m=top, base_m=top + 1.5, TOC=np.arange(30.0)
    )
    samples = run(project, "predict-log", model="linear").tables["samples"]
    np.testing.assert_allclose(samples["GR"], gamma.reshape(30, 4).mean(axis=1))


@pytest.mark.parametrize(
    ("first", "second", "parameters", "message"),
    [
        ({"samples": 8}, {"samples": 8}, {}, "16 usable samples"),
        ({}, {"samples": 3}, {}, "Hiding A leaves 3 depths"),
        ({"toc": 2}, {"toc": 2}, {}, "is constant"),
        ({}, {"without": ["DT"]}, {"inputs": "GR,DT"}, "do not share these inputs: B has no DT"),
        ({}, {}, {"target": "S2"}, "No well has measured S2"),
        ({}, {}, {"target": "DT", "inputs": "GR,DTC"}, "both the target and an input"),
        ({}, {}, {"target": "DT", "model": "passey"}, "predicts only TOC"),
        ({}, {}, {"apply_to": "Z"}, "no well called Z"),
    ],
)
def test_no_number_is_given_where_none_can_be_trusted(project, first, second, parameters, message):
    add_well(project, "A", **first), add_well(project, "B", **second)
    with pytest.raises(UserError, match=message):
        run(project, "predict-log", **parameters)


def test_demo_toc_has_skill_and_shuffled_toc_has_none(demo_project, project):
    result = run(demo_project, "predict-log", apply_to="DEMO-1")
    assert result.summary["blind"]["r"] > 0.85
    assert 0.7 < result.summary["coverage"] < 0.9
    samples = result.tables["samples"]
    samples = samples.assign(TOC=np.random.default_rng(0).permutation(samples["measured"]))
    for name, rows in samples.groupby("well"):
        add_curves(
            project, name, kind="samples", **rows[["depth_m", "TOC", *result.summary["inputs"]]]
        )
    shuffled = run(project, "predict-log")
    assert shuffled.summary["verdict"].startswith("No skill")
    assert shuffled.summary["verdict"] in shuffled.warnings
    assert shuffled.tables["models"]["skill"].max() < 0.02


def test_santos_flatters_at_random_and_auto_keeps_to_the_mean(project, real_data):
    table = real_data / "wells" / "toc_santos" / "santos_5_wells_toc_logs.csv"
    import_files(project, [table], settings={"depth_unit": "m"})
    summary = run(project, "predict-log", target="COT", inputs="GR,DT,NPHI,RT,RHOB").summary
    assert summary["samples"] == 1386
    assert summary["baseline"]["rmse"] == pytest.approx(0.90, abs=0.01)
    assert summary["blind"]["rmse"] <= 1.05 * summary["baseline"]["rmse"]
    assert summary["random"]["r"] > 0.45 > 0.1 > summary["blind"]["r"]
    assert not summary["has_skill"]
    assert 0.7 < summary["coverage"] < 0.9
