"""Comparing samples by the inputs they have, for models that need every input."""

from collections.abc import Iterator

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray

# Inputs are used together only if at least this share of the training rows has them all.
FEWEST_USABLE = 0.05


def shared_columns(
    train: FloatArray, test: FloatArray
) -> Iterator[tuple[IntArray, BoolArray, BoolArray]]:
    """For each pattern of missing inputs: its test rows, the columns to compare, and the training
    rows that have those columns. Rows with nothing to compare are passed over."""
    known = np.isfinite(train)
    present = np.isfinite(test)
    if present.all():
        patterns, pattern_of = present[:1], np.zeros(len(test), dtype=int)
    else:
        patterns, pattern_of = np.unique(present, axis=0, return_inverse=True)
    coverage = known.mean(axis=0)
    for number, pattern in enumerate(patterns):
        columns = pattern.copy()
        while known[:, columns].all(axis=1).mean() < FEWEST_USABLE:
            columns[np.where(columns, coverage, np.inf).argmin()] = False
        if columns.any():
            usable = np.asarray(known[:, columns].all(axis=1))
            yield np.flatnonzero(pattern_of == number), columns, usable
