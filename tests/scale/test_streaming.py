"""Volumes computed block by block: seams, shared blocks, disk and the cache's limit."""

import shutil
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import dask.array as da
import numpy as np
import pytest
import zarr

from analysis.model.errors import UserError
from analysis.model.seismic import GatherAxis, Volume
from analysis.store import compute, files, volumes
from analysis.store.cache import Cache
from analysis.workflows.common.blocks import lazy_blocks, lazy_outputs
from analysis.workflows.engine.runner import run
from analysis.workflows.invert.inverter import Inverter
from tests.builders import add_volume, make_volume
from tests.scale.nodes import CUBE, ROOT
from tests.seismic.planted import add_field, make_earth

pytestmark = pytest.mark.usefixtures("fresh_cache")

SURVEY = make_volume(CUBE).survey


def stored(folder, *arrays):
    blobs = volumes.write_all(folder, [Volume(SURVEY, a) for a in arrays], lambda *_: None)
    return [volumes.read(volumes.path_of(folder, blob)) for blob in blobs]


@pytest.fixture(scope="module")
def earth():
    return make_earth(shape=(45, 54), noise=0.5)


@pytest.fixture
def holed(project, earth):
    """Scattered missing traces, and a hole across the corner of four blocks."""
    live = np.random.default_rng(0).random(earth.horizon_s.shape) > 0.1
    live[:12, :16], live[26:34, 30:42] = True, False
    add_field(project, earth, "ABC", live=live, TOC=lambda density: 12 * (2.75 - density))
    return live


@pytest.mark.parametrize("method", ["model-based", "sparse-spike", "coloured"])
def test_inversion_does_not_depend_on_block_size(project, holed, blocks_of, fresh_cache, method):
    whole = run(project, "invert", method=method).volumes["impedance"].read()
    fresh_cache("another")
    blocks_of(18)
    tiled = run(project, "invert", method=method).volumes["impedance"]
    assert tiled.data.chunks[:2] == (15, 18)
    np.testing.assert_allclose(tiled.read(), whole, rtol=1e-3)
    assert (tiled.read().all(axis=-1) == holed).all()


def test_prediction_does_not_depend_on_block_size(project, holed, blocks_of, fresh_cache):
    quick = {"max_attributes": 3, "operator_length": 3, "model": "linear", "untied": "as-is"}
    result = run(project, "predict-volume", **quick)
    assert any("impedance" in name for name in result.summary["attributes"])
    whole = result.volumes["prediction"].read()
    fresh_cache("another")
    blocks_of(18)
    tiled = run(project, "predict-volume", **quick).volumes["prediction"].read()
    np.testing.assert_allclose(tiled, whole, atol=1e-3 * np.nanmax(whole))
    assert not tiled[~holed].any()


def test_outputs_of_one_function_share_each_block(tmp_path, blocks_of):
    calls = []

    def three(rows, columns):
        calls.append((rows.start, columns.start))
        return [CUBE[rows, columns] * factor for factor in (1, 2, 3)]

    blocks_of(4)
    first, _, third = lazy_outputs(SURVEY, three, 3)
    for volume, factor in zip(stored(tmp_path, third, CUBE, first), (3, 1, 1), strict=True):
        np.testing.assert_array_equal(volume.read(), CUBE * factor)
    assert sorted(calls) == [(row, column) for row in (0, 4) for column in (0, 4, 8)]


def test_an_inversion_and_its_residual_come_from_one_solve(project, monkeypatch):
    add_field(project, make_earth())
    solved, solve = [], Inverter._model
    monkeypatch.setattr(Inverter, "_model", lambda s, *at: solved.append(at) or solve(s, *at))
    assert len(run(project, "invert", extras="starting-model,residual").volumes) == 3
    assert solved.count((slice(0, 12), slice(0, 16))) == 1


@pytest.mark.parametrize(
    "index", [np.s_[3,], np.s_[:, 5], np.s_[1::3, 2:9:2, 4:9], np.s_[-1, 2, 7]]
)
def test_a_lazy_volume_can_be_sliced_without_storing_it(index):
    lazy = lazy_blocks(SURVEY, lambda rows, columns: CUBE[rows, columns])
    np.testing.assert_array_equal(lazy[index], CUBE[index])


@pytest.mark.parametrize("wrap", [np.asarray, lambda a: da.from_array(a, (5, 5, 2, 30))])
def test_zarr_reads_the_bricks_of_gathers_split_between_blocks(tmp_path, blocks_of, wrap):
    blocks_of(5)
    gathers = np.random.default_rng(1).normal(size=(7, 11, 3, 71)).astype(np.float32)
    survey = make_volume(gathers[:, :, 0]).survey
    volume = Volume(survey, wrap(gathers), gather=GatherAxis("angle_deg", np.arange(3.0)))
    path = volumes.path_of(tmp_path, volumes.write(tmp_path, volume)) / "data"
    np.testing.assert_array_equal(zarr.open_array(str(path), mode="r")[:], gathers)
    assert sum(map(files.size, path.glob("c.*"))) == volumes.size_bytes(volume)


def test_many_cores_hold_no_more_blocks_than_fit(tmp_path, blocks_of, monkeypatch):
    threads = set()

    def slow(rows, columns):
        threads.add(threading.get_ident())
        time.sleep(0.05)
        return CUBE[rows, columns]

    blocks_of(4)
    monkeypatch.setattr("dask.system.CPU_COUNT", 64)
    monkeypatch.setattr(compute, "IN_HAND_BYTES", 2 * CUBE[:4, :4].nbytes)
    stored(tmp_path, lazy_blocks(SURVEY, slow))
    assert 1 <= len(threads) <= 2


def test_a_failed_block_leaves_nothing(tmp_path, blocks_of):
    def failing(rows, columns):
        if rows.start and columns.start:
            raise UserError("Bad block.")
        return CUBE[rows, columns]

    blocks_of(4)
    with pytest.raises(UserError, match="Bad block"):
        stored(tmp_path / "out", CUBE, lazy_blocks(SURVEY, failing))
    assert not list((tmp_path / "out").iterdir())


def test_disk_is_checked_for_all_volumes_before_any_block(project, cli, monkeypatch):
    add_volume(project, CUBE)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=2 * CUBE.nbytes))
    assert cli("run", "attribute", project.path).code == 0
    monkeypatch.setattr(compute.Job, "perform", lambda *_: pytest.fail("A block was computed."))
    outcome = cli("run", "attribute", project.path, "--set", "attribute=rgb")
    assert outcome.code == 2
    assert "of the cache's disk" in outcome.err


def test_disk_is_checked_for_all_outputs_before_any_is_written(project, cli, monkeypatch, tmp_path):
    add_volume(project, CUBE)
    run(project, "attribute", attribute="rgb")
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=3 * CUBE.nbytes))
    outcome = cli("run", "attribute", project.path, "--set=attribute=rgb", "--out", tmp_path / "o")
    assert (outcome.code, "GB is free" in outcome.err) == (2, True)
    assert not list((tmp_path / "o").iterdir())


def test_the_next_job_clears_what_a_killed_one_left(project):
    add_volume(project, CUBE)
    dying = (
        "import os, pathlib, sys; from analysis.store import files\n"
        "with files.staging(pathlib.Path(sys.argv[1])) as staged: staged.mkdir(); os._exit(0)"
    )
    for folder in (Cache().volumes, project.blobs):
        subprocess.run([sys.executable, "-c", dying, folder], check=True, cwd=ROOT)
        assert len(list(folder.glob("partial-*"))) == 1
    run(project, "attribute")
    add_volume(project, 2 * CUBE, "second")
    assert not [*Cache().volumes.glob("partial-*"), *project.blobs.glob("partial-*")]


def test_the_cache_keeps_its_limit_by_dropping_the_volumes_used_longest_ago(project, monkeypatch):
    add_volume(project, CUBE)

    def rms(window_ms):
        return run(project, "attribute", attribute="rms", window_ms=window_ms)

    each = files.size(volumes.location(rms(20).volumes["attribute"]))
    monkeypatch.setenv("LITHOSCOPE_CACHE_GB", str(4 * each / 1e9))
    for window_ms in (40, 60, 80, 100, 120):
        rms(window_ms)
        assert rms(20).from_cache
        assert files.size(Cache().volumes) <= 4 * each
    assert [rms(window_ms).from_cache for window_ms in (120, 100, 40)] == [True, True, False]


def test_a_result_larger_than_the_cache_is_still_given(project, monkeypatch):
    monkeypatch.setenv("LITHOSCOPE_CACHE_GB", "1e-6")
    add_volume(project, CUBE)
    for name in ("rms", "envelope"):
        assert run(project, "attribute", attribute=name).volumes["attribute"].read().min() > 0
    assert len(list(Cache().volumes.glob("*.volume"))) == 1
