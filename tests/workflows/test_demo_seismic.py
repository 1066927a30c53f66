"""The demo field from its wells to a TOC volume."""

import numpy as np

from analysis.workflows.engine.runner import run


def test_blind_impedance_is_a_quarter_better_than_the_starting_model(demo_project, demo_field):
    result = run(demo_project, "invert", volume=False)
    assert result.summary["blind"]["rmse"] < 0.75 * result.summary["starting_model"]["rmse"]
    line = slice(30, 31), slice(None)
    truth = demo_field.volume("ZP")[line]
    error, start = (
        (compute(*line) - truth)[..., 100:370].std()
        for compute in (result.details.impedance, result.details.starting_model)
    )
    assert error < 0.75 * start


def test_toc_from_seismic_has_a_blind_r_of_0_7(demo_project, demo_field):
    result = run(demo_project, "predict-volume", target="TOC", volume=False)
    assert result.summary["scheme"] == "wells"
    assert result.summary["blind"]["r"] >= 0.7
    line = slice(30, 31), slice(None)
    predicted, truth = result.details.chosen.block(*line), demo_field.volume("TOC")[line]
    known = np.isfinite(predicted)
    assert known[truth > 2].mean() > 0.95
    assert np.corrcoef(predicted[known], truth[known])[0, 1] >= 0.7
