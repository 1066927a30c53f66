"""From files on disk to a TOC section: import, place, tie, track, invert, predict."""

import re

import numpy as np
import pandas as pd
import pytest

from analysis.io import segy
from tests.builders import make_volume
from tests.seismic.planted import PLACES, VELOCITY, add_field, make_earth, well_logs

EARTH = make_earth()
LAS = """~Version
VERS. 2.0 :
WRAP. NO :
~Well
NULL. -999.25 :
WELL. {name} :
EKB.M 20 :
{place}~Curves
DEPT.M :
DT.US/F :
RHOB.G/CC :
TOC.% :
~A
"""


def toc(density):
    return 12 * (2.75 - density)


def write_files(folder):
    """Three wells with checkshots, the first without coordinates, and a stack."""
    folder.mkdir()
    segy.write(make_volume(EARTH.seismic), folder / "stack.sgy")
    shots = []
    for name in "ABC":
        row, column = PLACES[name]
        md, twt, density = well_logs(EARTH, row, column)
        place = f"XCOORD.M {500_000 + 25 * column} :\nYCOORD.M {6_000_000 + 25 * row} :\n"
        with (folder / f"{name}.las").open("w") as file:
            file.write(LAS.format(name=name, place=place * (name != "A")))
            np.savetxt(file, np.c_[md, md * 0 + 304800 / VELOCITY, density, toc(density)], "%.4f")
        shots.append(pd.DataFrame({"Well": name, "MD (m)": md[::200], "TWT (s)": twt[::200]}))
    pd.concat(shots).to_csv(folder / "checkshots.csv", index=False)
    return sorted(folder.iterdir())


def score(window):
    return float(re.search(r"(-?\d\.\d\d)", window.text("score"))[1])


def test_from_import_to_a_toc_section(project, dashboard, tmp_path):
    window = dashboard(project).open(tab="data")
    window.page.locator("input[type=file]").first.set_input_files(write_files(tmp_path / "files"))
    window.page.get_by_text("5 imported").wait_for()

    window.settle().tab("Tie").well("A")
    assert "cannot be placed" in window.text()
    for label, number in (("Inline", "102"), ("Crossline", "203")):
        window.page.locator("#settings").get_by_label(label, exact=True).fill(number)
    window.click("Place here")
    assert score(window) > 0.9
    window.click("Save tie")
    assert "every tab uses this tie" in window.text()

    window.tab("Sections").click("Seed").click_at("section", 208, EARTH.horizon_s[2, 8] * 1e3)
    window.click("Save horizon")
    (horizon,) = [trace for trace in window.traces("section") if trace["name"] == "Horizon 1"]
    assert horizon["y"] == pytest.approx(EARTH.horizon_s[2] * 1e3, abs=2)

    window.tab("Inversion")
    assert "below the starting model's" in window.text("score")
    window.click("Run the volume and save")
    window.tab("Prediction")
    assert score(window) > 0.85
    assert window.text("section").startswith("TOC · Inline 102")
    shown = pd.read_csv(window.download("section", "CSV"))["TOC (wt%)"].to_numpy()
    truth, known = toc(EARTH.impedance[2].ravel() / VELOCITY), np.isfinite(shown)
    assert np.corrcoef(shown[known], truth[known])[0, 1] > 0.85
    project.refresh()
    assert [d.name for d in project.datasets("seismic", computed=True)] == ["impedance"]


def test_a_pin_is_added_dragged_and_undone_and_a_well_is_placed_by_a_click(project, dashboard):
    window = dashboard(add_field(project, EARTH, "A")).open(tab="tie")
    automatic = score(window)
    window.click_at("tracks", 2.5, 400)
    assert "1 pin" in window.text()
    assert score(window) == automatic
    window.drag("tracks", (2.5, 400), (2.5, 416))
    assert score(window) < 0
    assert float(re.search(r"Mean shift\s+(\S+)", window.text("score"))[1]) == pytest.approx(
        16, abs=2
    )
    assert score(window.click("Undo")) == automatic
    assert "1 pin" not in window.click("Undo").text()

    window.click("Place").click_at("section", 211, 300)
    (path, _) = [trace for trace in window.traces("section") if trace["name"] == "A"]
    assert set(path["x"]) == {211}
