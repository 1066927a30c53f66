"""Each built-in study on the demo field, against the planted truth."""

import json

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score, balanced_accuracy_score

from analysis.studies import library
from analysis.studies.running import run_study
from analysis.workflows.engine import saving
from components.reports.document import completed
from components.reports.findings import finding
from components.reports.step_views import step_states


def results(project, name):
    outcomes = run_study(project, library.find(project, name))
    assert [outcome.reason for outcome in outcomes if not outcome.results] == []
    assert all(finding(outcome).endswith(".") for outcome in outcomes)
    assert [d.name for d in project.datasets() if saving.is_stale(project, d)] == []
    return {outcome.step.id: next(iter(outcome.results.values())) for outcome in outcomes}


def beside_truth(curves, field):
    return pd.concat(
        pd.merge_asof(
            rows, field.well(well).truth, on="depth_m", direction="nearest", suffixes=("", "_TRUE")
        )
        for well, rows in curves.groupby("well", observed=True)
    )


def on_its_grid(volume, field, name, project):
    """A volume's values and the true ones at the same samples, where it has any."""
    stack = project.volume(project.dataset("seismic", "stack")).survey
    first = round((volume.survey.start - stack.start) / stack.interval)
    values, truth = volume.read(), field.volume(name)[..., first : first + volume.survey.samples]
    return values[np.isfinite(values)], truth[np.isfinite(values)]


def test_source_rock_finds_the_organic_shale_and_maps_its_toc(demo_copy, demo_field):
    steps = results(demo_copy, "source-rock")
    assert steps["screening"].summary["richest_zone"] == "Organic Shale"
    logs = beside_truth(steps["dlogr"].tables["curves"], demo_field)
    assert logs["TOC"].corr(logs["TOC_TRUE"]) > 0.9
    toc = demo_copy.volume(demo_copy.dataset("seismic", "TOC prediction"))
    assert np.corrcoef(*on_its_grid(toc, demo_field, "TOC", demo_copy))[0, 1] > 0.7


def test_shale_distribution_recovers_the_planted_types(demo_copy, demo_field):
    steps = results(demo_copy, "shale-distribution")
    logs = beside_truth(steps["wells"].tables["curves"], demo_field)
    shaly = logs[logs["VSH_TRUE"].between(0.15, 0.7) & logs["good_hole"]]
    assert (shaly["SHALE_TYPE"] == shaly["SHALE_TYPE_TRUE"]).mean() > 0.8
    found, truth = on_its_grid(
        steps["survey"].volumes["SHALE_TYPE"], demo_field, "SHALE_TYPE", demo_copy
    )
    found, truth = found[truth > 0], truth[truth > 0]
    assert (found == truth).mean() > np.bincount(truth.astype(int)).max() / truth.size + 0.1


def test_vugs_are_found_in_the_well_without_core(demo_copy, demo_field):
    curves = results(demo_copy, "vugs")["smoothed"].tables["curves"]
    logs = beside_truth(curves[curves["well"] == "DEMO-8"], demo_field)
    logs = logs[logs["zone"] == "Vuggy Dolomite"]
    assert balanced_accuracy_score(logs["vuggy"], logs["CLASS_NAME"] == "vuggy") > 0.85


def test_attenuation_finds_the_gas_cloud(demo_copy, demo_field):
    volume = results(demo_copy, "attenuation")["volume"].volumes["prediction"]
    times = demo_field.horizons["Anhydrite Cap"] - 0.07
    sample = np.round((times - volume.survey.start) / volume.survey.interval).astype(int)
    loss = np.take_along_axis(volume.read(), sample[..., None], axis=2)[..., 0]
    cloud = demo_field.gas_cloud
    assert np.nanmedian(loss[cloud > 0.8]) > 1.5 * np.nanmedian(loss[cloud < 0.2])


def test_the_q_map_in_the_report_is_of_the_steps_own_model(demo_copy):
    outcome = run_study(demo_copy, library.find(demo_copy, "attenuation"))[-1]
    ((_, shown),) = completed(demo_copy, step_states(outcome)[0]).runs
    assert shown.summary["blind"] == pytest.approx(outcome.results[""].summary["blind"])


def test_rock_types_match_the_planted_ones_and_are_reported(demo_copy, demo_field, cli, tmp_path):
    out = tmp_path / "out"
    assert cli("study", "rock-types", demo_copy.path, "--out", out, "--set", "types=10").code == 0
    logs = beside_truth(pd.read_csv(out / "clusters/curves.csv").dropna(), demo_field)
    assert adjusted_rand_score(logs["ROCKTYPE_TRUE"], logs["ROCKTYPE"]) > 0.8
    assert json.loads((out / "summary.json").read_text())["steps"][0]["summary"]["types"] == 10
    report = (out / "report.html").read_text("utf-8")
    for part in (
        "Synthetic data",
        "10 types",
        "Parameters of rock-types",
        "tab=facies",
        "figure-2",
    ):
        assert part in report
