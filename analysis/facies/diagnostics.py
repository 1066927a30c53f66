"""Which logs tell the classes apart, and which wells can stand in for which."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from analysis.facies.models import Recipe, decide, fit
from analysis.facies.parzen import width_scores
from analysis.facies.samples import Samples, UnitScale
from analysis.learning.scores import classification_scores
from analysis.model.arrays import FloatArray

RANKING_WIDTHS = (0.03, 0.07, 0.15)
RANKING_ROWS = 1500
# With more logs than this the ranking takes fewer rows, so that its cost stays level.
RANKING_LOGS = 6
# The matrix takes two fits a well, so they are small and rough.
TRANSFER_ROWS = 1200
TRANSFER_ROUNDS = 12
STRETCHES = 20


@dataclass(frozen=True)
class RankedLog:
    """A log's balanced accuracy by itself, and together with those ranked above it."""

    column: int
    alone: float
    together: float


def rank_logs(samples: Samples) -> list[RankedLog]:
    """Add the log that most raises a Gaussian Parzen classifier's blind score, until none is left.

    The same folds pick each log and score it, so the scores rank the logs but are optimistic.
    """
    count = samples.logs.shape[1]
    some = samples.thinned(int(RANKING_ROWS * min(1, RANKING_LOGS / count)))
    scaled, folds = UnitScale.of(some.logs)(some.logs), some.folds()

    def score(columns: list[int]) -> float:
        return float(width_scores(scaled[:, columns], some.classes, folds, RANKING_WIDTHS).max())

    alone = trials = {column: score([column]) for column in range(count)}
    ranked: list[RankedLog] = []
    while trials:
        best = max(trials, key=trials.__getitem__)
        ranked.append(RankedLog(best, alone[best], trials[best]))
        chosen = [log.column for log in ranked]
        trials = {column: score([*chosen, column]) for column in trials if column != best}
    return ranked


def transfer_matrix(
    recipe: Recipe,
    parts: list[Samples],
    progress: Callable[[float], None] = lambda fraction: None,
) -> FloatArray:
    """Balanced accuracy of a model trained on one part (row) and tested on another (column).

    On the diagonal every other stretch of a part is predicted from the stretches between.
    """
    recipe = replace(recipe, rounds=TRANSFER_ROUNDS)
    tests = [part.thinned(TRANSFER_ROWS) for part in parts]
    matrix = np.full((len(parts), len(parts)), np.nan)
    for row, part in enumerate(parts):
        progress(row / len(parts))
        model = fit(recipe, part, most=TRANSFER_ROWS)
        for column, test in enumerate(tests):
            if column != row:
                matrix[row, column] = _balanced(test, model.probabilities(test))
        own = tests[row]
        if len(own) >= STRETCHES:
            odd = np.arange(len(own)) * STRETCHES // len(own) % 2 == 1
            hidden = own.take(odd)
            matrix[row, row] = _balanced(hidden, fit(recipe, own.take(~odd)).probabilities(hidden))
    return matrix


def _balanced(test: Samples, probabilities: FloatArray) -> float:
    return classification_scores(test.classes, decide(probabilities))["balanced_accuracy"]
