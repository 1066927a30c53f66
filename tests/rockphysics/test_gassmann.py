import numpy as np
from bruges.rockphysics.fluidsub import avseth_fluidsub
from hypothesis import given
from hypothesis import strategies as st
from rockphypy import Fluid as Reference

from analysis.rockphysics.elastic import Elastic
from analysis.rockphysics.fluids import Fluid
from analysis.rockphysics.gassmann import Flag, saturated_bulk, substitute

BRINE, GAS = Fluid(2.8, 1.05), Fluid(0.07, 0.2)


def test_saturation_agrees_with_rockphypy():
    porosity, dry = np.array([0.1, 0.2, 0.3]), np.array([25.0, 14, 5])
    expected, _ = Reference.Gassmann(dry, dry, 36.6, 2.8, porosity)
    np.testing.assert_allclose(saturated_bulk(dry, 36.6, 2.8, porosity), expected, rtol=1e-12)


def test_substitution_agrees_with_bruges():
    rock = Elastic(np.array([3000.0, 4000]), np.array([1600.0, 2400]), np.array([2.2, 2.4]))
    porosity = np.array([0.28, 0.15])
    ours, flags = substitute(rock, porosity, 36.6, BRINE, GAS)
    theirs = avseth_fluidsub(
        rock.vp, rock.vs, 1e3 * rock.density, porosity, 1050, 200, 36.6e9, 2.8e9, 0.07e9
    )
    np.testing.assert_allclose([ours.vp, ours.vs, 1e3 * ours.density], theirs, rtol=1e-10)
    assert not flags.any()


@given(st.floats(0.02, 0.38), st.floats(1, 30), st.floats(1, 30))
def test_there_and_back_returns_the_rock(phi, dry, shear):
    porosity = np.array([phi])
    rock = Elastic.from_moduli(saturated_bulk(dry, 36.6, 2.8, porosity), shear, 2.65 - 1.6 * phi)
    gassy, _ = substitute(rock, porosity, 36.6, BRINE, GAS)
    back, _ = substitute(gassy, porosity, 36.6, GAS, BRINE)
    assert gassy.zp < rock.zp
    np.testing.assert_allclose([back.vp, back.vs, back.density], [rock.vp, rock.vs, rock.density])


def test_impossible_samples_are_flagged_with_their_cause_and_left_alone():
    bulk = np.array([15, 15, 15, 15, 6, 3, 45.0])
    porosity = np.array([0.25, 0, np.nan, 0.45, 0.25, 0.02, 0.1])
    rock = Elastic.from_moduli(bulk, 8.0, 2.3)
    new, flags = substitute(rock, porosity, 36.6, BRINE, GAS, critical_porosity=0.4)
    assert flags.tolist() == [
        Flag.SUBSTITUTED,
        Flag.NOT_RESERVOIR,
        Flag.MISSING_INPUT,
        Flag.POROSITY_ABOVE_CRITICAL,
        Flag.NEGATIVE_DRY_MODULUS,
        Flag.NEGATIVE_DRY_MODULUS,
        Flag.DRY_MODULUS_ABOVE_MINERAL,
    ]
    assert (new.vp == rock.vp).tolist() == [False] + [True] * 6
