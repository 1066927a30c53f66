import numpy as np
import pytest
from playwright.sync_api import expect

from analysis.store.project import Project
from analysis.workflows.common.endpoints import minerals_of
from tests.builders import add_curves


def curve(window, area, name):
    (trace,) = [trace for trace in window.traces(area) if trace["name"] == name]
    return np.array(trace["customdata"], dtype=float)


def drag_handle(window, area, key, right):
    box = window.panel(area).locator(f"[data-handle={key}]").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    window.page.mouse.move(x, y)
    window.page.mouse.down()
    window.page.mouse.move(x + right, y, steps=3)
    window.page.mouse.up()
    window.settle()


def test_interpret_a_zone_then_copy_it_to_other_wells(dashboard, demo_copy):
    window = dashboard(demo_copy).open(tab="petrophysics", well="DEMO-1", zone="Shaly Sand")
    assert "plugs · RMSE 0.0" in window.text("check")
    effective, water = (np.nanmean(curve(window, "tracks", name)) for name in ("PHIE", "SW"))
    drag_handle(window, "tracks", "gr_shale", 20)
    assert float(window.view["petrophysics._gr_shale"]) > 100
    assert np.nanmean(curve(window, "tracks", "PHIE")) > effective
    drag_handle(window, "pickett", "rw", -20)
    rw = float(window.view["petrophysics._rw"])
    assert 0.02 < rw < 0.06
    assert np.nanmean(curve(window, "tracks", "SW")) < water
    window.choose("Saturation", "Indonesia").click("Save for zone")
    assert "petrophysics._rw" not in window.view
    assert f"Rw {rw:g}" in window.text("pickett")

    window.choose("Copy to", "DEMO-2").click("Copy and run")
    expect(window.page.get_by_text("Saved curves in 2 of 2 wells.")).to_be_visible()
    other = Project(demo_copy.path).well("DEMO-2")
    assert other.settings("petrophysics")["Shaly Sand"]["rw"] == rw
    assert other.has("SW@petrophysics")

    window.click("Zone table").panel("zones").get_by_text("DEMO-3").click()
    assert window.settle().view["well"] == "DEMO-3"
    assert "net" in window.text("tracks")

    window.click("Minerals")
    assert {"quartz", "clay", "gas"} <= {trace["name"] for trace in window.traces("tracks")}
    misfit = np.nanmean(curve(window, "tracks", "Misfit"))
    window.panel("end-points").get_by_text("55.5", exact=True).click()
    window.page.keyboard.press("Control+a")
    window.page.keyboard.type("110")
    window.press("Enter").page.wait_for_timeout(300)
    window.settle()
    assert minerals_of(Project(demo_copy.path))["quartz"].slowness_us_ft == 110
    assert np.nanmean(curve(window, "tracks", "Misfit")) > misfit


def test_toc_prediction_leads_with_the_blind_score(demo):
    demo.open(tab="dlogr", well="DEMO-2").click("Predict from logs")
    expect(demo.panel("scores")).to_contain_text("Skill shown: on blind wells")
    demo.settle()
    assert float(demo.panel("scores").locator(".blind td").first.inner_text()) >= 0.85
    assert demo.traces("models")[0]["y"] == ["ΔlogR", "Linear", "Trees", "Network", "Auto"]
    assert [trace["name"] for trace in demo.traces("inputs")] == ["GR", "DT", "NPHI", "RT"]
    assert [trace["name"] for trace in demo.traces("epochs")] == ["Training", "Validation", "Test"]
    predicted, measured = (curve(demo, "track", name) for name in ("Predicted", "Measured"))
    assert np.nanmax(predicted) == pytest.approx(np.nanmax(measured), rel=0.4)
    assert len(demo.click("By well").traces("check")[0]["y"]) == 8


def test_the_page_says_when_there_is_no_skill_or_too_little_data(dashboard, project):
    random = np.random.default_rng(0)
    for name, count in (("A", 40), ("B", 40), ("C", 10)):
        logs = {"GR": random.uniform(20, 150, count), "TOC": random.uniform(0, 4, count)}
        add_curves(project, name, np.arange(count), "samples", **logs)
    window = dashboard(project).open({"dlogr.mode": "prediction"}, tab="dlogr")
    expect(window.panel("scores")).to_contain_text("No skill")
    assert "TOC in A: no skill" in window.settle().text("track")
    window.choose("Wells", "C")
    expect(window.page.get_by_text("has 10 usable samples").first).to_be_visible()
    assert window.panel("scores").count() == 0
