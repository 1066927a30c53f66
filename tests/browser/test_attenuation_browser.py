import re

import pytest

from analysis.store.project import Project
from tests.attenuation.models import EDGES_M, add_vsp, model_vsp
from tests.builders import add_tops


def drawn(window, area, name):
    return next(trace for trace in window.traces(area) if trace["name"] == name)


def test_from_picks_to_layer_q(project, dashboard):
    planted = model_vsp([80, 20, 150, 50], noise=0.003, dispersion=False)
    add_vsp(project, planted.gather)
    add_tops(project, "W", **dict(zip("ABCD", EDGES_M, strict=False)))
    window = dashboard(project).open(tab="attenuation")
    assert drawn(window, "gather", "Picks")["y"] == pytest.approx(1000 * planted.time_s, abs=0.1)

    window.page.keyboard.down("Shift")
    window.click_at("gather", 1150, 900)
    window.page.keyboard.up("Shift")
    assert drawn(window, "gather", "Left out")["x"] == [1150]
    window.click("Save picks as checkshots")
    assert len(Project(project.path).well("W").table("checkshots", computed=True)) == 80
    window.click("Clear 1 edit")
    window.click("Wiggle")
    assert len(drawn(window, "gather", "Picks")["x"]) == 81

    window.click("Spectral ratio")
    window.click_at("gather", 700, 20)
    window.page.wait_for_timeout(500)
    window.click_at("gather", 1000, -20)
    assert {"700 m", "1000 m"} <= {trace["name"] for trace in window.traces("spectra")}
    assert "Q 20 (" in window.text("ratio")
    window.drag("spectra", (80, -30), (70, -30), (60, -30))
    assert float(window.view["vsp-q.f_max"]) == pytest.approx(60, abs=1)
    assert max(drawn(window, "ratio", "Fitted")["x"]) <= 61
    after_ms = float(window.field("Window after").get_attribute("placeholder"))
    window.drag("gather", (1300, after_ms), (1300, 90), (1300, 100))
    assert float(window.view["vsp-q.after_ms"]) == pytest.approx(100, abs=2)

    window.click("Layer Q")
    assert drawn(window, "q", "Layer")["x"][::3] == pytest.approx([80, 20, 150, 50], rel=0.1)


def test_from_drift_to_the_q_map(demo_copy, dashboard):
    window = dashboard(demo_copy).open({"attenuation.mode": "drift"}, tab="attenuation")
    assert len(window.traces("spectra")) == 8
    assert drawn(window, "q", "VSP")["x"][3] == pytest.approx(20, rel=0.15)
    before = drawn(window, "q", "Drift")["x"][3]
    corner_hz = float(window.field("Corner").get_attribute("placeholder"))
    window.drag("spectra", (corner_hz, -30), (50, -30), (60, -30))
    assert "corner 60 Hz" in window.text("spectra")
    assert drawn(window, "q", "Drift")["x"][3] < 0.95 * before

    window.click("Q map")
    window.click("Compute and save Q logs")
    window.panel("scores").wait_for()
    assert re.search(r"Blind wells.*Baseline", window.text("scores"), re.S)
    assert "Fracture density" in window.text("other")
    window.fill("Offset", -100)
    assert "Q at Top Anhydrite Cap -100 ms" in window.text("map")
