"""Averaging noise out of a set of logs without blurring bed boundaries."""

import numpy as np

from analysis.model.arrays import FloatArray


def within_beds(
    depth_m: FloatArray, logs: FloatArray, sigmas: FloatArray, length_m: float
) -> FloatArray:
    """Running means of ``logs`` (depths, logs), wherever they vary no more than ``sigmas``.

    The averaging fades out as the mean of variance over sigma squared goes from 1 to 2. All logs
    get the same weight, so that they still describe one rock. Gaps stay gaps.
    """
    if length_m == 0:
        return logs
    known, scaled = np.isfinite(logs), np.nan_to_num(logs / sigmas)
    first = np.searchsorted(depth_m, depth_m - length_m / 2)
    last = np.searchsorted(depth_m, depth_m + length_m / 2, "right")
    running = np.pad(np.cumsum([known, scaled, scaled**2], axis=1), ((0, 0), (1, 0), (0, 0)))
    counts, sums, squares = running[:, last] - running[:, first]
    means = sums / counts.clip(1)
    variance = (squares - sums * means).sum(axis=1) / (counts - 1).clip(0).sum(axis=1).clip(1)
    weight = np.clip(2 - variance, 0, 1)[:, None]
    return np.asarray(logs + weight * (means - scaled) * sigmas)
