"""Bad-hole flags from whichever of caliper, bit size and density correction a well has."""

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.petrophysics.lithology import bad_hole
from analysis.store.well import Well

# Without a bit size, gauge is the smallest usual caliper reading within this distance.
GAUGE_WINDOW_M = 100.0


def bad_hole_at(
    well: Well, depth_m: FloatArray, washout_in: float = 1.5, drho_limit: float = 0.15
) -> BoolArray:
    caliper, bit, correction = (
        curve.at(depth_m) if (curve := well.find(name)) else np.full(depth_m.shape, np.nan)
        for name in ("CALI", "BS", "DRHO")
    )
    unknown = np.isnan(bit) & np.isfinite(caliper)
    if unknown.any():
        bit = np.where(unknown, _gauge(depth_m, caliper), bit)
    return bad_hole(caliper, bit, correction, washout_in, drho_limit)


def _gauge(depth_m: FloatArray, caliper_in: FloatArray) -> FloatArray:
    block = (depth_m // GAUGE_WINDOW_M).astype(int)
    gauge = np.full(depth_m.shape, np.nan)
    for number in np.unique(block[np.isfinite(caliper_in)]):
        gauge[block == number] = np.nanpercentile(caliper_in[block == number], 25)
    return gauge
