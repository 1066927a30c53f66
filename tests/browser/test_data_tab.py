import lasio
import pytest
from playwright.sync_api import expect

from analysis.exchange.importing import import_files
from tests.well_files import las, write


def outcome(window, name):
    return window.page.locator(".outcome", has_text=name)


def test_real_files_with_a_question_and_a_bad_one(dashboard, project, real_data, tmp_path):
    volve = real_data / "wells" / "volve"
    window = dashboard(project).open()
    window.upload(
        volve / "Volve_tops.xlsx",
        next(volve.glob("15_9-F-11_A_*.las")),
        next(real_data.glob("wells/toc_santos/*.csv")),
        write(tmp_path, las(""), "broken.las"),
    )
    expect(outcome(window, "15_9-F-11_A")).to_contain_text("logs of 15/9-F-11 A")
    expect(outcome(window, "broken.las")).to_contain_text("no data rows")
    expect(outcome(window, "santos")).to_contain_text("metres or feet")
    window.click("m")
    expect(outcome(window, "santos")).to_contain_text("samples of 5 wells")

    window.click("Project")
    expect(window.panel("wells").locator(".ag-center-cols-container .ag-row")).to_have_count(6)
    window.panel("wells").get_by_text("15/9-F-11 A").click()
    window.settle()
    with window.page.expect_download() as arriving:
        window.click("LAS")
    exported = lasio.read(arriving.value.path())
    assert (exported.well.WELL.value, len(exported.index)) == ("15/9-F-11 A", 7148)

    window.click("Import").toggle("Review before importing")
    window.upload(real_data / "seismic" / "penobscot" / "penobscot_xl1155.sgy")
    expect(window.panel("result")).to_contain_text("601 traces, 1501 samples at 4 ms")
    assert len(window.traces("geometry")[0]["x"]) == 601
    window.panel("headers").get_by_role("gridcell", name="9", exact=True).first.click()
    expect(window.field("Inline byte")).to_have_value("9")
    window.settle().page.locator("#settings").get_by_role("button", name="Import").click()
    expect(outcome(window, "penobscot")).to_contain_text("seismic penobscot_xl1155")


def test_a_folder_and_a_drop_with_columns_to_map(dashboard, project, tmp_path):
    write(tmp_path / "field", las("1000 50\n2000 60"), "run.las")
    write(tmp_path / "field", "Ty,1500\n", "tops.csv")
    write(tmp_path / "field", "Hello", "README.txt")
    window = dashboard(project).open().upload(tmp_path / "field", picker="Folder…")
    expect(outcome(window, "tops.csv")).to_contain_text("tops of A-1")
    expect(outcome(window, "README")).to_contain_text("not a data file")

    dragged = window.page.evaluate_handle(
        """() => {
            const data = new DataTransfer();
            data.items.add(new File(["Teufe (m),TOC\\n1100,1.5\\n1250,2.5\\n"], "lab.csv"));
            return data;
        }"""
    )
    window.page.dispatch_event("main", "drop", {"dataTransfer": dragged})
    window.click("Map columns")
    window.panel("columns").locator(".editable").first.click()
    if not window.page.locator(".ag-select-list").is_visible():
        window.page.locator(".ag-cell .ag-picker-field-wrapper").click()
    window.page.locator(".ag-select-list").get_by_text("depth", exact=True).click()
    expect(window.panel("result")).to_contain_text("A-1: 2 rows, 1,100.0 to 1,250.0 m")
    window.page.locator("#settings").get_by_role("button", name="Import").click()
    expect(outcome(window, "lab.csv")).to_contain_text("samples of A-1")


def test_a_correction_makes_a_result_stale_until_it_runs_again(dashboard, project, cli, tmp_path):
    text = las("1 2.45 0.18 200\n2 2.45 0.18 200", "DEPT.M RHOB.G/CC NPHI.V/V DT.US/F")
    import_files(project, [write(tmp_path, text, "run.las")])
    assert cli("run", "crossplots", project.path, "--save").code == 0
    window = dashboard(project).open({"data.mode": "well"}, tab="data")
    window.panel("curves").get_by_role("gridcell", name="DT", exact=True).first.click()
    window.settle().choose("Unit in the file", "us/m")
    window.panel("datasets").get_by_role("gridcell", name="stale").click()
    window.settle().click("Run again")
    expect(window.panel("datasets")).not_to_contain_text("stale")
    window.fill("Well name", "Alpha")
    project.refresh()
    assert project.well("A-1").name == "Alpha"
    assert project.well("Alpha").curve("M@crossplots").values[0] == pytest.approx(
        0.01 * (189 - 60.96) / 1.45
    )
    window.click("Merge or remove").click("Remove well")
    expect(window.page.locator(".well")).to_have_count(0)
