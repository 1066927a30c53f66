"""Ties, paths, tracking and inversion on public data, against the figures published with it."""

import numpy as np
import pytest

from analysis.exchange.importing import import_files
from analysis.seismic.wellpath import minimum_curvature
from analysis.store.project import Project
from analysis.workflows.common.time_depth import well_time
from analysis.workflows.common.well_path import well_path
from analysis.workflows.engine.runner import run


@pytest.fixture(scope="module")
def penobscot(real_data, tmp_path_factory):
    project, folder = (
        Project(tmp_path_factory.mktemp("penobscot"), create=True),
        real_data / "seismic/penobscot",
    )
    import_files(project, [folder / "L-30.las", folder / "tops.txt"], well="L-30")
    import_files(project, [folder / "penobscot_xl1155.sgy"])
    return project


@pytest.mark.parametrize("wavelet", ["statistical", "ricker"])
def test_l30_ties_without_checkshots(penobscot, wavelet):
    result = run(penobscot, "tie", inline=1177, start_ms=1000, end_ms=2800, wavelet=wavelet)
    summary, tops = result.summary, result.tables["tops"].set_index("name")["twt_before_ms"]
    assert summary["r"] >= max(0.72, summary["r_chance"] + 0.1)
    assert summary["r_bulk_shift"] == pytest.approx(0.38, abs=0.03)
    assert summary["max_velocity_change"] <= 0.1
    assert tops[["Dawson_Canyon", "Logan_Canyon"]].tolist() == pytest.approx(
        [1010.28, 1135.49], abs=5
    )


def test_the_penobscot_seabed_from_one_seed(penobscot, real_data):
    published = np.loadtxt(real_data / "seismic/penobscot/Penobscot_Seabed.txt")[:, 155]
    surface = run(
        penobscot, "track-horizon", seeds=f"1300:{4 * published[300]}", event="peak"
    ).details
    within = np.abs(surface[:, 0] / 0.004 - published) <= 1
    assert within[np.isfinite(published)].mean() >= 0.95


def test_penobscot_inverts_and_beats_its_starting_model(penobscot):
    result = run(penobscot, "invert", inline=1177, end_ms=3000)
    summary = result.summary
    assert summary["fit"]["rmse"] < summary["fit_starting_model"]["rmse"]
    assert summary["blind"]["rmse"] < summary["starting_model"]["rmse"]
    assert "a fit, not a blind score" in summary["verdict"]
    impedance = result.volumes["impedance"].read(slice(None), 0, slice(250, 700))
    assert 3000 < impedance.min() < impedance.max() < 20000


def test_torosa_ties_to_its_own_trace(project, real_data):
    import_files(
        project, sorted((real_data / "seismic/poseidon/torosa1").iterdir()), well="Torosa-1"
    )
    for wavelet in ("statistical", "ricker"):
        summary = run(project, "tie", start_ms=2474, end_ms=2976, wavelet=wavelet).summary
        assert summary["r"] >= max(0.86, summary["r_chance"] + 0.1)
        assert summary["bulk_shift_ms"] == pytest.approx(9, abs=1)


def test_f12_reaches_its_reference_position_from_angles_alone(project, real_data):
    file = real_data / "seismic/volve/segysak/well_f12_deviation.asc"
    stations = np.loadtxt(file, skiprows=17)
    end = minimum_curvature(stations[:, 0], stations[:, 8], stations[:, 10]).position(
        np.array([3520.0])
    )[0]
    assert end[2] == pytest.approx(3108.360, abs=0.1)
    # The file's offsets are in UTM metres, which are 0.035 % longer than true ones here.
    assert end[:2] == pytest.approx(stations[-1, 5:7], rel=5e-4)
    import_files(project, [file])
    assert well_path(project.well("F-12"), []).tvd(np.array([3520.0])) == pytest.approx(
        3108.360, abs=0.1
    )


def test_a_deviated_volve_well_puts_the_hugin_at_its_published_depth_and_time(project, real_data):
    folder = real_data / "seismic/volve/15_9-19A"
    import_files(project, [folder / "15_9-19.csv", *folder.glob("*.txt")], well="15/9-19 A")
    time = well_time(project.well("15/9-19 A"), [])
    assert time.path.tvd(np.array([3821.5])) == pytest.approx(3037.99, abs=1)
    assert time.relation.time(np.array([3821.5])) == pytest.approx(2.6463, abs=0.005)
