"""Reading a volume along a surface, or between two."""

from typing import Literal

import numpy as np

from analysis.model.arrays import FloatArray

Statistic = Literal["mean", "rms", "minimum", "maximum"]


def along(traces: FloatArray, sample: FloatArray, nearest: bool = False) -> FloatArray:
    """Traces (..., samples) at one fractional sample each; NaN off the trace.

    Cubic (Catmull-Rom) interpolation keeps the height of peaks; ``nearest`` is for classes.

    >>> along(np.array([[0.0, 1, 4, 9]]), np.array([1.5])).tolist()
    [2.25]
    """
    last = traces.shape[-1] - 1
    inside = (sample >= -1e-6) & (sample <= last + 1e-6)
    position = np.where(inside, np.rint(sample) if nearest else sample, 0).clip(0, last)
    above = position.astype(int)
    t = position - above
    index = (above[..., None] + np.arange(-1, 3)).clip(0, last)
    a, b, c, d = np.moveaxis(np.take_along_axis(traces, index, -1).astype(float), -1, 0)
    cubic = b + t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))) / 2
    # Beside a masked sample there is no curve to fit, and the nearer value stands.
    return np.where(inside, np.where(np.isnan(cubic), np.where(t < 0.5, b, c), cubic), np.nan)


def between(
    traces: FloatArray, top: FloatArray, base: FloatArray, statistic: Statistic = "mean"
) -> FloatArray:
    """A statistic of each trace between two fractional samples; NaN where they cross or miss.

    A sample counts by the part of it that lies inside, so a map has no steps at sample boundaries.

    >>> between(np.array([[0.0, 2, 4, 6]]), np.array([0.5]), np.array([2.5])).tolist()
    [3.0]
    """
    index = np.arange(traces.shape[-1], dtype=np.float32)
    upper, lower = (np.asarray(side, np.float32)[..., None] for side in (top, base))
    weight = np.minimum(index + 0.5, lower) - np.maximum(index - 0.5, upper)
    counted = (weight > 0) & np.isfinite(traces)
    if statistic in ("minimum", "maximum"):
        sign = 1 if statistic == "maximum" else -1
        value = sign * np.where(counted, sign * traces, -np.inf).max(axis=-1)
    else:
        weight, values = np.where(counted, weight, 0), np.where(counted, traces, 0)
        values = values**2 if statistic == "rms" else values
        value = (weight * values).sum(axis=-1, dtype=float) / np.maximum(weight.sum(axis=-1), 1e-30)
        value = np.sqrt(value) if statistic == "rms" else value
    return np.where(counted.any(axis=-1), value, np.nan)
