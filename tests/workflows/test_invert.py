import numpy as np
import pytest
import segyio

from analysis.model.errors import UserError
from analysis.workflows.engine.runner import run
from tests.seismic.planted import add_field, add_well, make_earth

EARTH = make_earth(phase_deg=30)
LOGGED = slice(30, 150)


@pytest.mark.parametrize(
    "values",
    [{}, {"method": "sparse-spike"}, {"method": "coloured"}, {"wavelet": "least-squares"}],
    ids=str,
)
def test_the_planted_impedance_comes_back(project, values):
    result = run(add_field(project, EARTH), "invert", extras="starting-model,residual", **values)
    error, start = (
        (result.volumes[name].read() - EARTH.impedance)[..., LOGGED].std()
        for name in ("impedance", "starting-model")
    )
    assert error < 0.5 * start
    assert result.summary["blind"]["rmse"] < 0.6 * result.summary["starting_model"]["rmse"]
    assert result.volumes["residual"].read()[..., LOGGED].std() < 0.4 * EARTH.seismic.std()


def test_wells_far_out_in_time_are_still_tied_on_the_right_cycle(project):
    result = run(add_field(project, make_earth(delay_s=0.06), "AB"), "invert", volume=False)
    assert result.summary["blind"]["rmse"] < 0.6 * result.summary["starting_model"]["rmse"]
    assert any("large shift: A, B" in warning for warning in result.warnings)


def test_a_blind_estimate_owes_nothing_to_the_hidden_log(project):
    add_field(project, EARTH)
    first = run(project, "invert", volume=False, untied="as-is").tables["comparison"]
    add_well(project, EARTH, "A", RHOB=lambda density: 1.2 * density[::-1])
    second = run(project, "invert", volume=False, untied="as-is").tables["comparison"]
    hidden = first["well"] == "A"
    assert second["blind"][hidden].to_numpy() == pytest.approx(first["blind"][hidden].to_numpy())
    assert (second["fit"][hidden] / first["fit"][hidden]).mean() > 1.1


def test_blocks_leave_no_seams_and_missing_traces_stay_missing(project):
    live = np.random.default_rng(0).random((30, 50)) > 0.1
    live[:12, :16], live[15:22, 20:30] = True, False
    add_field(project, make_earth(shape=(30, 50), noise=0.5), "AB", live=live)
    result = run(project, "invert")
    whole = result.volumes["impedance"].read()
    part = result.details.impedance(slice(13, 17), slice(25, 35))
    assert np.abs(part - whole[13:17, 25:35]).max() < 1e-3 * whole[live].min()
    assert (whole.all(axis=-1) == live).all()


def test_one_well_on_a_line_is_called_a_fit(project, cli, tmp_path):
    line = make_earth(shape=(1, 16))
    add_field(project, line, "")
    add_well(project, line, "A", place=(0, 5), located=False)
    settings = "--set", "crossline=205", "--set", "start_ms=100"
    outcome = cli("run", "invert", project.path, *settings, "--out", tmp_path)
    assert outcome.code == 0
    assert "a fit, not a blind score" in outcome.err
    with segyio.open(tmp_path / "impedance.sgy", ignore_geometry=True) as file:
        assert file.samples[0] == 100
        assert np.corrcoef(file.trace[12][:120], line.impedance[0, 12, 25:145])[0, 1] > 0.9


def test_wells_that_cannot_serve_are_left_out_or_refused(project):
    add_field(project, EARTH, "AB")
    add_well(project, EARTH, "C", located=False)
    result = run(project, "invert", volume=False)
    assert result.summary["wells"] == ["A", "B"]
    assert any("C cannot be placed" in warning for warning in result.warnings)
    with pytest.raises(UserError, match="place one well"):
        run(project, "invert", inline=102, crossline=203)
    with pytest.raises(UserError, match="no overlap in time"):
        run(project, "invert", start_ms=0, end_ms=100)
    with pytest.raises(UserError, match="saved tie"):
        run(project, "invert", wavelet="tie")
