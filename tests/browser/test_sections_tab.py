import numpy as np
import pandas as pd
import pytest
import segyio
from playwright.sync_api import expect
from scipy.signal import hilbert

from tests.builders import add_volume

PENOBSCOT = "seismic/penobscot/penobscot_xl1155.sgy"
F3 = "seismic/f3_cube/f3_cube_uncalibratedZ_DERIVED.sgy"


def upload(window, path):
    window.open(tab="data").page.locator("input[type=file]").first.set_input_files(path)
    expect(window.page.get_by_text(f"seismic {path.stem}").first).to_be_visible(timeout=120_000)
    return window.settle().tab("Sections")


def readout(window, x, y, containing):
    window.page.mouse.move(*window.pixel("section", x, y))
    expect(window.page.locator("#readout")).to_contain_text(containing)
    return window.page.locator("#readout").inner_text()


def pictures(window):
    return [image.get_attribute("href") for image in window.panel("section").locator("image").all()]


def traces_of(path):
    with segyio.open(path, ignore_geometry=True) as file:
        return file.trace.raw[:]


def test_penobscot_zooms_to_true_values_and_blends_its_envelope(dashboard, project, real_data):
    traces = traces_of(real_data / PENOBSCOT)
    window = upload(dashboard(project), real_data / PENOBSCOT)
    assert "Crossline 1155" in window.text("section")
    assert "Thinned" in window.text("section")
    assert window.axis_range("section") == [6002, -2]

    window.drag("section", (1150, 2300), (1210, 2700))
    assert "Thinned" not in window.text("section")
    assert window.axis_range("section") == pytest.approx([2700, 2300], abs=25)
    readout(window, 1177, 2500, f"IL 1177 · XL 1155 · 2500 ms · Amplitude {traces[177, 625]:.0f}")

    window.choose("Attribute", "Envelope").toggle("Blend over amplitude")
    assert len(set(pictures(window))) == 2
    shown = readout(window, 1177, 2500, "Envelope").split("Envelope ")[1].split()[0]
    assert float(shown) == pytest.approx(abs(hilbert(traces[177]))[625], rel=0.002)
    table = pd.read_csv(window.download("section", "CSV")).set_index(
        ["Inline", "Two-way time (ms)"]
    )
    assert table.loc[(1177, 2500), "Amplitude"] == traces[177, 625]
    assert window.download("section", "PNG").stat().st_size > 100_000

    window.page.mouse.dblclick(*window.pixel("section", 1177, 2500))
    assert window.settle().axis_range("section") == [6002, -2]


def test_the_f3_cube_steps_by_keys_and_by_the_map(dashboard, project, real_data):
    cube = traces_of(real_data / F3).reshape(100, 260, 255)
    window = upload(dashboard(project), real_data / F3)
    before = pictures(window)
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "Shift+ArrowLeft"):
        window.page.keyboard.press(key)  # With no wait between them: none may be lost.
    assert "Inline 363" in window.settle().text("section")
    assert pictures(window) != before
    readout(window, 450, 800, f"IL 363 · XL 450 · 800 ms · Amplitude {cube[43, 150, 200]}")

    east = 598408.242 - 0.698017 * 340 + 24.990254 * 500
    north = 6070847.887 + 24.989655 * 340 + 0.698432 * 500
    window.click_at("map", east, north).click("Crossline")
    assert float(window.view["line.inline"]) == pytest.approx(340, abs=2)
    assert f"Crossline {window.view['line.crossline']}" in window.text("section")
    assert float(window.view["line.crossline"]) == pytest.approx(500, abs=2)

    window.click("Time slice").fill("Time slice", 800)
    readout(window, 450, 380, f"IL 380 · XL 450 · Amplitude {cube[60, 150, 200]}")
    window.choose("Attribute", "Spectral decomposition (RGB)")
    assert window.text("section").count(" Hz") == 3
    window.page.reload()
    expect(window.panel("section")).to_contain_text("Time slice 800 ms · Spectral decomposition")


def test_a_whole_volume_is_computed_exported_and_saved(dashboard, project):
    cube = np.arange(1, 13).reshape(3, 4, 1) * np.cos(np.pi * np.arange(200) / 5)
    add_volume(project, cube)
    window = dashboard(project).open(tab="sections").choose("Attribute", "Envelope")
    window.click("Compute the whole volume")
    with window.page.expect_download(timeout=120_000) as arriving:
        window.click("Export SEG-Y")
    assert arriving.value.suggested_filename == "stack envelope.sgy"
    np.testing.assert_allclose(traces_of(arriving.value.path())[:, 100], range(1, 13), rtol=0.01)

    window.click("Save").choose("Seismic", "stack envelope")
    assert "stack envelope · Inline 101 · Envelope" in window.text("section")
    assert "Compute the whole volume" not in window.text()
