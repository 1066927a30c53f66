import lasio
import numpy as np
import openpyxl
import pandas as pd
import pytest
import segyio

from analysis.exchange.importing import import_files
from tests.builders import add_curves, add_table, add_tops, add_volume
from tests.well_files import Read, las, read_path, write

DEPTH = 1000 + 0.5 * np.arange(4)
LOGS = {"RHOB": [2.45, np.nan, 2.5, 2.6], "NPHI": [0.18] * 4, "DT": [70.0] * 4, "M": [2.0] * 4}


@pytest.fixture
def export(cli, project, tmp_path):
    def run(name, file, *options):
        done = cli("export", project.path, name, tmp_path / file, *options)
        assert done.code == 0, done.err
        return tmp_path / file

    return run


def test_las_keeps_measured_and_computed_curves_apart_with_provenance(project, cli, export):
    add_curves(project, "Bjørn 1", DEPTH, **LOGS)
    assert cli("run", "crossplots", project.path, "--save").code == 0
    back = lasio.read(export("bjørn-1", "a.las"), mnemonic_case="preserve")
    assert (back.well.WELL.value, back.well.STEP.value) == ("Bjørn 1", 0.5)
    assert (back.curves["RHOB"].unit, back.curves["DT"].unit) == ("g/cm3", "us/ft")
    for name, values in {"DEPT": DEPTH, **LOGS}.items():
        np.testing.assert_allclose(back[name], values)
    assert back["M_crossplots"][0] == pytest.approx(0.8207, abs=1e-4)
    assert "computed by crossplots" in back.other
    assert lasio.read(export("crossplots", "b.las"))["M"][0] == pytest.approx(0.8207, abs=1e-4)


def test_las_comes_back_with_classes_position_and_no_second_conversion(project, tmp_path, export):
    well = "WELL. A-1 :\nX.M 435000 :\nY.M 6478000 :\nEKB.F 100 :"
    text = las("100 19.5 sand\n101 24.8 shale", "DEPT.F NPHS.% LITH.", well)
    import_files(project, [write(tmp_path, text, "in.las")])
    back = Read(read_path(export("A-1", "a.las", "--set", "depth_unit=ft")))
    assert (back["depth_m"], back["NPHS"]) == ([30.48, 30.7848], [0.15, 0.2])
    assert back.curves["LITH"].categories == {0: "sand", 1: "shale"}
    assert back.well == project.well("A-1").header


def test_runs_on_other_depths_extend_the_table_and_resampling_is_said(project, cli, tmp_path):
    add_curves(project, "A-1", DEPTH, **LOGS)
    add_curves(project, "A-1", [1000.25, 1000.75, 1002], name="late", GR=[10, 20, 30])
    done = cli("export", project.path, "A-1", tmp_path / "a.csv")
    back = pd.read_csv(tmp_path / "a.csv").set_index("depth_m")
    assert (back["GR"][1000.5], back["GR"][1002], back["RHOB"][1001.5]) == (15, 30, 2.6)
    assert "late was resampled" in done.err


def test_tops_of_all_wells_and_formulas_that_stay_text(project, export):
    add_tops(project, "A-1", **{"=SUM(1)": 100, "Ty": 200})
    add_tops(project, "B-2", Ty=210)
    path = export("tops", "tops.csv")
    assert pd.read_csv(path)[["well", "name", "top_m"]].to_numpy().tolist() == [
        ["A-1", "'=SUM(1)", 100], ["A-1", "Ty", 200], ["B-2", "Ty", 210],
    ]  # fmt: skip
    assert Read(read_path(path))["name"] == ["=SUM(1)", "Ty"]
    cell = openpyxl.load_workbook(export("tops", "tops.xlsx"))["tops"]["B2"]
    assert (cell.value, cell.data_type) == ("=SUM(1)", "s")


def test_a_workbook_has_a_sheet_for_each_kind(project, export):
    add_curves(project, "A-1", DEPTH, **LOGS)
    add_curves(project, "A-1", [1000.2], kind="samples", TOC=[3.5])
    add_table(project, "A-1", "checkshots", md_m=[500.0, 900], twt_s=[0.52, 0.85])
    path = export("A-1", "a.xlsx")
    sheets = pd.read_excel(path, sheet_name=None)
    np.testing.assert_allclose(sheets["logs"]["RHOB"], LOGS["RHOB"])
    assert sheets["samples"]["TOC"].tolist() == [3.5]
    assert [draft.kind for draft in read_path(path).drafts] == ["logs", "samples", "checkshots"]


def test_segy_keeps_geometry_and_start_time(project, export):
    data = np.random.default_rng(0).normal(size=(3, 4, 5)).astype("f4")
    add_volume(project, data, interval=0.002, start=0.5)
    with segyio.open(export("stack", "a.sgy")) as back:
        np.testing.assert_array_equal(segyio.tools.cube(back), data)
        assert (back.ilines[0], back.xlines[-1], *back.samples[:2]) == (100, 203, 500, 502)


@pytest.mark.parametrize("file", ["h.dat", "h.csv"])
def test_a_horizon_comes_back(project, export, file):
    add_table(
        project,
        None,
        "horizon",
        "Top",
        inline=[1.0, 1, 2],
        crossline=[5.0, 6, 5],
        z=[0.8, 0.81, 0.82],
    )
    assert Read(read_path(export("Top", file)))["z"] == [0.8, 0.81, 0.82]


@pytest.mark.parametrize(
    ("name", "file", "cause"),
    [
        ("A-2", "a.las", "The project has: A-1, B-2"),
        ("A-1", "a.sgy", "End the file's name with .las, .csv, .xlsx"),
        ("logs", "a.las", "Choose one with --well"),
    ],
)
def test_a_refused_export_leaves_no_file(project, cli, tmp_path, name, file, cause):
    for well in ("A-1", "B-2"):
        add_curves(project, well, DEPTH, **LOGS)
    done = cli("export", project.path, name, tmp_path / file)
    assert (done.code, cause in done.err) == (2, True)
    assert list(tmp_path.iterdir()) == [project.path]
