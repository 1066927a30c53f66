"""Cutting a long log down to what a screen can show."""

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.model.curve import GAP_STEPS

SCREEN_ROWS = 500


def _blocks(values: FloatArray, rows: int) -> FloatArray:
    size = -(-values.size // rows)
    return np.pad(values, (0, -values.size % size), constant_values=np.nan).reshape(-1, size)


def extremes(values: FloatArray, rows: int = SCREEN_ROWS) -> IntArray:
    """Indices of the least and greatest value in each screen row, so that spikes survive.

    A row with no data gives a NaN's index, so that gaps survive too.

    >>> extremes(np.array([1, 9, 2, 3, np.nan, np.nan, np.nan, np.nan]), rows=2).tolist()
    [0, 1, 4]
    """
    if values.size <= 2 * rows:
        return np.arange(values.size)
    size = -(-values.size // rows)
    whole = values.size // size * size
    found = [_extremes(values[:whole].reshape(-1, size))]
    if whole < values.size:
        found.append(whole + _extremes(values[None, whole:]))
    kept = np.sort(np.concatenate(found))
    return kept[np.diff(kept, prepend=-1) > 0]


def _extremes(blocks: FloatArray) -> IntArray:
    least, greatest = blocks.argmin(axis=1), blocks.argmax(axis=1)
    # A NaN wins both searches, so only the rows that hold one are searched again.
    holed = np.isnan(blocks[np.arange(len(blocks)), least])
    missing = np.isnan(blocks[holed])
    least[holed] = np.where(missing, np.inf, blocks[holed]).argmin(axis=1)
    greatest[holed] = np.where(missing, -np.inf, blocks[holed]).argmax(axis=1)
    starts = np.arange(len(blocks)) * blocks.shape[1]
    return np.concatenate([starts + least, starts + greatest])


def means(values: FloatArray, rows: int = SCREEN_ROWS) -> FloatArray:
    """The mean in each screen row, for fills."""
    if values.size <= 2 * rows:
        return values
    blocks = _blocks(values, 2 * rows)
    counts = np.isfinite(blocks).sum(axis=1)
    return np.asarray(np.nansum(blocks, axis=1) / np.where(counts > 0, counts, np.nan))


def with_gaps(depth: FloatArray, values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Put a NaN wherever the depths jump, so that no line is drawn across."""
    strides = np.diff(depth[:: max(1, depth.size // (4 * SCREEN_ROWS))])
    even = strides.size > 1 and strides.max() < 2 * strides.min()
    if even and depth[-1] - depth[0] < strides.sum() + 2 * strides.max():
        return depth, values  # No gap is as wide as a screen row.
    steps = np.diff(depth)
    if steps.size < 2 or steps.max() <= GAP_STEPS * steps.min():
        return depth, values
    # Runs may differ in sampling, so a step is compared with the steps next to it.
    beside = np.maximum(np.r_[steps[1], steps[:-1]], np.r_[steps[1:], steps[-2]])
    jumps = np.flatnonzero(steps > GAP_STEPS * np.maximum(beside, np.median(steps))) + 1
    # One NaN might be thinned away; a long gap is filled with enough of them to survive.
    count = 2 * -(-values.size // SCREEN_ROWS) + 2
    wide = steps[jumps - 1] > (depth[-1] - depth[0]) / SCREEN_ROWS
    at = np.repeat(jumps, np.where(wide, count, 1))
    return np.insert(depth, at, depth[at - 1]), np.insert(values, at, np.nan)
