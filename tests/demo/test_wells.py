import numpy as np
import pandas as pd
import pytest
import wellpathpy
from bruges.rockphysics import fluidsub, wood
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis

from analysis.demo import elastic, laboratory, minerals, rocks, vsp
from analysis.demo.truth import Field
from analysis.model.errors import UserError
from analysis.petrophysics import endpoints


@pytest.fixture(scope="module")
def truth(demo_field):
    return pd.concat([w.truth.assign(well=w.name) for w in demo_field.wells], ignore_index=True)


def test_a_seed_gives_one_field_whatever_is_asked_first(demo_field):
    pd.testing.assert_frame_equal(Field().well("DEMO-6").logs, demo_field.wells[5].logs)
    other = Field(2).well("DEMO-6")
    assert other.zones != demo_field.well("DEMO-6").zones


def test_volumes_are_physical(truth):
    volumes = truth[[*minerals.MINERALS, "PHIT"]]
    assert volumes.min().min() >= 0
    np.testing.assert_allclose(volumes.sum(axis=1), 1)
    assert truth["SW"].between(0.05, 1).all()
    assert (truth["VP"] / truth["VS"]).between(1.42, 2.6).all()


@pytest.mark.parametrize(
    ("curve", "floor"), [("GR", 5), ("RHOB", 0.02), ("NPHI", 0.015), ("DT", 2), ("PEF", 0.15)]
)
def test_logs_carry_their_noise(demo_field, curve, floor):
    for well in demo_field.wells:
        if curve in well.logs:
            noise = (well.logs[curve] - well.run.noiseless[curve]).std()
            assert noise == pytest.approx(floor, rel=0.03)


def test_wells_are_calibrated_differently_and_caves_spoil_the_density(demo_field):
    shifts = []
    for well in demo_field.wells:
        error = well.logs["RHOB"] - well.truth["RHOB"]
        shifts.append(error[well.truth["good_hole"]].median())
        caved = well.logs["CALI"] - well.logs["BS"] > 2
        assert error[caved].mean() < -0.1
        assert not well.truth["good_hole"][caved].any()
        assert 0 < well.logs["DT"].isna().mean() < 0.01
    assert np.std(shifts) > 0.005


def test_tools_blur_a_sharp_boundary(demo_field):
    well = demo_field.well("DEMO-4")
    row = np.searchsorted(well.truth["depth_m"], well.zones["Seal Shale"].top_m - 0.01)
    true_step = (304800 / well.truth["VP"]).diff()[row]
    assert 0.1 < well.run.noiseless["DT"].diff()[row] / true_step < 0.4


def test_end_points_are_near_the_defaults_but_not_on_them():
    for name, planted in minerals.MINERALS.items():
        default = endpoints.MINERALS[name]
        assert 0 < abs(planted.density / default.density_g_cm3 - 1) < 0.05
        assert 0 < abs(planted.slowness / default.slowness_us_ft - 1) < 0.05


def test_rock_types_overlap_even_for_a_classifier_that_is_told_them(demo_field):
    well = demo_field.well("DEMO-1")
    logs = well.logs[["GR", "RHOB", "NPHI", "DT"]].dropna()
    types = well.truth["ROCKTYPE"][logs.index]
    assert set(types) == set(range(len(rocks.ROCK_TYPES)))
    scaled = logs / logs.std()
    assert 0.7 < QuadraticDiscriminantAnalysis().fit(scaled, types).score(scaled, types) < 0.97


def test_shale_types_obey_thomas_stieber_and_move_between_wells(truth):
    sand = truth[(truth["zone"] == "Shaly Sand") & (truth["SHALE_TYPE"] > 0)]
    clean, shale = 0.29, 0.11
    expected = (
        clean
        - sand["V_LAMINAR"] * (clean - shale)
        - sand["V_DISPERSED"] * (1 - shale)
        + sand["V_STRUCTURAL"] * shale
    )
    assert np.sqrt(np.mean((sand["PHIT"] - expected) ** 2)) < 0.012
    shares = pd.crosstab(sand["well"], sand["SHALE_TYPE"], normalize="index")
    assert shares.mean().min() > 0.15
    assert np.ptp(shares[rocks.SHALE_TYPES.index("structural")]) > 0.2


def test_gas_fills_the_sand_above_one_flat_contact(demo_field, truth):
    above = (truth["zone"] == "Shaly Sand") & (truth["tvdss_m"] < demo_field.contact_m)
    assert (above == (truth["SG"] > 0)).all()
    assert set(truth["well"][above]) == {"DEMO-1", "DEMO-2", "DEMO-3"}


def test_gassmann_agrees_with_bruges():
    wet, mineral, porosity, gas = (np.array([value]) for value in (14.0, 36.0, 0.27, 0.7))
    fluid = wood(minerals.BRINE.bulk_gpa, minerals.GAS_BULK_GPA, 1 - gas)
    expected = fluidsub.avseth_gassmann(wet, minerals.BRINE.bulk_gpa, fluid, mineral, porosity)
    np.testing.assert_allclose(elastic.with_gas(wet, mineral, porosity, gas), expected)


def test_organic_carbon_softens_the_shale_and_varies_across_the_field(truth):
    shale = truth[truth["zone"] == "Organic Shale"]
    assert shale["TOC"].corr(shale["ZP"]) < -0.7
    means = shale.groupby("well")["TOC"].mean()
    assert means.max() > 1.5 * means.min()


def test_lab_values_are_ten_percent_off_and_some_are_bad(demo_field):
    toc, porosity = [], []
    for well in demo_field.wells:
        samples, plugs = well.rock_eval, laboratory.core_plugs(well.hole, well.seed)
        for errors, table, measured, true in (
            (toc, samples, "TOC", "TOC"),
            (porosity, plugs, "CPOR", "PHIT"),
        ):
            at = np.interp(table["depth_m"], well.truth["depth_m"], well.truth[true])
            errors.extend(table[measured] / at - 1)
        stained = samples[samples["fault"] == "oil stain"]
        assert (stained["S1"] / stained["TOC"]).item() > 1.5
    assert np.std(toc) == pytest.approx(0.1, abs=0.012)
    assert np.std(porosity) == pytest.approx(0.1, abs=0.005)


def test_the_deviated_path_agrees_with_wellpathpy(demo_field):
    path = demo_field.well("DEMO-7").hole.path.iloc[::50]
    survey = wellpathpy.deviation(path["md_m"], path["inclination_deg"], path["azimuth_deg"])
    reference = survey.minimum_curvature()
    np.testing.assert_allclose(path["tvd_m"] - path["tvd_m"].iloc[0], reference.depth, atol=0.1)
    np.testing.assert_allclose(path["east_m"], reference.easting, atol=0.1)
    assert path["east_m"].iloc[-1] < -700


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_q_layers_are_thick_and_bounded_by_tops(seed):
    lowest = []
    for well in Field(seed).wells:
        tops = {zone.top_m for zone in well.zones.values()}
        for layer in well.q_layers:
            assert layer.base_m - layer.top_m >= 300
            assert layer.top_m in tops
            assert 20 <= round(layer.q) <= 150
        lowest.append(well.q_layers[2].q)
    assert sum(q < 35 for q in lowest[:6]) >= 2
    assert sum(q > 60 for q in lowest[:6]) >= 2


def test_the_sonic_drifts_from_the_checkshots_as_q_predicts(demo_field):
    well = demo_field.well("DEMO-1")
    shots = vsp.checkshots(well.hole)
    np.testing.assert_allclose(shots["twt_s"] / 2, (shots["twt_s"] / 2).round(4))
    for layer in well.q_layers[1:]:
        inside = shots[shots["md_m"].between(layer.top_m, layer.base_m)]
        seismic_s = np.ptp(inside["twt_s"]) / 2
        rows = well.truth["depth_m"].between(*inside["md_m"].iloc[[0, -1]])
        drift_s = seismic_s - (0.1524 / well.truth["VP"][rows]).sum()
        expected_s = seismic_s * np.log(12_000 / 40) / (np.pi * layer.q)
        assert drift_s == pytest.approx(expected_s, rel=0.05, abs=1.5e-4)


def test_unknown_names_list_what_there_is(demo_field):
    with pytest.raises(UserError, match="DEMO-8"):
        demo_field.well("A-1")
    with pytest.raises(UserError, match="ZP"):
        demo_field.volume("impedance")
