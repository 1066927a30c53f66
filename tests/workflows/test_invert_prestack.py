import json
from dataclasses import replace

import numpy as np
import pytest
import segyio

from analysis.exchange.importing import import_files
from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.rockphysics.elastic import Elastic
from analysis.store.adding import add
from analysis.store.project import Project
from analysis.workflows.engine.runner import run
from analysis.workflows.invert_prestack.gathers import open_prestack
from analysis.workflows.invert_prestack.parameters import PrestackParameters
from tests.builders import add_volume, make_volume
from tests.rockphysics import field, layered


def invert(project, **values):
    return run(project, "invert-prestack", untied="as-is", **values)


@pytest.fixture
def surveyed(project):
    field.add_gathers(project, field.gathers())
    return field.add_wells(project)


def test_the_command_needs_no_parameters_and_recovers_the_earth(surveyed, cli, tmp_path):
    assert cli("run", "invert-prestack", surveyed.path, "--out", tmp_path / "out").code == 0
    for index, name in enumerate(["zp", "zs", "density"]):
        with segyio.open(tmp_path / "out" / f"{name}.sgy") as file:
            found = segyio.tools.cube(file)
        assert found.shape == (*field.SHAPE, 180)
        assert np.median(np.abs(found / field.TRUTH[index] - 1)) < 0.025
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    for name in ("zp", "zs", "vp_vs"):
        assert summary["blind"][name]["rmse"] < 0.6 * summary["starting_model"][name]["rmse"]
    assert not summary["density_resolved"]
    assert any("cannot resolve density" in warning for warning in summary["warnings"])


def test_each_range_gets_its_own_wavelet(surveyed):
    result = invert(surveyed, angles="0-15,16-36", extras="residual,starting-model")
    near, far = (w.peak_hz for w in result.details.inverter.wavelets)
    assert (near, far) == pytest.approx((layered.peak_hz(9), layered.peak_hz(27)), abs=2)
    assert near > far + 1.5
    assert result.volumes["residual"].read().mean() < 0.1 * field.gathers().std()
    assert field.error(result.volumes["starting_zp"], 0) == pytest.approx(1, abs=0.1)


def test_partial_stacks_give_what_their_gathers_do(surveyed):
    data = field.gathers()
    for name, part in (("far", data[:, :, 4:]), ("near", data[:, :, :4])):
        add_volume(surveyed, part.mean(axis=2), name)
    stacked = invert(surveyed, stacks="far,near", angles="17-37,1-17")
    whole = invert(surveyed, angles="0-15,16-36")
    for name in ("zp", "zs"):
        np.testing.assert_allclose(stacked.volumes[name].read(), whole.volumes[name].read(), 5e-3)


def offset_gathers(offsets_m, speed):
    """Straight rays through a finely spaced angle gather, muted beyond 40 degrees."""
    degrees, time = np.arange(0.0, 41), 0.004 * np.arange(180)
    fine = 1e3 * layered.gather(field.ROCK, degrees)
    angle = np.degrees(np.arctan2(np.abs(offsets_m[:, None]), speed * time))
    traces = [np.interp(angle[:, i], degrees, fine[:, i], right=0) for i in range(time.size)]
    return np.tile(np.transpose(traces), (*field.SHAPE, 1, 1))


@pytest.mark.parametrize("model", ["interval", "rms", "depth", "wells"])
def test_offset_gathers_invert_through_a_velocity_model(project, model):
    offsets = np.arange(20.0, 1600, 40) * (-1 if model == "rms" else 1)
    field.add_gathers(project, offset_gathers(np.sort(offsets), 3000), np.sort(offsets), "offset_m")
    field.add_wells(project)
    speeds = make_volume(np.full((2, 3, 60), 3000.0), interval=20 if model == "depth" else 0.02)
    if model == "depth":
        speeds = replace(speeds, survey=replace(speeds.survey, domain="depth"))
    add(project, [Draft("seismic", "speeds", speeds)], "Test data")
    values = {"velocity": "speeds", "velocity_kind": "rms" if model == "rms" else "interval"}
    result = invert(project, max_angle=36, **({} if model == "wells" else values))
    assert field.error(result.volumes["zp"], 0) < 0.45
    assert field.error(result.volumes["zs"], 1) < 0.6
    assert any("mean of the wells" in w for w in result.warnings) == (model == "wells")


def test_blocks_leave_no_seam_and_missing_traces_stay_empty(project):
    live = np.ones((40, 36), bool)
    live[18:23, 10:14] = live[0, 20:] = False
    field.add_gathers(project, field.gathers(shape=live.shape, noise=0.5), live=live)
    result = invert(field.add_wells(project), damping=3)
    whole = result.volumes["zs"].read()
    assert not whole[~live].any()
    assert (whole[live] > 1000).all()
    data = open_prestack(project, PrestackParameters(), [])
    for block in (np.s_[:20, :18], np.s_[20:, 18:], np.s_[23:24, :]):
        part = result.details.inverter.block(data, (), *block)[1]
        np.testing.assert_allclose(part, whole[block], rtol=1e-3)


def test_a_hidden_well_has_no_part_in_its_own_score(surveyed, tmp_path):
    other = Project(tmp_path / "other", create=True)
    field.add_gathers(other, field.gathers())
    field.add_well(other, "A", (1, 1))
    field.add_well(
        other,
        "B",
        (3, 5),
        rock=Elastic(field.ROCK.vp, 0.8 * field.ROCK.vs, field.ROCK.density + 0.2),
    )
    first, second = (invert(p, volume=False).details.wells[1].estimates for p in (surveyed, other))
    np.testing.assert_allclose(first["blind"], second["blind"], rtol=2e-3)
    assert np.abs(first["fit"][1] / second["fit"][1] - 1).mean() > 0.05


def test_predicted_shear_is_never_scored(project):
    field.add_gathers(project, field.gathers())
    field.add_well(project, "A", (1, 1), shear=False)
    result = invert(project, volume=False)
    assert set(result.summary["blind"]) == {"zp", "density"}
    assert result.summary["scheme"] == "blocks"
    assert any("predicted shear" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"gathers": "single"}, "one angle only"),
        ({"angles": "0-40"}, "one angle only"),
        ({"stacks": "near"}, "one angle only"),
        ({"angles": "0-15,50-60"}, "no angle in 50–60°"),
        ({"angles": "3,7"}, "within 4°"),
        ({"stacks": "near,short"}, "angles of each"),
        ({"stacks": "near,short", "angles": "5,25"}, "differ in their lines or their times"),
        ({"gathers": "offsets", "velocity": "near"}, "no velocity model"),
    ],
)
def test_bad_input_is_refused_with_its_cause(surveyed, values, cause):
    data = field.gathers()
    field.add_gathers(surveyed, data[:, :, :1], [10], name="single")
    field.add_gathers(surveyed, data, 100 * field.ANGLES, "offset_m", name="offsets")
    add_volume(surveyed, data[:, :, 0], "near")
    add_volume(surveyed, data[:, :, -1, :100], "short")
    with pytest.raises(UserError, match=cause):
        invert(surveyed, **({} if "stacks" in values else {"gathers": "gathers"}) | values)


def test_blind_demo_wells_beat_the_starting_model(demo_project):
    summary = run(demo_project, "invert-prestack", gathers="gathers").summary
    for name in ("zp", "zs"):
        for kind in ("", "_unfiltered"):
            blind, start = (
                summary[key + kind][name]["rmse"] for key in ("blind", "starting_model")
            )
            assert blind < 0.75 * start


def test_the_volve_gather_ties_and_inverts(project, real_data):
    folder = real_data / "seismic" / "volve" / "15_9-19A"
    import_files(project, [real_data / "wells" / "volve" / "15-9-19-A.las"])
    others = [*folder.glob("*.txt"), folder / "volve_15_9_19A_gather.sgy"]
    import_files(project, others, well="15/9-19 A")
    result = run(project, "invert-prestack")
    summary = result.summary
    assert min(summary["tie_r"].values()) > 0.6
    assert summary["fit"]["zp"]["rmse"] < summary["fit_starting_model"]["zp"]["rmse"]
    assert result.volumes["zp"].read().shape == (1, 1, 699)
