"""Prediction intervals from the errors that a model made on data it never saw."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.learning.splits import Split
from analysis.learning.validation import cross_predict
from analysis.model.arrays import FloatArray, IntArray

SAMPLES_A_BAND = 60
MOST_BANDS = 5


@dataclass(frozen=True, eq=False)
class ErrorBands:
    """Quantiles of measured minus predicted, ``below`` and ``above``, at a few predicted levels."""

    levels: FloatArray
    below: FloatArray
    above: FloatArray

    @classmethod
    def fit(cls, measured: FloatArray, blind: FloatArray, share: float, by_level: bool) -> Self:
        """``by_level`` lets the width follow the predicted value; it needs a model with skill."""
        count = int(np.clip(blind.size // SAMPLES_A_BAND, 1, MOST_BANDS)) if by_level else 1
        bands = np.array_split(np.argsort(blind, kind="stable"), count)
        tails = [(1 - share) / 2, (1 + share) / 2]
        errors = [np.quantile((measured - blind)[rows], tails, method="weibull") for rows in bands]
        below, above = np.transpose(errors)
        levels = np.array([np.median(blind[rows]) for rows in bands])
        return cls(levels, np.minimum(below, 0), np.maximum(above, 0))

    def around(self, predicted: FloatArray) -> FloatArray:
        """The low and the high end for each prediction, as two columns."""
        ends = [np.interp(predicted, self.levels, end) for end in (self.below, self.above)]
        return predicted[:, None] + np.column_stack(ends)


def blind_intervals(
    measured: FloatArray, blind: FloatArray, split: Split, share: float, by_level: bool
) -> FloatArray:
    """Each fold's intervals, made from the errors of the other folds alone."""

    def predict(train: IntArray, test: IntArray) -> FloatArray:
        return ErrorBands.fit(measured[train], blind[train], share, by_level).around(blind[test])

    return cross_predict(predict, split)
