"""Public wells, uploaded and clicked through as an interpreter would."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect


@pytest.fixture
def uploaded(dashboard, project, real_data):
    def upload(*patterns):
        paths = [path for p in patterns for path in sorted((real_data / "wells").glob(p))]
        window = dashboard(project).open().upload(*paths)
        expect(window.page.locator(".outcome")).to_have_count(len(paths), timeout=120_000)
        return window.settle()

    return upload


def shown(window, area):
    return int(re.search(r"([\d,]+) shown", window.text(area))[1].replace(",", ""))


def test_volve_crossplots_by_zone(uploaded):
    window = uploaded("volve/15_9-F-11_A_*.las", "volve/Volve_tops.xlsx").tab("Crossplots")
    assert "points to barite mud" in window.text()
    assert shown(window, "rhomaa-umaa") > 2000
    window.choose("Zone", "Ekofisk Fm. Top")
    chalk = pd.read_csv(window.download("n-d", "CSV"))
    assert len(chalk) == shown(window, "n-d")
    assert chalk["depth (m)"].between(2790, 3120).all()


def test_stepping_through_the_force_wells(uploaded):
    window = uploaded("force2020/*.las").tab("Crossplots")
    without_pef = []
    for _ in range(9):
        assert shown(window, "m-n") > 1000
        without_pef += re.findall(r"curve\. (\S+) has none", window.text("rhomaa-umaa"))
        window.press("ArrowDown")
    assert without_pef == ["31/2-1", "31/6-8", "34/10-19"]
    assert "Sandstone" in window.tab("Logs").text("logs")


def test_wolfcamp_and_bakken_overlays_in_feet(uploaded):
    window = uploaded("wolfcamp_university_lands/[3w]*", "bakken_nd/*.las").tab("ΔlogR")
    window.page.get_by_role("button", name="ft", exact=True).click()
    window.settle().well("UNIVERSITY 6-7 NO.1").choose("Zone", "WFMPA").fill("LOM", 10.5)
    table = pd.read_csv(window.download("tracks", "CSV")).dropna(subset="TOC (wt%)")
    assert 6900 < table["depth (ft)"].min() < 7050
    assert 1 < table["TOC (wt%)"].median() < 5

    window.well("Bakken")
    assert {"AT90", "DTCO", "GR_EDTC"} <= {trace["name"] for trace in window.traces("tracks")}
    table = pd.read_csv(window.download("tracks", "CSV"))
    hot_shale = table["GR_EDTC (API)"] > 350
    assert table["TOC (wt%)"][hot_shale & (table["depth (ft)"] > 9000)].median() > 3


def test_australian_rock_eval_without_logs(uploaded):
    window = uploaded("rockeval_geoscience_australia/*.csv").tab("Rock-Eval").click("All wells")
    assert shown(window, "s2-toc") > 250
    assert "Implausible Tmax" in window.text()
    summary = pd.read_csv(window.click("Summary").download("zones", "CSV"))
    assert summary["well"].nunique() == 35
    assert "ΔlogR needs resistivity and one porosity log" in window.tab("ΔlogR").text()
