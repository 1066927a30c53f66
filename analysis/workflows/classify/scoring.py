"""Validating the model, and the tables that explain its score."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from analysis.facies.diagnostics import rank_logs, transfer_matrix
from analysis.facies.models import MOST_ROWS, Recipe, decide, fit, search_widths
from analysis.facies.parzen import UNDECIDED, WIDTHS
from analysis.facies.samples import Samples
from analysis.learning.splits import Split, blind_split
from analysis.learning.validation import Validation, validate
from analysis.model.arrays import FloatArray, IntArray

UNDECIDED_NAME = "undecided"
# The well-to-well matrix shows the wells with the most labels, up to this many.
MOST_MATRIX_WELLS = 12


def cross_validate(
    recipe: Recipe, train: Samples, progress: Callable[[float], None]
) -> tuple[Validation, Split, FloatArray]:
    """The scores, the blind split, and each sample's probabilities while it was hidden."""
    split = blind_split(train.wells, train.depth_m, gap=train.gap_m)
    hidden = np.empty((len(train), recipe.class_count))

    def predict(rows: IntArray, test: IntArray) -> IntArray:
        # Each score is of a model tuned the way it is tested, as one who trusted it would tune.
        blind = any(test is fold.test for fold in split.folds)
        chances = fit(recipe, train.take(rows), shuffled=not blind).probabilities(train.take(test))
        if blind:
            hidden[test] = chances
        return decide(chances)

    checked = validate(
        predict,
        train.classes,
        split,
        "classification",
        # Training rows are thinned, so with many samples more folds would only repeat the fit.
        random_folds=2 if len(train) > 4 * MOST_ROWS[recipe.model] else 5,
        seed=recipe.seed,
        progress=progress,
    )
    return checked, split, hidden


def fold_warnings(train: Samples, split: Split, names: tuple[str, ...]) -> list[str]:
    lone = [
        f"{names[code]} ({fold.name})"
        for fold in split.folds
        for code in np.setdiff1d(train.classes[fold.test], train.classes[fold.train])
    ]
    if not lone:
        return []
    return [f"Found in one fold only, so never learnt there and counted wrong: {', '.join(lone)}."]


def confusion_table(checked: Validation, names: tuple[str, ...]) -> pd.DataFrame:
    """Blind predictions: a row for each label, a column for each predicted class."""
    counts = np.zeros((len(names), len(names) + 1), dtype=int)
    np.add.at(counts, (checked.measured, checked.predicted), 1)
    table = pd.DataFrame(counts, pd.Index(names), [*names, UNDECIDED_NAME])
    table = table if counts[:, UNDECIDED].any() else table.iloc[:, :-1]
    return table.reset_index(names="labelled as", allow_duplicates=True)


def class_table(confusion: pd.DataFrame, codes: tuple[int, ...]) -> pd.DataFrame:
    counts = confusion.iloc[:, 1:].to_numpy()
    right, actual = np.diag(counts), counts.sum(axis=1)
    called = counts.sum(axis=0)[: len(codes)]
    return pd.DataFrame(
        {
            "code": codes,
            "name": confusion.iloc[:, 0],
            "count": actual,
            "recall": right / np.where(actual > 0, actual, np.nan),
            "precision": right / np.where(called > 0, called, np.nan),
        }
    )


def ranking_table(train: Samples, inputs: list[str]) -> pd.DataFrame:
    rows = [(inputs[log.column], log.alone, log.together) for log in rank_logs(train)]
    return pd.DataFrame(rows, columns=["log", "alone", "together"])


def width_table(recipe: Recipe, train: Samples) -> pd.DataFrame:
    """The Parzen classifier's balanced accuracy against its width, whichever model is in use."""
    blind, random = (search_widths(recipe, train, shuffled) for shuffled in (False, True))
    return pd.DataFrame({"width": WIDTHS, "blind": blind, "random": random})


def transfer_table(
    recipe: Recipe, train: Samples, split: Split, progress: Callable[[float], None]
) -> pd.DataFrame:
    """Well to well, or block to block where there is one well."""
    if split.scheme == "wells":
        sizes = pd.Series(train.wells).value_counts(sort=False)
        largest = sizes.nlargest(MOST_MATRIX_WELLS).index
        parts = {name: train.take(train.wells == name) for name in sizes.index if name in largest}
    else:
        parts = {fold.name: train.take(fold.test) for fold in split.folds}
    matrix = transfer_matrix(recipe, list(parts.values()), progress)
    return pd.DataFrame(matrix, list(parts), list(parts)).reset_index(names="trained on")
