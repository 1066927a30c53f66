import pytest
from bruges.rockphysics import fluids as bruges_fluids
from rockphypy import BW

from analysis.model.errors import UserError
from analysis.rockphysics import fluids

CONDITIONS = pytest.mark.parametrize(("celsius", "mpa"), [(25, 5), (80, 30), (140, 70)])


def pair(fluid):
    return fluid.density, fluid.bulk_gpa


@CONDITIONS
def test_brine_agrees_with_bruges(celsius, mpa):
    density = bruges_fluids.rho_brine(celsius, mpa * 1e6, 0.08)
    velocity = bruges_fluids.v_brine(celsius, mpa * 1e6, 0.08)
    expected = density, density * velocity**2 * 1e-6
    assert pair(fluids.brine(celsius, mpa, 80_000)) == pytest.approx(expected, rel=1e-6)


@CONDITIONS
def test_gas_agrees_with_rockphypy(celsius, mpa):
    expected = BW.rho_K_gas(mpa, celsius, 0.65)
    assert pair(fluids.gas(celsius, mpa, 0.65)) == pytest.approx(expected, rel=1e-4)


@CONDITIONS
def test_oil_agrees_with_rockphypy(celsius, mpa):
    surface = 141.5 / (32 + 131.5)
    dead, live = BW.rho_K_oil(mpa, celsius, surface), BW.rho_K_go(mpa, celsius, surface, 0.6, 50)
    assert pair(fluids.oil(celsius, mpa, 32)) == pytest.approx(dead, rel=1e-4)
    assert pair(fluids.oil(celsius, mpa, 32, 50, 0.6)) == pytest.approx(live, rel=1e-4)


def test_wood_agrees_with_bruges():
    mixed = fluids.wood(fluids.Fluid(2.8, 1.05), fluids.Fluid(0.06, 0.2), 0.3)
    assert pair(mixed) == pytest.approx((0.455, bruges_fluids.wood(2.8, 0.06, 0.3)))


def test_gas_that_would_be_liquid_is_refused():
    with pytest.raises(UserError, match="critical temperature"):
        fluids.gas(20, 30, 1.5)
