import sqlite3

import numpy as np
import pytest
import zarr

from analysis.model.errors import EditConflict, UserError
from analysis.store import volumes
from analysis.store.project import Project
from tests.builders import add_curves, add_tops, add_volume

DEPTH = np.arange(100.0, 110.0)


def test_a_family_finds_the_vendor_curve_after_reopening(project):
    add_curves(project, "15/9-F-11 A", DEPTH, RHOZ=DEPTH / 50)
    curve = Project(project.path).well("NO 15_9-F-11A").curve("RHOB")
    assert (curve.name, curve.unit) == ("RHOZ", "g/cm3")
    np.testing.assert_array_equal(curve.values, DEPTH / 50)


def test_a_name_may_leave_out_the_field_but_not_the_sidetrack(project):
    for name in ("PENOBSCOT L-30", "15/9-19 A"):
        add_curves(project, name, DEPTH, GR=DEPTH)
    assert project.well("L-30").name == "PENOBSCOT L-30"
    for name in ("15/9-19", "19 A", "30"):
        with pytest.raises(UserError, match="no well called"):
            project.well(name)


def test_runs_are_joined_end_to_end(project):
    add_curves(project, "A", DEPTH, name="run 1", GR=np.full(10, 1.0))
    well = add_curves(project, "A", DEPTH[:8] + 8, name="run 2", GR=np.full(8, 2.0))
    assert well.curve("GR").values.tolist() == [1.0] * 10 + [2.0] * 6
    assert well.curve("GR@run 2").values.tolist() == [2.0] * 8


def test_the_users_choice_of_curve_wins(project):
    well = add_curves(project, "A", DEPTH, RHOB=DEPTH * 0 + 2, RHOZ=DEPTH * 0 + 3)
    well.save_setting("curve-choices", {"RHOB": "RHOZ@logs"})
    assert well.curve("RHOB").name == "RHOZ"
    assert well.selectors() == ["RHOB@logs", "RHOZ"]


def test_a_missing_curve_names_the_well_and_the_remedy(project):
    with pytest.raises(UserError, match=r"A has no PEF .* Data tab"):
        add_curves(project, "A", DEPTH, GR=DEPTH).curve("PEF")


def test_a_well_with_only_tops_waits_for_its_logs(project):
    add_tops(project, "B", Upper=100, Lower=105)
    assert project.wells() == []
    zones = add_curves(project, "b", DEPTH, GR=DEPTH).zones
    assert [(z.name, z.top_m, z.base_m) for z in zones] == [
        ("Upper", 100, 105),
        ("Lower", 105, np.inf),
    ]


def test_the_second_editor_is_told_and_the_first_is_kept(project):
    first = Project(project.path, author="first", base_revision=0)
    second = Project(project.path, author="second", base_revision=0)
    first.save_setting("lom", {"value": 9})
    with pytest.raises(EditConflict, match="first changed this"):
        second.save_setting("lom", {"value": 10})
    assert Project(project.path).setting("lom") == {"value": 9}


def test_a_newer_format_is_refused_untouched(project):
    with sqlite3.connect(project.journal.path) as database:
        database.execute("PRAGMA user_version = 99")
    database.close()
    before = project.journal.path.read_bytes()
    with pytest.raises(UserError, match="newer Lithoscope"):
        Project(project.path)
    assert project.journal.path.read_bytes() == before


@pytest.mark.parametrize(
    "index", [np.s_[69], np.s_[:, 3], np.s_[:, :, 100], np.s_[5:68:7, 1:, ::50], np.s_[3, 4, -1]]
)
def test_any_slice_of_a_stored_volume_matches_numpy_and_zarr(project, index):
    data = np.random.default_rng(0).normal(size=(70, 9, 131)).astype(np.float32)
    volume = project.volume(add_volume(project, data))
    np.testing.assert_array_equal(volume.data[index], data[index])
    stored = zarr.open_array(volumes.location(volume) / "data", mode="r")
    np.testing.assert_array_equal(stored[index], data[index])
