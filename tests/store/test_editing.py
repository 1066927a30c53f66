import pytest

from analysis.exchange.importing import import_files
from analysis.model.errors import UserError
from analysis.store import editing
from tests.builders import add_curves, add_tops
from tests.well_files import las, write


@pytest.fixture
def well(project, tmp_path):
    text = las("1 180 250 19.5 55 66\n2 190 500 24.8 56 67", "DEPT.M DT.US/F XX. NPHI.% GR. SGR.")
    import_files(project, [write(tmp_path, text, "run.las")])
    return project.well("A-1")


@pytest.mark.parametrize(
    ("name", "family", "unit", "expected", "in_file"),
    [
        ("DT", "DT", "us/m", [54.864, 57.912], [180, 190]),
        ("XX", "RT", "mS/m", [4, 2], [250, 500]),
        ("NPHI", "NPHI", "% sandstone", [0.15, 0.2], [19.5, 24.8]),
        ("NPHI", "PHIT", None, [0.195, 0.248], [19.5, 24.8]),
    ],
)
def test_a_correction_converts_afresh_and_loses_nothing(
    project, well, name, family, unit, expected, in_file
):
    dataset = well.datasets()[0].id
    editing.correct_curve(project, dataset, name, family, unit)
    assert well.curve(family).values == pytest.approx(expected)
    editing.correct_curve(project, dataset, name, None)
    assert not well.has(family)
    assert well.curve(f"{name}@run").values == pytest.approx(in_file)


def test_a_unit_of_another_quantity_is_refused(project, well):
    with pytest.raises(UserError, match="Use one of: us/ft, us/m"):
        editing.correct_curve(project, well.datasets()[0].id, "DT", "DT", "g/cm3")


def test_a_chosen_curve_survives_a_rename_and_can_be_given_up(project, well):
    editing.choose_curve(project, well.id, "GR", "SGR@run")
    editing.rename_datasets(project, [well.datasets()[0].id], "main pass")
    assert well.curve("GR").values[0] == 66
    editing.choose_curve(project, well.id, "GR", None)
    assert well.curve("GR").values[0] == 55


def test_a_renamed_well_answers_to_both_names_and_cannot_take_another_s(project, well):
    add_curves(project, "B-2", [1.0], GR=[1.0])
    editing.edit_well(project, well.id, name="Alpha", kb_m=25.0)
    assert (project.well("A-1").name, project.well("Alpha").header.kb_m) == ("Alpha", 25)
    with pytest.raises(UserError, match="B-2 already answers"):
        editing.edit_well(project, well.id, name="b 2")


def test_merging_keeps_the_data_and_settings_of_both(project, well):
    other = add_curves(project, "Old name", [3.0], name="run", RHOB=[2.5])
    add_tops(project, "Old name", Ty=1)
    other.save_setting("baseline", {"r": 2}, "Ty")
    editing.merge_wells(project, other.id, well.id)
    merged = project.well("Old name")
    assert (merged.name, len(project.wells(everything=True))) == ("A-1", 1)
    assert merged.has("GR", "RHOB")
    assert merged.settings("baseline") == {"Ty": {"r": 2}}


def test_removing_a_well_takes_its_data_results_and_settings(project, well, cli):
    add_curves(project, "A-1", [1.0, 2.0], RHOB=[2.5, 2.6])
    assert cli("run", "crossplots", project.path, "--save").code == 0
    well.save_setting("baseline", {"r": 2})
    editing.remove_well(project, well.id)
    left = project.catalogue
    assert (left.wells, left.datasets, left.results, left.settings) == ({}, {}, {}, {})
