import json

import numpy as np
import pytest

from analysis.exchange.importing import import_each, import_files
from analysis.io import segy
from analysis.model.errors import UserError
from analysis.store.project import Project
from tests.builders import make_volume
from tests.well_files import las, write


def log(name, uwi="", unit="M", data="1000 50\n2000 60"):
    return las(data, f"DEPT.{unit} GR.GAPI", f"WELL. {name} : WELL\nUWI. {uwi} : UWI")


def load(project, folder, files, **options):
    return import_each(
        project, [write(folder, text, name) for name, text in files.items()], **options
    )


def names(project):
    return [well.name for well in project.wells(everything=True)]


@pytest.mark.parametrize(
    ("one", "other", "wells"),
    [
        (log("NO 15/9-F-11 A"), log("15_9-F-11A"), 1),
        (log("16/2-11 A Johan Sverdrup Appr"), log("16/2-11 A"), 1),
        (log("Smith 1", "42-383-34746"), log("SMITH #1 RUN 2", "42383347460000"), 1),
        (log("15/9-F-11 A"), log("15/9-F-11 B"), 2),
        (log("16/2-11 A Johan Sverdrup Appr"), log("16/2-11"), 2),
        (log("15/9-F-11", "15/9-F-11"), log("15/9-F-11 A", "15/9-F-11"), 2),
        (log("Smith 1", "4238334746"), log("Smith 1 ST1", "4238334746"), 2),
        (log("Smith 1", "4238334746"), log("Smith 1", "1519122591"), 2),
        (log("A-1", "UNKNOWN"), log("B-2", "UNKNOWN"), 2),
    ],
    ids=range(9),
)
def test_spellings_match_and_sidetracks_stay_apart(project, tmp_path, one, other, wells):
    load(project, tmp_path, {"a.las": one, "b.las": other})
    assert len(names(project)) == wells


def test_runs_of_one_well_join(project, tmp_path):
    runs = {"1.las": log("A-1", data="1 10\n2 20"), "2.las": log("A 1", data="4 40\n3 30")}
    load(project, tmp_path, runs)
    assert project.well("A-1").curve("GR").values.tolist() == [10, 20, 30, 40]


def test_logs_settle_the_well_and_unit_of_tables_given_before_them(project, tmp_path):
    files = {
        "by uwi.csv": "uwi,form,depth\n42383347460000,WFMPA,1500\n",
        "Smith-1_core.csv": "DEPTH,CPOR\n1100,18\n",
        "smith.las": log("Smith 1", "42-383-34746", "F"),
    }
    outcomes = load(project, tmp_path, files)
    well = project.well("Smith 1")
    assert well.zones[0].top_m == pytest.approx(457.2)
    assert well.points("CPOR").depth_m == pytest.approx([335.28])
    assert "read in ft, because that fits the logs" in " ".join(outcomes[1].warnings)


def test_depths_that_do_not_fit_the_logs_are_asked_about(project, tmp_path):
    *_, tops = load(project, tmp_path, {"a.las": log("A-1"), "A-1 tops.csv": "Ty,5000\nHod,6000\n"})
    assert tops.question.key == "depth_unit"


def test_a_table_with_no_well_is_asked_about_when_there_are_several(project, tmp_path):
    files = {"a.las": log("Field A-1"), "b.las": log("B-2"), "tops.csv": "Name,MD (m)\nTy,1500\n"}
    assert load(project, tmp_path, files)[-1].question.choices == ("Field A-1", "B-2")
    import_files(project, [write(tmp_path, files["tops.csv"], "A-1_tops.csv")])
    assert [zone.name for zone in project.well("Field A-1").zones] == ["Ty"]


def test_a_well_known_by_its_uwi_takes_the_name_that_its_log_gives(project, tmp_path):
    load(project, tmp_path, {"t.csv": "API,Formation,Top (m)\n4238334746,Ty,5\n"})
    load(project, tmp_path, {"a.las": log("Smith 1", "42383347460000")})
    assert names(project) == ["Smith 1"]


def test_a_depth_unit_for_a_batch_leaves_stated_units_alone(project, tmp_path):
    load(
        project,
        tmp_path,
        {"a.las": log("A-1"), "t.csv": "Ty,5000\n"},
        settings={"depth_unit": "ft"},
    )
    well = project.well("A-1")
    assert (well.curve("GR").depth_m[0], well.zones[0].top_m) == (1000, 1524)


def test_a_vsp_finds_its_well_from_its_file_s_name(project, tmp_path):
    load(project, tmp_path, {"a.las": log("A-1"), "b.las": log("B-2")})
    volume = make_volume(np.random.default_rng(0).normal(size=(1, 5, 50)))
    segy.write(volume, tmp_path / "B-2_vsp.sgy")
    import_files(project, [tmp_path / "B-2_vsp.sgy"], kind="vsp", settings={"depths": "100:15"})
    assert [dataset.kind for dataset in project.well("B-2").datasets()] == ["logs", "vsp"]


def test_a_table_of_heads_places_wells(project, tmp_path):
    heads = "Name,Easting,Northing,KB (ft)\nA 1,435000,6478000,100\nB-2,436000,6479000,50\n"
    load(project, tmp_path, {"a.las": log("A-1"), "heads.csv": heads})
    header = project.well("A-1").header
    assert (header.x_m, header.y_m, header.kb_m) == (435000, 6478000, 30.48)


def test_a_file_replaces_its_own_import_but_not_a_namesake(project, tmp_path):
    load(project, tmp_path, {"x/run.las": log("A-1"), "y/run.las": log("A-1", data="1 2")})
    load(project, tmp_path, {"run.csv": "Depth (m),GR\n5,6\n"})
    (again,) = load(project, tmp_path, {"x/run.las": log("A-1", data="7 8")})
    assert [d.name for d in project.datasets()] == ["run", "run (y)", "run (csv)"]
    assert "replaced" in again.warnings[0]


def test_import_files_raises_after_storing_the_good_ones(project, tmp_path):
    with pytest.raises(UserError, match=r"bad\.las: .*no data rows"):
        import_files(project, [write(tmp_path, las(""), "bad.las"), write(tmp_path, log("A-1"))])
    assert names(project) == ["A-1"]


def test_the_command_takes_a_folder_and_reports_each_file(cli, tmp_path):
    for name, text in {"a.las": log("A-1"), "sub/bad.las": "", "README.txt": "Hello"}.items():
        write(tmp_path / "in", text, name)
    done = cli("import", tmp_path / "in" / "p", tmp_path / "in")
    assert (done.code, done.out.splitlines()[0]) == (2, "a.las: logs of A-1")
    assert "Error: bad.las: It is empty. Copy or export it again." in done.err
    (tmp_path / "in" / "sub" / "bad.las").unlink()
    assert cli("import", tmp_path / "in" / "p", tmp_path / "in").code == 0
    assert len(Project(tmp_path / "in" / "p").datasets()) == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "--set depth_unit=m"),
        (("--set", "depth_unti=m"), "Did you mean depth_unit?"),
        (("--set", "depth_unit=yards"), "cannot be yards"),
        (("--kind", "log"), "--kind cannot be log"),
    ],
)
def test_a_refused_import_makes_no_project(cli, tmp_path, arguments, cause):
    done = cli("import", tmp_path / "p", write(tmp_path, "Depth,TOC\n1,2\n"), *arguments)
    assert (done.code, cause in done.err, (tmp_path / "p").exists()) == (2, True, False)


def test_inspect_gives_logs_in_internal_units(cli, tmp_path):
    path = write(tmp_path, las("100 2400\n101 -999.25\n102 2600", "DEPT.F RHOZ.K/M3"))
    facts = json.loads(cli("inspect", path, "--json").out)
    wanted = {"kind": "logs", "well": "A-1", "rows": 3, "top_m": 30.48, "warnings": []}
    assert {key: facts[key] for key in wanted} == wanted
    curve = {"name": "RHOZ", "family": "RHOB", "unit": "g/cm3", "valid": 2, "mean": 2.5}
    assert {key: facts["curves"][0][key] for key in curve} == curve
    assert "RHOZ  RHOB" in cli("inspect", path).out


@pytest.mark.parametrize(("shape", "lines"), [((3, 4, 5), (3, 4)), ((1, 12, 5), (None, None))])
def test_inspect_gives_seismic(cli, tmp_path, shape, lines):
    segy.write(make_volume(np.arange(1, 61).reshape(shape), 0.002, 0.1), tmp_path / "a.sgy")
    facts = json.loads(cli("inspect", tmp_path / "a.sgy", "--json").out)
    keys = (
        "traces",
        "samples",
        "interval_ms",
        "first_sample_ms",
        "min",
        "max",
        "inlines",
        "crosslines",
    )
    assert [facts[key] for key in keys] == [12, 5, 2, 100, 1, 60, *lines]
