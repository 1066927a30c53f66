"""Rock-Eval indices, the classes of Peters and Cassa (1994), and quality flags."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import BoolArray, FloatArray

MIGRATED_S1_TOC = 1.5
LOW_S2_MG_G = 0.2
LOW_TOC_WT = 0.5
PLAUSIBLE_TMAX_C = (390.0, 610.0)
# A lab's HI may differ from 100 S2 / TOC by rounding: this share of it, or this much.
HI_TOLERANCE = (0.1, 10.0)


@dataclass(frozen=True)
class Scale:
    """Classes and the value from which each starts. A boundary belongs to the higher class."""

    names: tuple[str, ...]
    starts: tuple[float, ...]

    def classify(self, values: FloatArray) -> NDArray[np.str_]:
        """The class of each value, or ``""`` where it is missing or below the scale.

        >>> RICHNESS_BY_TOC.classify(np.array([0.49, 2.0, np.nan])).tolist()
        ['poor', 'very good', '']
        """
        # Rounding keeps 100 * 0.57 / 0.19 on its boundary.
        index = np.searchsorted(self.starts, np.round(values, 9), side="right")
        return np.array(["", *self.names])[np.where(np.isfinite(values), index, 0)]


RICHNESS = ("poor", "fair", "good", "very good", "excellent")
KEROGEN = ("IV", "III", "II/III", "II", "I")
PRODUCT = ("none", "gas", "oil and gas", "oil", "oil")
MATURITY = ("immature", "early", "peak", "late", "post-mature")

RICHNESS_BY_TOC = RICHNESS_BY_S1 = Scale(RICHNESS, (0, 0.5, 1, 2, 4))
RICHNESS_BY_S2 = Scale(RICHNESS, (0, 2.5, 5, 10, 20))
KEROGEN_BY_HI = Scale(KEROGEN, (0, 50, 200, 300, 600))
KEROGEN_BY_S2_S3 = Scale(KEROGEN, (0, 1, 5, 10, 15))
PRODUCT_BY_HI = Scale(PRODUCT, KEROGEN_BY_HI.starts)
MATURITY_BY_TMAX = Scale(MATURITY, (0, 435, 445, 450, 470))
MATURITY_BY_RO = Scale(MATURITY, (0.2, 0.6, 0.65, 0.9, 1.35))


def ratio(numerator: FloatArray, denominator: FloatArray) -> FloatArray:
    """NaN where the denominator is not positive."""
    return numerator / np.where(denominator > 0, denominator, np.nan)


def index(yield_mg_g: FloatArray, toc_wt: FloatArray) -> FloatArray:
    """``100 S / TOC``: the hydrogen index from S2, the oxygen index from S3."""
    return ratio(100 * yield_mg_g, toc_wt)


def production_index(s1_mg_g: FloatArray, s2_mg_g: FloatArray) -> FloatArray:
    return ratio(s1_mg_g, s1_mg_g + s2_mg_g)


def reliable_tmax(tmax_c: FloatArray, s2_mg_g: FloatArray) -> BoolArray:
    low, high = PLAUSIBLE_TMAX_C
    return (tmax_c >= low) & (tmax_c <= high) & ~(s2_mg_g < LOW_S2_MG_G)


def quality_flags(
    toc_wt: FloatArray,
    s1_mg_g: FloatArray,
    s2_mg_g: FloatArray,
    tmax_c: FloatArray,
    lab_hi: FloatArray,
) -> dict[str, BoolArray]:
    """Each reason to doubt a sample, with the samples it applies to."""
    hi = index(s2_mg_g, toc_wt)
    share, least = HI_TOLERANCE
    return {
        "low S2: Tmax unreliable": s2_mg_g < LOW_S2_MG_G,
        "low TOC: HI and OI unreliable": toc_wt < LOW_TOC_WT,
        "implausible Tmax": (tmax_c < PLAUSIBLE_TMAX_C[0]) | (tmax_c > PLAUSIBLE_TMAX_C[1]),
        "lab HI disagrees with S2 and TOC": np.abs(lab_hi - hi) > np.maximum(share * hi, least),
        "high S1: migrated oil or contamination": ratio(s1_mg_g, toc_wt) > MIGRATED_S1_TOC,
        "negative value": (toc_wt < 0) | (s1_mg_g < 0) | (s2_mg_g < 0),
    }
