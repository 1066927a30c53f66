"""Projects written by this and every earlier version open, with nothing lost."""

import shutil
import sqlite3
from contextlib import closing
from typing import get_args

import numpy as np
import pytest

from analysis.model.dataset import Kind
from analysis.store import journal
from analysis.store.accounts import Accounts
from analysis.store.project import Project
from analysis.store.records import RecordKind
from analysis.workflows.engine import saving
from tests.store import specimen


def copy_of(version, tmp_path):
    return shutil.copytree(specimen.FORMATS / str(version), tmp_path / "project")


@pytest.mark.parametrize("version", [*range(1, journal.FORMAT_VERSION + 1), "written now"])
def test_a_kept_project_opens_with_everything_in_it(version, tmp_path):
    if version == "written now":
        specimen.write(tmp_path / "project")
    else:
        copy_of(version, tmp_path)
    project = Project(tmp_path / "project")
    (well,) = project.wells()
    assert (project.name, well.name, well.header.kb_m) == ("Specimen", specimen.WELL, 25)
    assert [(zone.name, zone.top_m) for zone in well.zones] == [("Cap", 990), ("Reservoir", 1000.5)]
    for kind, columns in {"logs": specimen.LOGS, **specimen.TABLES}.items():
        table = project.table(project.dataset(kind))
        for name, values in columns.items():
            np.testing.assert_array_equal(table[name].to_numpy(), values)
    assert project.table(project.dataset("samples"))["remark"].tolist() == ["oil stain"]

    stack = project.volume(project.dataset("seismic"))
    np.testing.assert_array_equal(stack.read(), specimen.STACK)
    assert (stack.survey.inlines.tolist(), stack.survey.interval) == ([100, 101], 0.004)
    for kind in ("gathers", "vsp"):
        volume = project.volume(project.dataset(kind))
        np.testing.assert_array_equal(volume.read(), specimen.GATHERS)
        assert volume.gather.values.tolist() == [5, 25]

    computed = project.dataset("logs", "crossplots")
    assert project.column(computed, "RHOMAA")[0] == pytest.approx(2.71)
    assert saving.origin(project, computed).provenance.author == "specimen"
    assert not saving.is_stale(project, computed)
    (key,) = project.settings("maturity/")
    assert [record.body for record in project.history("setting", f"maturity/{key}")] == [
        {"lom": 9},
        {"lom": 10.5},
    ]
    assert project.journal.since(0)[-1].note == "Removed GONE-1"
    assert Accounts(project.path).sign_in("reader", specimen.PASSWORD)
    project.save_setting("later", {"saved": True})


def test_the_latest_kept_project_has_every_kind_of_record(tmp_path):
    project = Project(copy_of(journal.FORMAT_VERSION, tmp_path))
    assert {record.kind for record in project.journal.since(0)} == set(get_args(RecordKind))
    assert {dataset.kind for dataset in project.datasets()} == set(get_args(Kind))


@pytest.mark.parametrize("command", [["list"], ["compact"], ["users", "list"]])
def test_every_command_leaves_a_newer_project_untouched(cli, tmp_path, command):
    path = copy_of(1, tmp_path)
    with closing(sqlite3.connect(path / journal.FILE_NAME)) as database:
        database.execute(f"PRAGMA user_version = {journal.FORMAT_VERSION + 1}")

    def contents():
        return {file: file.read_bytes() for file in path.rglob("*") if file.is_file()}

    before = contents()
    outcome = cli(*command, path)
    assert (outcome.code, "newer Lithoscope" in outcome.err) == (2, True)
    assert contents() == before
