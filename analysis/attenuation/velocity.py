"""Vertical times and velocities from first breaks."""

import numpy as np

from analysis.model.arrays import FloatArray


def vertical_time_s(time_s: FloatArray, depth_m: FloatArray, offset_m: FloatArray) -> FloatArray:
    """``t z / sqrt(z² + x²)``, for straight rays and depths below the source.

    >>> vertical_time_s(np.array([0.25]), np.array([400.0]), np.array([300.0]))
    array([0.2])
    """
    vertical: FloatArray = time_s * depth_m / np.hypot(depth_m, offset_m).clip(1e-9)
    return vertical


def interval_velocity_m_s(depth_m: FloatArray, time_s: FloatArray, levels: int = 3) -> FloatArray:
    """Depth over time across a run of levels about each one; NaN where time does not increase."""
    index = np.arange(len(depth_m))
    above, below = (index - levels // 2).clip(0), (index + levels // 2).clip(0, index[-1])
    step_s = time_s[below] - time_s[above]
    return np.asarray((depth_m[below] - depth_m[above]) / np.where(step_s > 0, step_s, np.nan))


def rms_velocity_m_s(depth_m: FloatArray, time_s: FloatArray) -> FloatArray:
    """``sqrt(sum(v² dt) / t)`` from the source down, taking one layer above the first level.

    >>> rms_velocity_m_s(np.array([1000.0, 3000.0]), np.array([0.5, 1.0])).round()
    array([2000., 3162.])
    """
    rising = rising_levels(time_s) & (time_s > 0)
    step_m, step_s = np.diff(depth_m[rising], prepend=0), np.diff(time_s[rising], prepend=0)
    velocity = np.full(len(depth_m), np.nan)
    velocity[rising] = np.sqrt(np.cumsum(step_m**2 / step_s) / time_s[rising])
    return velocity


def rising_levels(time_s: FloatArray) -> np.ndarray:
    """Which levels are later than every level above them."""
    return np.append(True, time_s[1:] > np.maximum.accumulate(time_s)[:-1])
