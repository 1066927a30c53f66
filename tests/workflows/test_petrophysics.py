import numpy as np
import pandas as pd
import pytest

from analysis.exchange.importing import import_files
from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.store.adding import add
from analysis.workflows.common.zoning import copy_settings, keep_settings
from analysis.workflows.engine import saving
from analysis.workflows.engine.runner import run
from analysis.workflows.petrophysics.parameters import TOPIC
from tests.builders import add_curves, add_tops

DEPTH = 1000 + 0.5 * np.arange(200)
# Shale, oil, shaly water-bearing rock and clean water-bearing rock, in limestone.
VSH = np.repeat([1.0, 0.0, 0.3, 0.0], 50)
PHIE = np.repeat([0.0, 0.25, 0.12, 0.2], 50)
SW = np.repeat([1.0, 0.2, 1.0, 1.0], 50)
PHIT = PHIE + VSH * (2.68 - 2.5) / 1.68


def planted(project, name="A", without=(), **changes):
    grains = 1 - VSH - PHIE
    logs = {
        "GR": 20 + 100 * VSH,
        "RHOB": 2.71 * grains + 2.5 * VSH + PHIE,
        "NPHI": 0.33 * VSH + PHIE,
        "DT": 47.6 * grains + 95 * VSH + 189 * PHIE,
        "RT": 0.04 / (PHIT * SW) ** 2,
    }
    logs = {key: values for key, values in (logs | changes).items() if key not in without}
    well = add_curves(project, name, DEPTH, **logs)
    add_tops(project, name, Seal=1000, Oil=1025, Water=1050)
    return well


def curves_of(project, **parameters):
    return run(project, "petrophysics", **parameters).tables["curves"]


@pytest.mark.parametrize("method", ["auto", "neutron-density", "density", "neutron", "sonic"])
def test_the_planted_rock_comes_back_with_nothing_given(project, method):
    planted(project)
    curves = curves_of(project, porosity_method=method)
    for name, truth in {"VSH": VSH, "PHIE": PHIE, "PHIT": PHIT, "SW": SW}.items():
        np.testing.assert_allclose(curves[name], truth, atol=1e-6, err_msg=name)


def test_zone_table_and_command_line(project, cli, tmp_path):
    planted(project)
    assert cli("run", "petrophysics", project.path, "--set", "well=A", "--out", tmp_path).code == 0
    zones = pd.read_csv(tmp_path / "zones.csv", index_col="zone")
    assert zones["net_m"].to_dict() == {"Seal": 0, "Oil": 25, "Water": 50, "All depths": 75}
    assert zones.loc["All depths", ["net_to_gross", "pay_m"]].tolist() == [0.75, 25]
    assert zones.loc["Water", ["PHIE_min", "PHIE_mean", "PHIE_max"]].tolist() == [0.12, 0.16, 0.2]


def test_a_zone_alone_gets_the_values_it_has_in_the_whole_well(project):
    planted(project)
    np.testing.assert_allclose(curves_of(project, zone="oil")["SW"], np.full(50, 0.2))


def test_given_beats_zone_beats_well_and_members_inherit(project):
    well = planted(project)
    member = pd.DataFrame(
        {"name": ["Water", "Member"], "top_m": [1050.0, 1060], "base_m": [1100, 1070]}
    )
    add(project, [Draft("tops", "members", member, well.header)], "Test data")
    keep_settings(well, TOPIC, None, {"rw": 0.1, "m": 2.2})
    keep_settings(well, TOPIC, "water", {"rw": 0.2})
    used = run(project, "petrophysics").tables["parameters"].set_index("zone")
    assert used["rw"].to_dict() == {"Seal": 0.1, "Oil": 0.1, "Water": 0.2, "Member": 0.2}
    assert set(used["m"]) == {2.2}
    assert set(run(project, "petrophysics", rw=0.3).tables["parameters"]["rw"]) == {0.3}


def test_copied_parameters_reach_the_zones_of_another_well(project):
    source, other = planted(project), planted(project, "B")
    keep_settings(source, TOPIC, "Oil", {"rw": 0.16})
    keep_settings(other, TOPIC, "Oil", {"sw_cutoff": 0.3})
    copy_settings(source, [other], TOPIC)
    curves = curves_of(project, well="B", zone="Oil")
    np.testing.assert_allclose(curves["SW"], 0.4)
    assert set(curves["NET"]) == {1}


def test_saved_curves_serve_other_workflows_and_go_stale(project):
    well = planted(project)
    (saved,) = saving.save(project, run(project, "petrophysics"))
    np.testing.assert_allclose(well.curve("PHIE").values, PHIE, atol=1e-6)
    assert not saving.is_stale(project, saved)
    keep_settings(well, TOPIC, None, {"gr_shale": 150})
    assert saving.is_stale(project, saved)


def test_uranium_free_gamma_is_preferred_and_separation_fills_its_gaps(project):
    free = np.where(np.arange(200) // 10 == 11, np.nan, 10 + 80 * VSH)
    planted(project, GR=200 - 100 * VSH, CGR=free)
    np.testing.assert_allclose(curves_of(project)["VSH"], VSH, atol=1e-6)
    np.testing.assert_allclose(
        curves_of(project, shale_method="neutron-density")["VSH"], VSH, atol=1e-6
    )


def test_sonic_stands_in_for_washouts_and_misses_vugs(project):
    washed = (DEPTH >= 1080) & (DEPTH < 1085)
    density = 2.71 * (1 - VSH - PHIE) + 2.5 * VSH + PHIE - 0.4 * washed
    connected = PHIE - 0.05 * (SW < 1)
    slowness = 47.6 * (1 - VSH - connected) + 95 * VSH + 189 * connected
    planted(project, RHOB=density, DT=slowness, CALI=8.5 + 3 * washed, BS=np.full(200, 8.5))
    curves = curves_of(project)
    np.testing.assert_allclose(curves["PHIE"], PHIE, atol=1e-6)
    np.testing.assert_allclose(curves["PHI2"][~washed], 0.05 * (SW < 1)[~washed], atol=1e-6)
    assert set(curves["PHI_SOURCE"][washed]) == {3}


def test_what_is_assumed_or_missing_is_said(project):
    planted(project, without=("NPHI", "RT", "GR"), DT=np.where(DEPTH == 1001, 999, 80))
    result = run(project, "petrophysics")
    said = " ".join(result.warnings)
    for words in ("DT is outside", "taken as clean", "sandstone is assumed", "no RT"):
        assert words in said
    assert result.tables["zones"]["pay_m"].isna().all()


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"gr_clean": 130}, "must be below the shale line"),
        ({"porosity_method": "sonic"}, "has no DT"),
        ({"gamma_log": "CGR"}, "has no CGR"),
        ({"top_m": 5000}, "in this range"),
        ({"shale_method": "neutron-density", "nphi_shale": 0.1}, "hardly separate"),
    ],
)
def test_bad_choices_are_refused(project, parameters, message):
    planted(project, without=("DT",))
    with pytest.raises(UserError, match=message):
        run(project, "petrophysics", **parameters)


def test_demo_porosity_is_near_the_truth(demo_project, demo_field):
    curves, truth = curves_of(demo_project, well="DEMO-2"), demo_field.well("DEMO-2").truth
    error = (curves["PHIT"] - truth["PHIT"])[truth["good_hole"] & (truth["TOC"] < 1)]
    assert np.sqrt((error**2).mean()) < 0.025


def test_volve_porosity_from_raw_logs_beats_the_operator(project, real_data):
    folder = real_data / "wells" / "volve"
    import_files(project, [folder / "15-9-19-A.las"])
    raw = project.wells()[0].logs(["RHOB", "NPHI", "DT", "GR", "RT", "CALI", "BS"])
    add_curves(project, "raw", **raw)
    curves = curves_of(project, well="raw").dropna(subset="PHIT")
    core = pd.read_csv(folder / "15_9-19A-CORE.csv").dropna(subset="CPOR")
    error = np.interp(core["DEPTH"], curves["depth_m"], curves["PHIT"]) - core["CPOR"] / 100
    assert len(error) == 593
    assert np.sqrt(np.mean(error**2)) < 0.044
    add_curves(project, "raw", core["DEPTH"], "samples", CPOR=core["CPOR"] / 100)
    reported = run(project, "petrophysics", well="raw").summary["core"]
    assert reported["rmse"] == pytest.approx(np.sqrt(np.mean(error**2)), abs=1e-5)


def test_rare_shale_still_sets_the_shale_line(project):
    shale = (np.arange(500) < 15).astype(float)
    logs = {"GR": 10 + 110 * shale, "RHOB": 2.54 - 0.04 * shale, "NPHI": 0.1 + 0.23 * shale}
    add_curves(project, "A", np.arange(500), **logs)
    assert run(project, "petrophysics").tables["parameters"]["gr_shale"].tolist() == [120]
