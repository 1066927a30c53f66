import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from analysis.model.errors import UserError
from analysis.workflows.engine import saving
from analysis.workflows.engine.runner import run
from tests.builders import add_curves, add_volume
from tests.seismic.planted import VELOCITY, add_field, add_well, make_earth

EARTH = make_earth()
QUICK = {"max_attributes": 4, "operator_length": 3, "untied": "as-is"}


def toc(density):
    return 12 * (2.75 - density)


@pytest.fixture
def field(project):
    return add_field(project, EARTH, TOC=toc)


def test_a_planted_property_comes_back_through_the_volume(field):
    saving.save(field, run(field, "invert"))
    result = run(field, "predict-volume", external="impedance", max_attributes=4)
    summary, predicted = result.summary, result.volumes["prediction"].read()
    assert summary["blind"]["r"] > 0.9
    assert summary["blind"]["rmse"] < 0.5 * summary["baseline"]["rmse"]
    assert all(
        scores["r"] > 0.85 for scores in [*summary["models"].values(), summary["impedance_only"]]
    )
    assert any("impedance" in name for name in summary["attributes"])
    known = np.isfinite(predicted)
    assert np.corrcoef(predicted[known], toc(EARTH.impedance / VELOCITY)[known])[0, 1] > 0.9
    assert known[..., 30:150].mean() > 0.98
    assert not known[..., :5].any()
    part = result.details.chosen.block(slice(3, 5), slice(7, 12))
    np.testing.assert_allclose(part, predicted[3:5, 7:12], atol=1e-3)


@pytest.mark.parametrize("passes", [1, 2])
def test_a_random_target_shows_no_skill(project, passes):
    rng = np.random.default_rng(passes)
    add_field(project, EARTH, TOC=lambda d: 5 + 8 * gaussian_filter1d(rng.normal(size=d.size), 20))
    result = run(project, "predict-volume", passes=passes, volume=False, untied="as-is")
    assert not result.summary["has_skill"]
    assert result.summary["blind"]["r"] < 0.2 < result.summary["training"]["r"]
    assert any("No skill" in warning for warning in result.warnings)


def test_no_log_of_a_hidden_well_reaches_its_prediction_in_two_passes(field):
    values = {**QUICK, "passes": 2, "volume": False, "model": "linear"}
    first = run(field, "predict-volume", **values).tables["comparison"]
    add_well(field, EARTH, "A", RHOB=lambda d: 1.2 * d[::-1], TOC=lambda d: 3 * d)
    second = run(field, "predict-volume", **values).tables["comparison"]
    hidden = first["well"] == "A"
    assert second["blind"][hidden].to_numpy() == pytest.approx(first["blind"][hidden].to_numpy())
    assert np.abs(second["blind"] - first["blind"])[~hidden].mean() > 0.05


def test_one_well_is_scored_on_depth_blocks_and_says_so(field):
    result = run(field, "predict-volume", wells="A", volume=False, **QUICK)
    assert result.summary["scheme"] == "blocks"
    assert result.summary["has_skill"]
    assert any("depth blocks" in warning for warning in result.warnings)


def test_lab_values_and_saved_curves_are_targets(project):
    add_field(project, EARTH)
    for well in project.wells():
        density = well.curve("RHOB")
        add_curves(
            project, well.name, density.depth_m[::25], "samples", TOC=toc(density.values[::25])
        )
        saving.save(project, run(project, "tie", well=well.name, chance_trials=20))
    for target in ("TOC", "AI_TIE@tie"):
        summary = run(
            project, "predict-volume", target=target, volume=False, model="linear", **QUICK
        ).summary
        assert summary["blind"]["r"] > 0.8


def test_an_earlier_prediction_as_input_is_called_optimistic(field):
    values = {**QUICK, "model": "linear"}
    (saved,) = saving.save(field, run(field, "predict-volume", **values))
    assert not saving.is_stale(field, saved)
    result = run(field, "predict-volume", external="prediction", volume=False, **values)
    assert any("optimistic" in warning for warning in result.warnings)


def test_bad_input_names_its_cause(field):
    add_volume(field, EARTH.seismic[:4], "small")
    for values, message in [
        ({"external": "small"}, "not on the stack's grid"),
        ({"target": "GR"}, "no GR"),
        ({"target": "DT"}, "constant"),
        ({"attributes": "semblance"}, "neighbouring traces"),
    ]:
        with pytest.raises(UserError, match=message):
            run(field, "predict-volume", seismic="stack", volume=False, **QUICK, **values)
