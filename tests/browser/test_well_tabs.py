"""Logs, Crossplots, ΔlogR and Rock-Eval, and the frame round them, on the demo field."""

import re

import pandas as pd
import pytest


def names(window, area):
    return {trace["name"] for trace in window.traces(area)}


def count(window, area, what):
    return int(re.search(rf"([\d,]+) {what}", window.text(area))[1].replace(",", ""))


def test_stepping_through_wells_keeps_the_view_and_the_url_restores_it(demo):
    demo.open()
    assert "SYNTHETIC" in demo.text()
    assert {"GR", "RT", "RHOB", "NPHI", "DT", "PEF"} <= names(demo, "logs")
    whole = demo.axis_range("logs")
    demo.choose("Zone", "Organic Shale")
    for _ in range(4):
        demo.press("ArrowDown")
    assert demo.text("logs").startswith("DEMO-5")
    assert "PEF" not in names(demo, "logs")
    base, top = demo.axis_range("logs")
    assert base - top < (whole[0] - whole[1]) / 5

    demo.page.get_by_role("button", name="ft", exact=True).click()
    demo.settle().page.reload()
    demo.page.wait_for_selector(".js-plotly-plot")
    assert demo.settle().axis_range("logs") == pytest.approx([base / 0.3048, top / 0.3048])
    demo.page.go_back()
    demo.page.go_back()
    assert demo.settle().text("logs").startswith("DEMO-4")


def test_tracks_zoom_change_and_download(demo):
    demo.open(tab="logs")
    demo.drag("logs", (1.2, 1500), (1.2, 1600))
    assert demo.axis_range("logs") == pytest.approx([1600, 1500], abs=8)
    table = pd.read_csv(demo.download("logs", "CSV"))
    gamma = next(trace for trace in demo.traces("logs") if trace["name"] == "GR")
    assert gamma["customdata"][1:-1] == pytest.approx(table["GR (API)"].tolist(), abs=1e-3)
    assert demo.download("logs", "PNG").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in demo.download("logs", "SVG").read_text()

    demo.choose("Add a track", "CGR · Uranium-free gamma ray")
    assert "CGR" in names(demo, "logs")
    demo.click("CGR").fill("to", 77)
    assert "77" in demo.traces("logs")[-1]["text"]
    demo.click("Remove track")
    assert "CGR" not in names(demo, "logs")


def test_a_lasso_links_the_crossplots_and_the_track_both_ways(demo):
    demo.open(tab="crossplots")
    assert demo.axis_range("n-d") == [3.05, 1.9]
    demo.drag("n-d", (-0.04, 2.88), (0.07, 2.88), (0.07, 3.04), (-0.04, 3.04))
    lit = count(demo, "n-d", "selected")
    assert lit > 100
    assert count(demo, "m-n", "selected") == pytest.approx(lit, rel=0.05)
    marks = next(trace for trace in demo.traces("track") if trace["name"] == "Selected")
    samples = pd.read_csv(demo.download("n-d", "CSV"))
    assert samples["selected"].sum() == lit
    assert min(marks["y"]) == pytest.approx(samples["depth (m)"][samples["selected"]].min(), abs=1)

    demo.drag("track", (0.5, 1900), (0.5, 2100))
    assert count(demo, "rhomaa-umaa", "selected") == pytest.approx(200 / 0.1524, rel=0.1)
    demo.well("DEMO-5")
    assert "needs a PEF curve. DEMO-5 has none" in demo.text("rhomaa-umaa")


def test_a_picked_baseline_is_saved_for_its_well_and_zone(dashboard, demo_copy):
    window = dashboard(demo_copy).open(tab="dlogr", zone="Organic Shale", well="DEMO-1")
    assert "only a proposal" in window.text()
    top = demo_copy.well("DEMO-1").zone("Organic Shale")[0].top_m
    window.drag("tracks", (1.5, top + 5), (1.5, top + 25)).fill("LOM", 9)
    assert "only a proposal" not in window.text()
    window.click("Save baseline")
    demo_copy.refresh()
    saved = demo_copy.well("DEMO-1").settings("passey")["Organic Shale"]
    assert (saved["lom"], saved["baseline_top_m"]) == pytest.approx((9, top + 5), abs=1.5)
    assert "only a proposal" in window.well("DEMO-2").text()
    assert "LOM 9: given" in window.well("DEMO-1").text()
    assert "RHOB" in names(window.click("Density"), "tracks")
    assert "Held-out RMSE" in window.choose("LOM from", "Fit to lab TOC").text("measured")


def test_a_rock_eval_lasso_filters_the_sample_table(demo):
    demo.open(tab="rock-eval").click("All wells")
    demo.drag("hi-oi", (2, 300), (60, 300), (60, 700), (2, 700))
    lit = count(demo, "hi-oi", "selected")
    assert 0 < lit < count(demo, "hi-oi", "shown")
    assert f"{lit} samples in the selection" in demo.click("Samples").text("samples")
    assert {"TOC", "HI", "TMAX"} <= names(demo.click("Log"), "log")
