"""P-wave reflection against angle: exact, and in Fatti's linear form."""

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.rockphysics.elastic import Elastic

# An intercept smaller than this counts as near zero when naming an AVO class.
NEAR_ZERO = 0.02


def zoeppritz(upper: Elastic, lower: Elastic, angles_deg: FloatArray) -> FloatArray:
    """The real part of the exact plane-wave coefficient, shaped (angles, *interfaces).

    >>> shale, sand = (Elastic(*np.array(v)) for v in ([3e3, 1.5e3, 2.4], [2.8e3, 1.7e3, 2.2]))
    >>> zoeppritz(shale, sand, np.array([0.0, 30.0])).round(4)
    array([-0.0778, -0.1107])
    """
    theta = np.radians(angles_deg).reshape(-1, *[1] * np.ndim(upper.vp))
    p2 = (np.sin(theta) / upper.vp) ** 2
    with np.errstate(invalid="ignore"):
        # Vertical slownesses, which turn imaginary beyond a critical angle.
        qp1, qp2, qs1, qs2 = (
            np.sqrt(1 / v**2 - p2 + 0j) for v in (upper.vp, lower.vp, upper.vs, lower.vs)
        )
        d = 2 * (lower.density * lower.vs**2 - upper.density * upper.vs**2)
        b, c = lower.density - d * p2, upper.density + d * p2
        a = b - upper.density
        f, h = b * qs1 + c * qs2, a - d * qp2 * qs1
        numerator = (b * qp1 - c * qp2) * f - (a + d * qp1 * qs2) * h * p2
        return np.asarray(
            (numerator / ((b * qp1 + c * qp2) * f + (a - d * qp1 * qs2) * h * p2)).real
        )


def fatti_weights(angles_deg: FloatArray, vs_vp: float) -> FloatArray:
    """What multiplies the steps in ln Zp, ln Zs and ln density, shaped (angles, 3)."""
    theta = np.radians(angles_deg)
    tan2, shear = np.tan(theta) ** 2, vs_vp**2 * np.sin(theta) ** 2
    return np.stack([(1 + tan2) / 2, -4 * shear, 2 * shear - tan2 / 2], axis=-1)


def intercept_gradient(angles_deg: FloatArray, reflection: FloatArray) -> tuple[float, float]:
    """The line ``A + B sin^2`` through a reflection curve, up to 30 degrees."""
    near = angles_deg <= 30
    gradient, intercept = np.polyfit(np.sin(np.radians(angles_deg[near])) ** 2, reflection[near], 1)
    return float(intercept), float(gradient)


def avo_class(intercept: float, gradient: float) -> str:
    """The class of a reservoir top, I to IV; empty where the response fits none."""
    if gradient >= 0:
        return "IV" if intercept < -NEAR_ZERO else ""
    return "I" if intercept > NEAR_ZERO else "III" if intercept < -NEAR_ZERO else "II"
