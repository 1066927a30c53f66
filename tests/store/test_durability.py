"""A kill or a full disk loses no acknowledged save, and a damaged cache only costs time."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.store import tables, volumes
from analysis.store.cache import Cache, cache_folder
from analysis.store.project import Project
from analysis.workflows.engine import runner, saving
from tests.builders import add_curves, add_volume

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="The writers are forked.")
STACK = np.random.default_rng(0).normal(size=(2, 3, 80)).astype(np.float32)


def writers(trial, folder):
    done = subprocess.run(
        [sys.executable, "-m", "tests.store.writers", trial, folder],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"LITHOSCOPE_CACHE": str(folder / "cache")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    print(done.stdout)
    return json.loads(done.stdout)


@needs_fork
def test_fifty_kills_during_imports_and_saves_lose_no_acknowledged_save(tmp_path):
    counts = writers("kill", tmp_path)
    assert counts["killed"] == 50
    assert counts["acknowledged"] >= 4


@needs_fork
def test_a_full_disk_refuses_saves_with_a_message_and_the_project_still_opens(tmp_path):
    counts = writers("fill", tmp_path)
    assert counts["refused"] >= 8
    assert counts["saved"] >= 4


def overwrite(path):
    path.write_bytes(np.random.default_rng(1).bytes(path.stat().st_size))


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    if content:
        content[len(content) // 2] ^= 0x10
        path.write_bytes(content)


@pytest.mark.parametrize("pattern", ["**/*", "results/**/*", "volumes/*/data/c.*", "**/*.json"])
@pytest.mark.parametrize(
    "damage", [Path.unlink, lambda p: p.write_bytes(b""), overwrite, flip_a_bit]
)
def test_a_damaged_cache_only_costs_time(project, tmp_path, monkeypatch, pattern, damage):
    monkeypatch.setenv("LITHOSCOPE_CACHE", str(tmp_path / "cache"))
    runner._held.clear()
    add_volume(project, STACK)

    def envelope():
        return runner.run(project, "attribute", attribute="envelope", seismic="stack")

    expected = envelope().volumes["attribute"].read()
    (saved,) = saving.save(project, envelope(), "kept")
    damaged = [path for path in cache_folder().glob(pattern) if path.is_file()]
    assert damaged
    for path in damaged:
        damage(path)
    assert volumes.content_hash(volumes.path_of(project.blobs, saved.blob)) == saved.blob
    for _ in range(2):
        runner._held.clear()
        volumes.read.cache_clear()
        again = envelope()
        np.testing.assert_array_equal(again.volumes["attribute"].read(), expected)
    assert again.from_cache


def test_a_changed_byte_in_a_cached_result_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setenv("LITHOSCOPE_CACHE", str(tmp_path))
    Cache().set("key", np.arange(100_000.0))
    assert Cache().get("key")[-1] == 99_999
    (stored,) = tmp_path.rglob("*.val")
    flip_a_bit(stored)
    assert Cache().get("key") is None


def test_importing_again_mends_a_damaged_file(project):
    def add_both():
        logs = add_curves(project, "A", np.arange(3.0), GR=[4, 5, 6]).datasets("logs")[0]
        return logs, add_volume(project, STACK)

    logs, stack = add_both()
    overwrite(tables.path_of(project.blobs, logs.blob))
    shutil.rmtree(volumes.path_of(project.blobs, stack.blob) / "data")
    for read, dataset in ((project.table, logs), (project.volume, stack)):
        with pytest.raises(UserError, match="Import its source again"):
            read(dataset)
    add_both()
    assert list(project.table(logs)["GR"]) == [4, 5, 6]
    np.testing.assert_array_equal(Project(project.path).volume(stack).read(), STACK)
