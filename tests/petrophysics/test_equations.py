import numpy as np
import pytest

from analysis.petrophysics import porosity, saturation, shale, summation
from analysis.petrophysics.saturation import Archie

WATER = np.array([0.15, 0.4, 0.95])
PORES = np.array([0.28, 0.12, 0.2])
SHALE = np.array([0.0, 0.35, 0.2])


@pytest.mark.parametrize(
    ("method", "halfway"),
    [
        ("linear", 0.5),
        ("larionov-tertiary", 0.216),
        ("larionov-older", 0.33),
        ("steiber", 0.25),
        ("clavier", 0.307),
    ],
)
def test_gamma_transforms_match_their_charts(method, halfway):
    index = shale.gamma_index(np.array([5.0, 70, 300, np.nan]), 20, 120)
    volume = shale.shale_from_gamma(index, method)
    np.testing.assert_allclose(volume[:2], [0, halfway], atol=1e-3)
    assert 0.99 <= volume[2] <= 1
    assert np.isnan(volume[3])


def test_sonic_equations_return_the_porosity_they_were_run_forward_with():
    wyllie = PORES * 189 + (1 - PORES) * 55.5
    raymer = 1 / ((1 - PORES) ** 2 / 55.5 + PORES / 189)
    np.testing.assert_allclose(porosity.wyllie_porosity(wyllie, 55.5, 189, 1.25), PORES / 1.25)
    np.testing.assert_allclose(porosity.raymer_porosity(raymer, 55.5, 189), PORES)


@pytest.mark.parametrize("n", [1.0, 1.7, 2.0, 3.5])
def test_saturation_equations_return_the_planted_water(n):
    rock = Archie(0.04, a=0.81, m=1.9, n=n)
    clean = PORES**1.9 / (0.81 * 0.04)
    simandoux = 1 / (clean * WATER**n + SHALE * WATER / 3)
    indonesia = ((SHALE ** (1 - SHALE / 2) / 3**0.5 + clean**0.5) * WATER ** (n / 2)) ** -2
    np.testing.assert_allclose(saturation.archie(1 / (clean * WATER**n), PORES, rock), WATER)
    np.testing.assert_allclose(saturation.simandoux(simandoux, PORES, SHALE, rock, 3), WATER)
    np.testing.assert_allclose(saturation.indonesia(indonesia, PORES, SHALE, rock, 3), WATER)


@pytest.mark.parametrize("equation", [saturation.simandoux, saturation.indonesia])
def test_tight_or_conductive_rock_is_wet_and_gaps_stay_gaps(equation):
    resistivity, pores = np.array([500, 0.1, np.nan, 5]), np.array([0, 0.2, 0, np.nan])
    water = equation(resistivity, pores, np.full(4, 0.3), Archie(0.05), 2)
    np.testing.assert_array_equal(water, [1, 1, np.nan, np.nan])


def test_net_saturation_is_weighted_by_pore_volume():
    pores, water = np.array([0.3, 0.1, 0.02, np.nan]), np.array([0.2, 0.8, 1, np.nan])
    curves = {"VSH": np.zeros(4), "PHIT": pores, "PHIE": pores, "SW": water}
    curves |= {"BVW": pores * water, "BVH": pores * (1 - water), "NET": np.array([2, 1, 0, np.nan])}
    row = summation.summarise(curves, np.array([1.0, 2, 3, 4]))
    assert (row["gross_m"], row["net_m"], row["pay_m"], row["net_to_gross"]) == (6, 3, 1, 0.5)
    assert row["SW_net"] == pytest.approx((0.06 + 0.16) / 0.5)
    assert row["hydrocarbon_column_m"] == pytest.approx(0.24)
    assert (row["PHIT_min"], row["PHIT_max"]) == (0.02, 0.3)
