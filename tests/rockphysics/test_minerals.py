import numpy as np
import pytest
from bruges.rockphysics import bounds
from hypothesis import given
from hypothesis import strategies as st
from rockphypy import EM

from analysis.model.errors import UserError
from analysis.rockphysics import minerals

FRACTIONS, BULK, SHEAR = [0.5, 0.3, 0.2], [36.6, 76.8, 21.0], [45.0, 32.0, 7.0]


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (minerals.voigt, bounds.voigt_bound),
        (minerals.reuss, bounds.reuss_bound),
        (minerals.hill, bounds.hill_average),
    ],
)
def test_averages_agree_with_bruges(ours, theirs):
    assert ours(FRACTIONS, BULK) == pytest.approx(theirs(FRACTIONS, BULK), rel=1e-12)


@pytest.mark.parametrize("upper", [True, False])
def test_two_phase_bounds_agree_with_rockphypy(upper):
    quartz = np.linspace(0.05, 0.95, 7)
    ours = minerals.hashin_shtrikman([quartz, 1 - quartz], [36.6, 21.0], [45.0, 7.0], upper)
    theirs = EM.HS(quartz, 36.6, 21.0, 45.0, 7.0, "upper" if upper else "lower")
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)


def test_many_phase_bulk_bounds_agree_with_bruges():
    # Its shear bound averages the bulk moduli by mistake, so it is no reference for shear.
    ours = [minerals.hashin_shtrikman(FRACTIONS, BULK, SHEAR, up)[0] for up in (False, True)]
    theirs = bounds.hashin_shtrikman(*map(np.array, (FRACTIONS, BULK, SHEAR)), "bulk")
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)


def test_the_lower_bound_with_a_fluid_is_a_suspension_and_without_it_the_mineral():
    porosity = np.array([0.0, 0.3])
    bulk, shear = minerals.hashin_shtrikman([1 - porosity, porosity], [36.6, 2.2], [45, 0], False)
    np.testing.assert_allclose(bulk, [36.6, 1 / (0.7 / 36.6 + 0.3 / 2.2)])
    np.testing.assert_allclose(shear, [45, 0])


@given(st.lists(st.floats(0.01, 1), min_size=3, max_size=3))
def test_bounds_nest(parts):
    shares = list(np.array(parts) / sum(parts))
    lower, upper = (minerals.hashin_shtrikman(shares, BULK, SHEAR, up) for up in (False, True))
    for i, moduli in enumerate([BULK, SHEAR]):
        assert minerals.reuss(shares, moduli) < lower[i] < upper[i] < minerals.voigt(shares, moduli)


@pytest.mark.parametrize(
    ("shares", "cause"), [([0.6, 0.3], "sum to 0.9"), ([1.2, -0.2], "negative")]
)
def test_impossible_fractions_are_refused(shares, cause):
    with pytest.raises(UserError, match=cause):
        minerals.hill(shares, [36.6, 21.0])
