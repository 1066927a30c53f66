"""How close predictions come to measurements, for numbers and for classes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.model.arrays import IntArray

Scores = dict[str, float]


def regression_scores(measured: ArrayLike, predicted: ArrayLike) -> Scores:
    """``r``, ``rmse``, ``mae``, ``bias`` and ``r2`` over the ``count`` pairs with both values.

    A constant has an ``r`` of 0. ``r2`` is the share of variance explained and can be negative.

    >>> regression_scores([1, 2, 3], [2, 3, 4])["rmse"]
    1.0
    """
    truth, guess = (np.asarray(values, dtype=float).ravel() for values in (measured, predicted))
    both = np.isfinite(truth) & np.isfinite(guess)
    truth, guess = truth[both], guess[both]
    if truth.size == 0:
        return dict.fromkeys(("r", "rmse", "mae", "bias", "r2"), np.nan) | {"count": 0}
    error = guess - truth
    varied = np.ptp(truth) > 0 and np.ptp(guess) > 1e-12 * np.abs(guess).max()
    return {
        "r": float(np.corrcoef(truth, guess)[0, 1]) if varied else 0.0,
        "rmse": float(np.sqrt(np.mean(error**2))),
        "mae": float(np.abs(error).mean()),
        "bias": float(error.mean()),
        "r2": float(1 - np.mean(error**2) / truth.var()) if np.ptp(truth) > 0 else np.nan,
        "count": truth.size,
    }


def confusion(measured: ArrayLike, predicted: ArrayLike) -> tuple[NDArray[Any], IntArray]:
    """The sorted classes of both, and counts with a row for each measured class."""
    truth, guess = np.asarray(measured).ravel(), np.asarray(predicted).ravel()
    classes, codes = np.unique(np.concatenate([truth, guess]), return_inverse=True)
    pairs = codes[: truth.size] * classes.size + codes[truth.size :]
    return classes, np.bincount(pairs, minlength=classes.size**2).reshape(classes.size, -1)


def classification_scores(measured: ArrayLike, predicted: ArrayLike) -> Scores:
    """``accuracy``, and the mean recall and ``precision`` of the measured classes.

    A prediction that is no measured class, such as -1 for "undecided", counts as wrong.

    >>> classification_scores([0, 0, 0, 1], [0, 0, 0, 0])["balanced_accuracy"]
    0.5
    """
    _, counts = confusion(measured, predicted)
    right, actual, called = np.diag(counts), counts.sum(axis=1), counts.sum(axis=0)
    present = actual > 0
    return {
        "accuracy": float(right.sum() / counts.sum()),
        "balanced_accuracy": float(np.mean(right[present] / actual[present])),
        "precision": float(np.mean(right[present] / called[present].clip(1))),
        "count": int(counts.sum()),
    }
