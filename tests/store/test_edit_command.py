import pytest

from analysis.store.project import Project
from tests.well_files import las, write


@pytest.fixture
def field(cli, tmp_path):
    """Well A-1 in two runs, and well B-2."""
    files = [
        write(tmp_path, las("1 50 250\n2 50 250", "DEPT.M GR.GAPI SON2."), "run1.las"),
        write(tmp_path, las("1 70\n2 70"), "run2.las"),
        write(tmp_path, las("1 90\n2 90", well="WELL. B-2 : WELL"), "other.las"),
    ]
    assert cli("import", tmp_path / "field", *files).code == 0
    return tmp_path / "field"


def first(field, selector):
    return Project(field).well("A-1").curve(selector).values[0]


def names(field):
    return {well.name: [d.name for d in well.datasets()] for well in Project(field).wells()}


def test_a_family_and_unit_are_corrected_from_the_files_numbers(cli, field):
    cli("edit", "curve", field, "A-1", "son2", "--family", "dt", "--unit", "us/m")
    assert first(field, "DT") == pytest.approx(76.2)
    cli("edit", "curve", field, "A-1", "SON2", "--unit", "us/ft")
    assert first(field, "DT") == pytest.approx(250)
    cli("edit", "curve", field, "A-1", "SON2", "--family", "none")
    assert not Project(field).well("A-1").has("DT")


def test_a_curve_is_chosen_and_the_choice_undone(cli, field):
    cli("edit", "choose", field, "A-1", "GR", "GR@run2")
    assert first(field, "GR") == 70
    cli("edit", "choose", field, "A-1", "GR")
    assert first(field, "GR") == 50


def test_a_header_value_is_set_and_cleared(cli, field):
    cli("edit", "header", field, "A-1", "--set", "kb_m=25.5", "--set", "x_m=400")
    cli("edit", "header", field, "A-1", "--set", "x_m=")
    header = Project(field).well("A-1").header
    assert (header.kb_m, header.x_m) == (25.5, None)


def test_wells_and_data_sets_are_renamed_merged_and_removed(cli, field):
    cli("edit", "rename", field, "B-2", "C-3")
    cli("edit", "rename", field, "run1", "main")
    cli("edit", "remove", field, "run2")
    assert names(field) == {"A-1": ["main"], "C-3": ["other"]}
    cli("edit", "merge", field, "C-3", "A-1")
    assert names(field) == {"A-1": ["main", "other"]}
    cli("edit", "remove", field, "A-1")
    assert names(field) == {}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("curve A-1 GR --family SP", "Name one of: GR@run1, GR@run2"),
        ("curve A-1 RHOB --unit kg/m3", "no curve called RHOB"),
        ("curve A-1 SON2 --unit us/m", "needs a family"),
        ("curve A-1 SON2 --family DT --unit kg/m3", "DT cannot be in kg/m3"),
        ("choose A-1 DT GR@run1", "GR is not DT"),
        ("header A-1 --set kb_m=80ft", "number of metres"),
        ("rename A-1 B-2", "already answers"),
        ("remove run1 --well B-2", "no well or data set called run1"),
    ],
)
def test_a_bad_edit_names_its_cause_and_changes_nothing(cli, field, words, message):
    command, *rest = words.split()
    before = Project(field).catalogue.revision
    outcome = cli("edit", command, field, *rest)
    assert (outcome.code, Project(field).catalogue.revision) == (2, before)
    assert message in outcome.err
