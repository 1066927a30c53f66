"""Telling the numbers that stand for a missing sample from real ones."""

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray

COMMON_NULLS = (-999.25, -999.0, -999.99, -999.9, -9999.0, -9999.25, -9999.99, -99999.0, -32767.0,
                -32768.0, -999999.0, 999.25)  # fmt: skip
HUGE = 1e29


def without_nulls(
    values: FloatArray, declared: float | None, is_depth: bool = False
) -> tuple[FloatArray, list[float]]:
    """Values with NaN for nulls, and the nulls found that the file had not declared.

    A usual null that was not declared, or any null among depths, is a real value if the column
    runs through it.

    >>> without_nulls(np.array([999.0, 999.25, 999.5]), 999.25, is_depth=True)[0].tolist()
    [999.0, 999.25, 999.5]
    >>> without_nulls(np.array([40.0, -9999.0]), -999.25)
    (array([40., nan]), [-9999.0])
    """
    size = np.abs(values)
    missing = size >= HUGE
    if declared is not None and not is_depth:
        missing |= values == declared
    undeclared = []
    suspects = values[(size > 998) & ~missing]
    for null in dict.fromkeys([*COMMON_NULLS, *([declared] if is_depth and declared else [])]):
        if (suspects == null).any() and (found := _nulls(values, null, is_depth, declared)).any():
            missing |= found
            undeclared += [] if null == declared else [null]
    return (np.where(missing, np.nan, values) if missing.any() else values), undeclared


def _nulls(values: FloatArray, null: float, is_depth: bool, declared: float | None) -> BoolArray:
    hits = values == null
    near = ~np.isin(values, (*COMMON_NULLS, null)) & (np.abs(values - null) < 0.02 * abs(null))
    if is_depth and null == declared:
        beside = np.pad(near, 1)
        return np.asarray(hits & ~beside[:-2] & ~beside[2:])
    real = near.sum() >= hits.sum() or (null > 0 and (is_depth or hits.sum() == 1))
    return np.asarray(hits & (not real))
