"""TOC from the separation of resistivity and a porosity log, after Passey et al. (1990)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray

Form = Literal["sonic", "density", "neutron"]
POROSITY_LOGS: dict[Form, str] = {"sonic": "DT", "density": "RHOB", "neutron": "NPHI"}
# Resistivity decades for one unit of each porosity log.
DECADES_PER_UNIT: dict[Form, float] = {"sonic": 0.02, "density": -2.5, "neutron": 4.0}
CALIBRATION_END_LOM = 10.5
_LOM_INTERCEPT, _LOM_SLOPE = 2.297, 0.1688

BASELINE_BLOCK_M = 10.0
# Lean rock separates least, but the very lowest blocks are usually bad hole or wet sand.
LEAN_QUANTILE = 0.3
# Gamma ray above this comes from uranium, and says nothing more about grain size.
HOT_SHALE_API = 150.0


@dataclass(frozen=True)
class Baseline:
    """What resistivity and the porosity log read in lean, fine-grained rock."""

    resistivity_ohmm: float
    porosity_log: float


def delta_log_r(
    resistivity_ohmm: FloatArray, porosity_log: FloatArray, baseline: Baseline, form: Form = "sonic"
) -> FloatArray:
    """Separation of the two curves, in resistivity decades.

    ``log10(R / R_base) + 0.02 (DT - DT_base)``; the factor is -2.5 for density and 4 for neutron.
    NaN where either log is missing or resistivity is not positive.

    >>> delta_log_r(np.array([10.0]), np.array([64.5]), Baseline(5.0, 54.5)).round(3)
    array([0.501])
    """
    positive = np.where(resistivity_ohmm > 0, resistivity_ohmm, np.nan)
    shift = DECADES_PER_UNIT[form] * (porosity_log - baseline.porosity_log)
    return np.asarray(np.log10(positive / baseline.resistivity_ohmm) + shift)


def toc(separation: FloatArray, lom: float, background_wt: float = 0.0) -> FloatArray:
    """``max(ΔlogR, 0) 10^(2.297 - 0.1688 LOM) + background``, in wt%."""
    scale = float(10 ** (_LOM_INTERCEPT - _LOM_SLOPE * lom))
    return np.maximum(separation, 0) * scale + background_wt


def fit_lom(separation: FloatArray, lab_toc_wt: FloatArray, background_wt: float = 0.0) -> float:
    """The least-squares LOM; NaN if lab TOC does not rise with the separation."""
    positive = np.maximum(separation, 0)
    rise = float(positive @ (lab_toc_wt - background_wt))
    if rise <= 0:
        return np.nan
    return float(_LOM_INTERCEPT - np.log10(rise / (positive @ positive))) / _LOM_SLOPE


def fine_grained(gamma_api: FloatArray) -> BoolArray:
    """Where gamma ray is over halfway from clean rock to shale. Unknown counts as fine."""
    if np.isnan(gamma_api).all():
        return np.ones(gamma_api.shape, bool)
    clean, shale = np.nanpercentile(gamma_api, [5, 95])
    return ~(gamma_api < float(clean + max(clean, min(shale, HOT_SHALE_API))) / 2)


def propose_interval(
    depth_m: FloatArray, separation: FloatArray, usable: BoolArray
) -> tuple[float, float]:
    """A depth interval of lean rock. ``separation`` may be from any baseline.

    The usable samples are split into 10 m blocks, and the well-filled block at the lean quantile
    of separation is chosen.
    """
    usable = usable & np.isfinite(separation)
    depth_m, separation = depth_m[usable], separation[usable]
    _, starts, counts = np.unique(
        depth_m // BASELINE_BLOCK_M, return_index=True, return_counts=True
    )
    filled = counts >= 0.6 * np.quantile(counts, 0.9, method="lower")
    blocks = [slice(s, s + n) for s, n in zip(starts[filled], counts[filled], strict=True)]
    order = np.argsort(np.add.reduceat(separation, starts)[filled] / counts[filled])
    chosen = depth_m[blocks[order[int(LEAN_QUANTILE * (len(order) - 1))]]]
    return float(chosen[0]), float(chosen[-1])


def false_separation(
    resistivity_ohmm: FloatArray,
    slowness_us_ft: FloatArray,
    density_g_cm3: FloatArray,
    fine: BoolArray,
) -> dict[str, BoolArray]:
    """Rock that parts the curves with no organic matter: each depth gets one reason at most."""
    salt = ~fine & (np.abs(density_g_cm3 - 2.06) < 0.12) & (resistivity_ohmm > 200)
    salt &= ~(np.abs(slowness_us_ft - 67) > 6)
    tight = ~fine & ~salt & ((slowness_us_ft < 55) | (density_g_cm3 > 2.65))
    return {"reservoir": ~fine & ~salt & ~tight, "tight": tight, "salt": salt}
