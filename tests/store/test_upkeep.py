"""``lithoscope backup`` and ``lithoscope compact``."""

import subprocess
import sys
import threading
from datetime import timedelta

import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.store import editing, files, tables
from analysis.store.accounts import Accounts, Role
from analysis.store.compaction import compact
from analysis.store.project import Project
from analysis.store.records import Change
from tests.builders import add_curves, add_volume

DEPTH = np.arange(4.0)
KILLED_WRITER = """
import os, pathlib, sys
from analysis.store import files
with files.staging(pathlib.Path(sys.argv[1])) as staged:
    staged.write_bytes(bytes(2_000_000))
    os._exit(1)
"""


def logs_of(project, well):
    (dataset,) = project.well(well).datasets("logs")
    return dataset


def test_a_backup_taken_during_writes_is_a_whole_project(project, cli, tmp_path):
    add_volume(project, np.full((2, 3, 4), 7))
    Accounts(project.path).add("lead", Role.EDITOR, "a long password")
    token = Accounts(project.path).sign_in("lead", "a long password")
    saved, stop = [], threading.Event()

    def keep_writing():
        writer = Project(project.path)
        while not stop.is_set():
            add_curves(writer, f"W{len(saved)}", DEPTH, GR=DEPTH + len(saved))
            saved.append(len(saved))

    thread = threading.Thread(target=keep_writing)
    thread.start()
    try:
        least = {}
        for name in "abc":
            least[name] = len(saved)
            assert cli("backup", project.path, tmp_path / name).code == 0
    finally:
        stop.set()
        thread.join()
    assert least["c"] > 0
    files.remove(project.path)
    for name, count in least.items():
        copy = Project(tmp_path / name)
        firsts = [copy.column(logs_of(copy, well.name), "GR")[0] for well in copy.wells()]
        assert firsts == list(range(max(count, len(firsts))))
        assert copy.volume(copy.dataset("seismic")).read().min() == 7
    assert Accounts(copy.path).signed_in(token) is None
    assert Accounts(copy.path).sign_in("lead", "a long password")


def test_a_backup_overwrites_nothing_and_copies_no_damage(project, cli, tmp_path):
    add_curves(project, "A", DEPTH, GR=DEPTH)
    (tmp_path / "taken").mkdir()
    tables.path_of(project.blobs, logs_of(project, "A").blob).write_bytes(b"rot")
    for target, cause in [
        (tmp_path / "taken", "already exists"),
        (project.path / "copy", "inside the project"),
        (tmp_path / "new", "logs (A) are missing or damaged"),
    ]:
        outcome = cli("backup", project.path, target)
        assert (outcome.code, cause in outcome.err) == (2, True)
    assert {path.name for path in tmp_path.iterdir()} == {"project", "taken"}


def test_compact_frees_removed_data_only_once_it_is_old_enough(project, cli):
    add_curves(project, "A", DEPTH, GR=DEPTH)
    add_curves(project, "B", DEPTH, GR=DEPTH)  # The very same file as A's.
    stack = add_volume(project, np.ones((50, 50, 100)))
    editing.remove_datasets(project, [stack.id, logs_of(project, "A").id])
    history = project.journal.since(0)
    assert "Kept 1.0" in cli("compact", project.path).out
    assert "Would free 1.0" in cli("compact", project.path, "--keep-days", 0, "--dry-run").out
    assert project.holds(stack.blob)
    assert "Freed 1.0" in cli("compact", project.path, "--keep-days", 0).out
    assert [path.stem for path in project.blobs.iterdir()] == [logs_of(project, "B").blob]
    assert project.journal.since(0) == history
    with pytest.raises(UserError, match="has been compacted"):
        project.commit(lambda _: [Change("dataset", stack.id, stack.model_dump())], "Restore")


def test_compact_clears_what_a_killed_writer_left_and_spares_a_live_one(project, cli):
    add_curves(project, "A", DEPTH, GR=DEPTH)
    subprocess.run([sys.executable, "-c", KILLED_WRITER, project.blobs], check=False)
    uncommitted = tables.write(project.blobs, project.table(logs_of(project, "A")) + 1)
    with files.staging(project.blobs) as live:
        live.write_bytes(b"in progress")
        assert "2.00 MB left by interrupted writes" in cli("compact", project.path).out
        assert live.exists()
        assert project.holds(uncommitted)
    assert compact(project, timedelta(days=7)).unfinished > 0
    assert [path.stem for path in project.blobs.iterdir()] == [logs_of(project, "A").blob]
