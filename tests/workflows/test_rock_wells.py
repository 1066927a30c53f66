"""The shear, fluid-substitution, rock-template and shale-distribution workflows at wells."""

import numpy as np
import pandas as pd
import pytest
from bruges.rockphysics.fluidsub import avseth_fluidsub
from rockphypy import BW

from analysis.exchange.importing import import_files
from analysis.model.errors import UserError
from analysis.rockphysics.thomas_stieber import EndPoints
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from analysis.workflows.shale_distribution.wells import main_sand, save_end_points
from benchmarks.rock_scores import types_right_at_wells
from tests.builders import add_curves, add_tops

DEPTH = np.arange(2000.0, 2100, 0.5)
SAND = (DEPTH >= 2040) & (DEPTH < 2080)


def shale_over_sand(project, name="A", **changes):
    curves = {
        "DT": np.where(SAND, 304800 / 3300, 304800 / 3000) + 3 * np.sin(DEPTH),
        "DTS": np.where(SAND, 304800 / 1800, 304800 / 1450),
        "RHOB": np.where(SAND, 2.24, 2.45),
        "NPHI": np.where(SAND, 0.2, 0.33),
        "GR": np.where(SAND, 20.0, 120.0),
        "PHIT": np.where(SAND, 0.25, 0.12),
        "VSH": np.where(SAND, 0.0, 1.0),
        "SW": np.ones(DEPTH.size),
    } | changes
    return add_curves(project, name, DEPTH, **{k: v for k, v in curves.items() if v is not None})


def test_shear_follows_each_lithology_and_ignores_the_shear_log(project, cli, tmp_path):
    well = shale_over_sand(project)
    shale_over_sand(project, "B", DTS=None)
    assert cli("run", "shear", project.path, "--out", tmp_path).code == 0
    curves = pd.read_csv(tmp_path / "curves.csv")
    first, second = (curves["VS_PREDICTED"][curves["well"] == name].to_numpy() for name in "AB")
    vp = 304800 / well.curve("DT").values
    np.testing.assert_allclose(first, np.where(SAND, 0.80416 * vp - 855.88, 0.76969 * vp - 867.35))
    np.testing.assert_array_equal(first, second)


def test_calibration_leaves_out_the_well_it_predicts(project):
    for name, factor in (("A", 1.1), ("B", 1.1), ("C", 0.8)):
        plain = run(project, "shear", well=shale_over_sand(project, name).name).tables["curves"]
        shale_over_sand(project, name, DTS=304800 / (factor * plain["VS_PREDICTED"].to_numpy()))
    curves = run(project, "shear", well="C", calibrate=True).tables["curves"]
    np.testing.assert_allclose(curves["VS_PREDICTED"] / curves["VS_UNCALIBRATED"], 1.1, rtol=0.02)
    summary = run(project, "shear", well="C", calibrate_on="A,B").summary
    assert summary["blind"]["mae_percent"] < 1 < 9 < summary["baseline"]["mae_percent"]


def test_shear_needs_a_sonic_and_calibration_a_shear_log(project):
    shale_over_sand(project, DTS=None)
    shale_over_sand(project, "B", DT=None, DTS=None)
    with pytest.raises(UserError, match="no sonic log"):
        run(project, "shear", well="B")
    with pytest.raises(UserError, match="no shear log"):
        run(project, "shear", well="A", calibrate=True)


def test_shear_on_volve(project, real_data):
    folder = real_data / "wells" / "volve"
    import_files(project, [folder / "15-9-19-A.las", *folder.glob("15_9-F-1*_[AB]_merged*.las")])
    plain = run(project, "shear", well="15/9-19 A").summary
    assert plain["count"] == 3905
    assert plain["mae_percent"] < 7
    assert run(project, "shear", well="15/9-19 A", calibrate=True).summary["mae_percent"] < 7


def test_gas_in_a_clean_sand_agrees_with_the_libraries(project):
    well = shale_over_sand(project)
    result = run(
        project, "fluid-substitution", well="A", fluid="gas", sw_after=0, minerals="quartz"
    )
    (brine_rho, brine_k), (gas_rho, gas_k) = (
        BW.rho_K_brine(80, 25, 0.05),
        BW.rho_K_gas(25, 80, 0.65),
    )
    vp = 304800 / well.curve("DT").values
    fluids = 1e3 * brine_rho, 1e3 * gas_rho, 36.6e9, 1e9 * brine_k, 1e9 * gas_k
    expected = avseth_fluidsub(vp[SAND], 1800.0, 2240.0, 0.25, *fluids)
    curves = result.tables["curves"]
    for name, values, scale in zip(("VP", "VS", "RHOB"), expected, (1, 1, 1e3), strict=True):
        np.testing.assert_allclose(scale * curves[name][SAND], values, rtol=1e-3)
    np.testing.assert_allclose(curves["VP"][~SAND], vp[~SAND])
    facts = result.summary["wells"]["A"]
    assert facts["interface_m"] == 2040
    assert facts["avo"]["after"]["intercept"] < facts["avo"]["before"]["intercept"] - 0.05
    assert facts["avo"]["after"]["class"] == "III"


def test_substituting_a_fluid_and_back_returns_the_logs(project):
    shale_over_sand(project)
    there = run(project, "fluid-substitution", fluid="oil")
    save(project, there, "oil")
    saved = {"vp": "VP@oil", "vs": "VS@oil", "density": "RHOB@oil", "saturation": "SW_AFTER@oil"}
    back = run(project, "fluid-substitution", fluid="brine", hydrocarbon="oil", **saved)
    for name in ("VP", "VS", "RHOB"):
        start = there.tables["curves"][f"{name}_BEFORE"]
        assert not np.allclose(there.tables["curves"][name], start)
        np.testing.assert_allclose(back.tables["curves"][name], start, rtol=1e-6)


def test_unphysical_depths_are_named(project):
    porosity = np.where(DEPTH == 2050, 0.45, np.where(SAND, 0.25, 0.12))
    shale_over_sand(project, PHIT=porosity, DT=np.where(DEPTH == 2060, 125.0, 92.0))
    result = run(project, "fluid-substitution")
    assert "1 (porosity above critical), 1 (negative dry modulus)" in " ".join(result.warnings)


def test_a_saved_prediction_stands_in_for_missing_shear(project):
    shale_over_sand(project, DTS=None)
    shale_over_sand(project, "B")
    predicted = run(project, "shear", well="A", calibrate=True)
    save(project, predicted)
    result = run(project, "fluid-substitution", well="A")
    expected = predicted.tables["curves"]["VS_PREDICTED"]
    np.testing.assert_allclose(result.tables["curves"]["VS_BEFORE"], expected, rtol=1e-6)
    assert "VS_PREDICTED@shear stands in" in " ".join(result.warnings)


@pytest.mark.parametrize("workflow", ["fluid-substitution", "rock-template"])
def test_fractions_that_do_not_sum_are_refused(project, cli, workflow):
    shale_over_sand(project)
    settings = "--set", "minerals=quartz,calcite", "--set", "fractions=0.7,0.2"
    outcome = cli("run", workflow, project.path, *settings)
    assert outcome.code == 2
    assert "sum to 0.9" in outcome.err


def test_the_template_fits_the_well_and_names_its_rocks(project):
    shale_over_sand(project)
    result = run(project, "rock-template", smoothing_m=3)
    assert result.summary["median_misfit_percent"]["vp"] < 3
    assert (result.tables["curves"]["ROCK_CLASS"] == SAND).mean() > 0.95
    loose, pressed = (run(project, "rock-template", fit=False, pressure_mpa=p) for p in (5, 50))
    assert (pressed.tables["template"]["ZP"] >= loose.tables["template"]["ZP"] - 1e-6).all()
    assert pressed.tables["template"]["ZP"].sum() > 1.05 * loose.tables["template"]["ZP"].sum()


def test_the_worked_values_from_the_command_line(project, cli, tmp_path):
    add_curves(project, "A", [1000, 1000.1, 1000.2], PHIT=[0.17, 0.27, 0.5], VSH=[0.3, 0.3, 0.3])
    ends = "--set", "sand_porosity=0.3", "--set", "shale_porosity=0.1"
    assert cli("run", "shale-distribution", project.path, *ends, "--out", tmp_path).code == 0
    curves = pd.read_csv(tmp_path / "curves.csv")
    found = curves[["V_LAMINAR", "V_DISPERSED", "V_STRUCTURAL"]][:2]
    np.testing.assert_allclose(found, [[0.2, 0.1, 0], [0.2, 0, 0.1]], atol=1e-6)
    assert curves["OUTSIDE"].tolist() == [0, 0, 1]


def test_end_points_are_given_else_saved_else_proposed(project):
    well = shale_over_sand(project)
    add_tops(project, "A", Seal=2000, Sand=2040, Below=2080)

    def ends(**values):
        summary = run(project, "shale-distribution", zone="sand", **values).summary
        return summary["sand_porosity"], summary["shale_porosity"]

    assert main_sand(project.well("A")) == "Sand"
    assert ends() == (0.25, 0.12)
    save_end_points(project.well(well.name), "Sand", EndPoints(0.28, 0.08))
    assert ends() == (0.28, 0.08)
    assert ends(sand_porosity=0.31) == (0.31, 0.08)


def test_porosity_in_percent_is_refused(project):
    shale_over_sand(project, POROSITY_PC=np.full(DEPTH.size, 25.0))
    with pytest.raises(UserError, match="no fraction"):
        run(project, "shale-distribution", porosity="POROSITY_PC")


def test_the_planted_shale_type_is_found_in_the_demo_wells(demo_project, demo_field):
    assert types_right_at_wells(demo_project, demo_field) > 0.85


@pytest.mark.parametrize("shale", [{"GR": [20, 120, 20, 120]}, {"VSH": [0, 1, 0, 1]}])
def test_a_few_spot_values_each_get_their_own_shear_trend(project, shale):
    add_curves(project, "A", [1000, 1000.5, 1001, 1001.5], VP=[3000] * 4, **shale)
    predicted = run(project, "shear").curve("VS_PREDICTED").values
    assert predicted == pytest.approx([1556.6, 1441.72] * 2)
