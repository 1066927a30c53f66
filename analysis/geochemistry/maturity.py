"""Moving between Tmax, vitrinite reflectance and the level of organic metamorphism (LOM)."""

from typing import Literal

import numpy as np

from analysis.model.arrays import FloatArray

Kerogen = Literal["II", "III"]

# A common polynomial fit to the scale of Hood et al. (1975), good for Ro from 0.2 to 2.5 %.
_LOM_OF_RO = (0.0989, -2.1587, 12.392, -29.032, 32.53, -3.0338)
_RO_RANGE = (0.2, 2.5)

# Schematic: the share of its hydrogen index that each kerogen keeps as it matures.
_CHART_LOM = np.array([6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0])
_HYDROGEN_LEFT: dict[Kerogen, FloatArray] = {
    "II": np.array([1.0, 0.95, 0.86, 0.70, 0.46, 0.22, 0.09]),
    "III": np.array([1.0, 0.92, 0.81, 0.68, 0.53, 0.36, 0.20]),
}
IMMATURE_HI: dict[Kerogen, float] = {"II": 550.0, "III": 200.0}


def ro_from_tmax(tmax_c: FloatArray) -> FloatArray:
    """``0.018 Tmax - 7.16``, in %.

    >>> ro_from_tmax(np.array([445.0])).round(2)
    array([0.85])
    """
    return 0.018 * tmax_c - 7.16


def lom_from_ro(ro_percent: float) -> float:
    """LOM from vitrinite reflectance.

    >>> round(lom_from_ro(0.9), 1)
    10.4
    """
    return float(np.polyval(_LOM_OF_RO, np.clip(ro_percent, *_RO_RANGE)))


def chart_hi(lom: float, kerogen: Kerogen, immature_hi: float | None = None) -> float:
    """The hydrogen index along one LOM line of the S2-TOC chart."""
    left = np.interp(lom, _CHART_LOM, _HYDROGEN_LEFT[kerogen])
    return float(left * (immature_hi or IMMATURE_HI[kerogen]))


def lom_from_s2_toc(
    s2_mg_g: FloatArray, toc_wt: FloatArray, kerogen: Kerogen, immature_hi: float | None = None
) -> float:
    """The LOM line that the samples follow, from 6 to 12."""
    left = 100 * s2_mg_g.sum() / toc_wt.sum() / (immature_hi or IMMATURE_HI[kerogen])
    return float(np.interp(left, _HYDROGEN_LEFT[kerogen][::-1], _CHART_LOM[::-1]))
