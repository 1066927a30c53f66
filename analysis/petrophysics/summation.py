"""Net thickness and averages over a zone."""

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.curve import GAP_STEPS
from analysis.petrophysics.interpretation import Logs

AVERAGED = ("VSH", "PHIT", "PHIE", "SW")


def sample_thickness(depth_m: FloatArray) -> FloatArray:
    """Half the way to each neighbour. A gap counts as one usual step.

    >>> sample_thickness(np.array([0.0, 1, 2, 50, 52])).tolist()
    [1.25, 1.0, 1.25, 1.75, 1.75]
    """
    steps = np.diff(depth_m)
    usual = float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0
    steps = np.concatenate([[usual], np.where(steps > GAP_STEPS * usual, usual, steps), [usual]])
    return (steps[:-1] + steps[1:]) / 2


def summarise(curves: Logs, thickness_m: FloatArray) -> dict[str, float]:
    """Gross is the thickness that has a porosity. Means are weighted by thickness, and the net
    mean of saturation by pore volume. Pay is NaN where there is no saturation at all."""
    known, net, pay = (curves["NET"] >= level for level in (0, 1, 2))
    gross_m, net_m = float(thickness_m[known].sum()), float(thickness_m[net].sum())
    saturated = np.isfinite(curves["SW"]).any()
    row = {
        "gross_m": gross_m,
        "net_m": net_m,
        "net_to_gross": net_m / gross_m if gross_m else np.nan,
        "pay_m": float(thickness_m[pay].sum()) if saturated else np.nan,
        "hydrocarbon_column_m": float(thickness_m[pay] @ curves["BVH"][pay])
        if saturated
        else np.nan,
    }
    pore_volume = thickness_m * (curves["BVW"] + curves["BVH"])
    for name in AVERAGED:
        values, weights = curves[name], pore_volume if name == "SW" else thickness_m
        row |= {
            f"{name}_min": float(np.fmin.reduce(values)),
            f"{name}_mean": _mean(values, thickness_m),
            f"{name}_max": float(np.fmax.reduce(values)),
            f"{name}_net": _mean(values[net], weights[net]),
        }
    return row


def _mean(values: FloatArray, weights: FloatArray) -> float:
    known = np.isfinite(values) & (weights > 0)
    return float(np.average(values[known], weights=weights[known])) if known.any() else np.nan
