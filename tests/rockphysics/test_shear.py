import numpy as np
import pytest

from analysis.rockphysics import shear
from analysis.rockphysics.elastic import Elastic
from analysis.rockphysics.fluids import Fluid
from analysis.rockphysics.gassmann import substitute
from analysis.rockphysics.lithology import gamma_picks, lithology_fractions

BRINE, GAS = Fluid(2.8, 1.05), Fluid(0.08, 0.35)


def test_pure_lithologies_and_a_mixture_worked_by_hand():
    fractions = np.column_stack([np.eye(4), [0.5, 0, 0, 0.5]])
    found = shear.brine_shear(np.full(5, 4000.0), fractions)
    np.testing.assert_allclose(found, [2360.76, 2155.31, 2255.09, 2211.41, 2284.87], atol=0.01)


def test_rock_slower_than_water_gets_no_shear():
    assert np.isnan(shear.brine_shear(np.array([1000.0]), np.eye(4)[:, :1])).all()


def test_the_shear_of_a_gas_sand_is_recovered_through_gassmann():
    fractions, porosity = np.tile([[0.9], [0], [0], [0.1]], 3), np.array([0.30, 0.22, 0.12])
    vp = np.array([2900.0, 3500, 4400])
    wet = Elastic(vp, shear.brine_shear(vp, fractions), 2.65 - 1.6 * porosity)
    gassy, _ = substitute(wet, porosity, shear.mineral_bulk(fractions), BRINE, GAS)
    found = shear.shear_with_hydrocarbon(gassy.vp, gassy.density, fractions, porosity, GAS, BRINE)
    np.testing.assert_allclose(found, gassy.vs, rtol=1e-3)
    assert shear.brine_shear(gassy.vp, fractions)[0] < 0.85 * gassy.vs[0]


def test_calibration_finds_a_planted_bias_in_spite_of_bad_readings():
    random = np.random.default_rng(0)
    vp, shale = random.uniform(2800, 4200, 600), random.uniform(0, 1, 600)
    fractions = np.array([1 - shale, 0 * vp, 0 * vp, shale])
    predicted = shear.brine_shear(vp, fractions)
    truth = predicted * np.exp(0.05 * (1 - shale) - 0.08 * shale)
    measured = np.where(random.random(600) < 0.1, 0.5 * truth, truth)
    calibration = shear.Calibration.fit(vp, fractions, predicted, measured)
    np.testing.assert_allclose(calibration.apply(vp, fractions, predicted), truth, rtol=0.025)
    assert calibration.offsets[1] == 0


def test_lithology_of_textbook_readings():
    shale = np.array([0, 0, 0, 1, 0.4, np.nan, np.nan])
    separation = np.array([-0.08, 0, 0.13, 0.15, np.nan, 0.2, np.nan])
    found = lithology_fractions(shale, separation, np.full(7, 5000.0)).T
    np.testing.assert_allclose(found[:6], [*np.eye(4), [0.6, 0, 0, 0.4], [0, 0, 0, 1]], atol=1e-12)
    assert np.isnan(found[6]).all()


def test_a_log_of_only_clean_rock_does_not_invent_shale():
    assert gamma_picks(np.linspace(10, 30, 101)) == pytest.approx((11, 90))
