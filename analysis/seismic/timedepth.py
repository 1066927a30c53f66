"""Time against depth: checkshots, the integrated sonic, and the drift between them."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.units import SLOWNESS_TO_VELOCITY

WATER_M_S = 1480.0
REPLACEMENT_M_S = 1600.0
DRIFT_SMOOTHING_M = 150.0


@dataclass(frozen=True, eq=False)
class TimeDepth:
    """Two-way time against measured depth, both increasing. NaN outside its range."""

    md_m: FloatArray
    twt_s: FloatArray

    def time(self, md_m: FloatArray) -> FloatArray:
        return np.interp(md_m, self.md_m, self.twt_s, left=np.nan, right=np.nan)

    def depth(self, twt_s: FloatArray) -> FloatArray:
        return np.interp(twt_s, self.twt_s, self.md_m, left=np.nan, right=np.nan)


def consistent(twt_s: FloatArray) -> BoolArray:
    """The largest set of levels, given in depth order, whose times strictly increase.

    >>> consistent(np.array([0.1, 0.9, 0.3, 0.4])).tolist()
    [True, False, True, True]
    """
    if (np.diff(twt_s) > 0).all():
        return np.ones(len(twt_s), dtype=bool)
    # Patience sorting: ends[k] is the lowest time that ends an increasing run of k + 1 levels.
    ends = np.full(len(twt_s), np.inf)
    lengths = np.empty(len(twt_s), dtype=int)
    for level, time in enumerate(twt_s):
        lengths[level] = np.searchsorted(ends, time)
        ends[lengths[level]] = time
    keep = np.zeros(len(twt_s), dtype=bool)
    wanted = lengths.max()
    for level in range(len(twt_s) - 1, -1, -1):
        if lengths[level] == wanted:
            keep[level], wanted = True, wanted - 1
    return keep


def integrate_sonic(tvd_m: FloatArray, slowness_us_ft: FloatArray) -> FloatArray:
    """Two-way time from the first sample, by the trapezoid rule. Gaps are bridged linearly.

    >>> integrate_sonic(np.array([0.0, 304.8]), np.array([100.0, 100.0])).round(6).tolist()
    [0.0, 0.2]
    """
    known = np.isfinite(slowness_us_ft)
    slowness = np.interp(tvd_m, tvd_m[known], slowness_us_ft[known]) / SLOWNESS_TO_VELOCITY
    return np.asarray(np.r_[0.0, np.cumsum((slowness[1:] + slowness[:-1]) * np.diff(tvd_m))])


def overburden_time(
    tvdss_m: FloatArray, water_depth_m: float, water_m_s: float, replacement_m_s: float
) -> FloatArray:
    """Two-way time from the datum through water, then rock of the replacement velocity."""
    water = np.clip(tvdss_m, 0, max(water_depth_m, 0.0))
    return np.asarray(2 * (water / water_m_s + (tvdss_m - water) / replacement_m_s))


def smooth_drift(
    tvd_m: FloatArray,
    level_tvd_m: FloatArray,
    drift_s: FloatArray,
    smoothing_m: float = DRIFT_SMOOTHING_M,
) -> FloatArray:
    """Drift at every depth, from its values at checkshot levels.

    A smoothing spline that halves undulations ``smoothing_m`` long. Its slope has no steps, so the
    corrected sonic has no false reflectors. Beyond the levels the slope dies away.
    """
    from scipy.interpolate import CubicSpline

    if len(level_tvd_m) == 1:
        return np.full(len(tvd_m), drift_s[0])
    top, base = min(tvd_m[0], level_tvd_m[0]), max(tvd_m[-1], level_tvd_m[-1])
    count = int(np.clip(8 * (base - top) / smoothing_m, 8, 400))
    nodes, step = np.linspace(top, base, count, retstep=True)
    position = ((level_tvd_m - top) / step).clip(0, count - 1 - 1e-9)
    node, share = position.astype(int), position % 1
    weight = np.minimum(np.gradient(level_tvd_m), smoothing_m) / step
    normal, right = np.zeros((count, count)), np.zeros(count)
    corners = ((node, 1 - share), (node + 1, share))
    for row, row_share in corners:
        np.add.at(right, row, weight * row_share * drift_s)
        for column, column_share in corners:
            np.add.at(normal, (row, column), weight * row_share * column_share)
    length = smoothing_m / (2 * np.pi * step)
    bending = np.diff(np.eye(count), 2, axis=0) * length**2
    beyond = (nodes[1:] < level_tvd_m[0]) | (nodes[:-1] > level_tvd_m[-1])
    sloping = np.diff(np.eye(count), axis=0)[beyond] * length / 2
    fitted = np.linalg.solve(normal + bending.T @ bending + sloping.T @ sloping, right)
    return np.asarray(CubicSpline(nodes, fitted)(tvd_m))
