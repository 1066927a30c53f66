"""Labelled samples, and how to take a fair few of them."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.learning.splits import blind_split, random_split
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import UserError

# Thinning keeps a number of each class in proportion to its count to this power.
THINNING_POWER = 0.6
# Logs are scaled between these percentiles, so that one spike cannot flatten a log.
SCALE_PERCENTILES = (0.1, 99.9)


@dataclass(frozen=True, eq=False)
class Samples:
    """Rows in depth order within each well. ``classes`` are codes from 0, or -1 for no label.

    ``logs`` are the inputs as chosen, and ``features`` what the model reads: the same, or more.
    ``gap_m`` is kept out of training on each side of a hidden depth block.
    """

    wells: NDArray[Any]
    depth_m: FloatArray
    logs: FloatArray
    features: FloatArray
    classes: IntArray
    gap_m: float | None = None

    def __len__(self) -> int:
        return len(self.classes)

    def take(self, rows: NDArray[Any]) -> "Samples":
        arrays = (self.wells, self.depth_m, self.logs, self.features, self.classes)
        wells, depth_m, logs, features, classes = (array[rows] for array in arrays)
        return Samples(wells, depth_m, logs, features, classes, self.gap_m)

    def thinned(self, most: int, seed: int = 0) -> "Samples":
        """At most about ``most`` rows, evenly spaced within each class. Common classes give up
        more of theirs than rare ones."""
        if len(self) <= most:
            return self
        codes, counts = np.unique(self.classes, return_counts=True)
        wanted = np.ceil(most * counts**THINNING_POWER / np.sum(counts**THINNING_POWER))
        random = np.random.default_rng(seed)
        rows = []
        for code, count, kept in zip(codes, counts, np.minimum(wanted, counts), strict=True):
            places = (np.arange(kept) + random.random()) * count / kept
            rows.append(np.flatnonzero(self.classes == code)[places.astype(int)])
        return self.take(np.sort(np.concatenate(rows)))

    def folds(self, shuffled: bool = False) -> list[tuple[IntArray, IntArray]]:
        """Training and test rows: blind, unless ``shuffled`` or too few for depth blocks."""
        split = random_split(len(self))
        if not shuffled:
            with suppress(UserError):
                split = blind_split(self.wells, self.depth_m, gap=self.gap_m)
        return [(fold.train, fold.test) for fold in split.folds if fold.train.size]


@dataclass(frozen=True, eq=False)
class UnitScale:
    """Maps the range of each column of the training rows to [0, 1]."""

    low: FloatArray
    span: FloatArray

    @classmethod
    def of(cls, values: FloatArray) -> "UnitScale":
        filled = np.where(np.isfinite(values).any(axis=0), values, 0.0)
        low, high = np.nanpercentile(filled, SCALE_PERCENTILES, axis=0)
        return cls(low, np.where(high > low, high - low, 1.0))

    def __call__(self, values: FloatArray) -> FloatArray:
        return (values - self.low) / self.span
