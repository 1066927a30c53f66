import numpy as np
import pytest
from bruges import reflection

from analysis.rockphysics import avo
from analysis.rockphysics.elastic import Elastic

ANGLES = np.arange(0.0, 61, 5)


@pytest.mark.parametrize("lower", [(2800, 1700, 2.2), (4500, 2400, 2.6)])
def test_zoeppritz_agrees_with_bruges_even_past_the_critical_angle(lower):
    upper = (3000, 1500, 2.4)
    ours = avo.zoeppritz(Elastic(*np.array(upper)), Elastic(*np.array(lower)), ANGLES)
    np.testing.assert_allclose(ours, reflection.zoeppritz(*upper, *lower, ANGLES).real, atol=1e-9)


def test_fatti_is_the_limit_of_small_contrasts():
    upper, lower = Elastic(*np.array([3000, 1500, 2.4])), Elastic(*np.array([3003, 1497, 2.403]))
    steps = np.log([lower.zp / upper.zp, lower.zs / upper.zs, lower.density / upper.density])
    linear = avo.fatti_weights(ANGLES, 0.5) @ steps
    np.testing.assert_allclose(linear, avo.zoeppritz(upper, lower, ANGLES), rtol=5e-3)


@pytest.mark.parametrize(
    ("intercept", "gradient", "name"),
    [(0.1, -0.3, "I"), (0.0, -0.2, "II"), (-0.1, -0.2, "III"), (-0.1, 0.1, "IV"), (0.1, 0.1, "")],
)
def test_a_planted_response_gets_its_class(intercept, gradient, name):
    curve = intercept + gradient * np.sin(np.radians(ANGLES)) ** 2
    assert avo.avo_class(*avo.intercept_gradient(ANGLES, curve)) == name
