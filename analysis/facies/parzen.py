"""Parzen window densities, and the Bayes classifier built on them."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.distance import cdist
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from analysis.facies.gaps import shared_columns
from analysis.learning.scores import classification_scores
from analysis.model.arrays import BoolArray, FloatArray, IntArray

Kernel = Literal["gaussian", "cube"]
Priors = Literal["equal", "observed"]

UNDECIDED = -1
WIDTHS: tuple[float, ...] = tuple(np.geomspace(0.003, 0.3, 13).tolist())
# Distances are worked on in pieces of this many, which stay in the processor's cache.
PAIRS_AT_ONCE = 250_000
# Terms this far below a sum's largest, in logarithm, add nothing, and underflow is slow.
NEGLIGIBLE = -50.0


def log_density(
    train: FloatArray, test: FloatArray, widths: Sequence[float], kernel: Kernel = "gaussian"
) -> FloatArray:
    """``log(sum K((x - x_i) / h) / (n h^d))`` with a row for each width and a column for each x.

    Distances are computed once for all widths.

    >>> vuggy = np.array([[0.1], [0.2], [0.3]])
    >>> np.exp(log_density(vuggy, np.array([[0.2]]), [0.25], "cube")).round(9).tolist()
    [[4.0]]
    """
    count, dimensions = train.shape
    sums = np.empty((len(widths), len(test)))
    for rows in _pieces(len(test), count):
        if kernel == "cube":
            reach = cdist(test[rows], train, "chebyshev")
            with np.errstate(divide="ignore"):
                # The margin keeps a point on the face of the cube inside it despite rounding.
                sums[:, rows] = np.log([(reach <= h / 2 + 1e-12).sum(axis=1) for h in widths])
            continue
        squared = cdist(test[rows], train, "sqeuclidean")
        nearest = squared.min(axis=1)
        beyond = (squared - nearest[:, None]).astype(np.float32)
        terms = np.empty_like(beyond)
        for number, width in enumerate(widths):
            scale = -0.5 / width**2
            np.maximum(np.multiply(beyond, scale, out=terms), NEGLIGIBLE, out=terms)
            sums[number, rows] = scale * nearest + np.log(np.exp(terms, out=terms).sum(axis=1))
    side = np.asarray(widths) * (np.sqrt(2 * np.pi) if kernel == "gaussian" else 1.0)
    densities: FloatArray = sums - (np.log(count) + dimensions * np.log(side))[:, None]
    return densities


def _pieces(rows: int, columns: int) -> Iterator[slice]:
    step = max(PAIRS_AT_ONCE // columns, 1)
    return (slice(start, start + step) for start in range(0, rows, step))


class ParzenClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Bayes' rule on a Parzen density for each class. Scale the inputs first.

    A sample with missing inputs is judged by the marginal densities of those it has.
    ``priors`` may also be a weight for each class, in sorted order. Where every density is zero,
    as in an empty cube, the posterior is the prior and ``decided`` is false.

    >>> x = np.array([[0.1], [0.2], [0.3], [0.25], [0.7], [0.8], [0.9]])
    >>> model = ParzenClassifier(0.25, "cube").fit(x, ["vuggy"] * 3 + ["other"] * 4)
    >>> model.predict_proba([[0.2]]).round(9).tolist()
    [[0.2, 0.8]]
    """

    def __init__(
        self, width: float = 0.1, kernel: Kernel = "gaussian", priors: Priors | ArrayLike = "equal"
    ) -> None:
        self.width = width
        self.kernel = kernel
        self.priors = priors

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        if not self.width > 0:
            raise ValueError(f"The width must be positive, not {self.width}.")
        if self.kernel not in ("gaussian", "cube"):
            raise ValueError(f"The kernel must be gaussian or cube, not {self.kernel}.")
        inputs, labels = validate_data(self, X, y, dtype=float, ensure_all_finite="allow-nan")
        check_classification_targets(labels)
        self.inputs_ = inputs
        self.classes_, self.codes_, counts = np.unique(
            labels, return_inverse=True, return_counts=True
        )
        named = {"equal": np.ones(counts.size), "observed": counts}
        weights = named.get(self.priors) if isinstance(self.priors, str) else self.priors
        if weights is None or np.shape(weights) != counts.shape:
            raise ValueError("The priors must be equal, observed, or one weight for each class.")
        self.priors_ = np.asarray(weights, dtype=float) / np.sum(np.asarray(weights))
        return self

    def log_densities(self, X: ArrayLike, widths: Sequence[float] | None = None) -> FloatArray:
        """``log p(x | class)``, shaped (width, sample, class); by default at the one set width."""
        check_is_fitted(self)
        test = validate_data(self, X, reset=False, dtype=float, ensure_all_finite="allow-nan")
        widths = [self.width] if widths is None else widths
        densities = np.full((len(widths), len(test), self.classes_.size), -np.inf)
        for rows, columns, usable in shared_columns(self.inputs_, test):
            for code in np.unique(self.codes_[usable]):
                train = self.inputs_[usable & (self.codes_ == code)][:, columns]
                densities[:, rows, code] = log_density(
                    train, test[rows][:, columns], widths, self.kernel
                )
        return densities

    def posterior(self, X: ArrayLike) -> tuple[FloatArray, BoolArray]:
        """Each class's probability, and whether any density was above zero."""
        joint = self.log_densities(X)[0] + np.log(self.priors_)
        decided = np.isfinite(joint).any(axis=1)
        joint[~decided] = np.log(self.priors_)
        odds = np.exp(joint - joint.max(axis=1, keepdims=True))
        return odds / odds.sum(axis=1, keepdims=True), decided

    def predict_proba(self, X: ArrayLike) -> FloatArray:
        return self.posterior(X)[0]

    def decided(self, X: ArrayLike) -> BoolArray:
        return self.posterior(X)[1]

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        best = self.predict_proba(X).argmax(axis=1)
        return np.asarray(self.classes_[best])


def width_scores(
    inputs: FloatArray,
    classes: IntArray,
    folds: Sequence[tuple[IntArray, IntArray]],
    widths: Sequence[float] = WIDTHS,
    kernel: Kernel = "gaussian",
    priors: Priors | FloatArray = "equal",
) -> FloatArray:
    """Balanced accuracy at each width over the test rows of ``folds``; undecided counts as wrong.

    ``classes`` are codes from 0, which index ``priors`` where those are weights.
    """
    measured, predicted = [], []
    for train, test in folds:
        weights = priors if isinstance(priors, str) else priors[np.unique(classes[train])]
        model = ParzenClassifier(1.0, kernel, weights).fit(inputs[train], classes[train])
        joint = model.log_densities(inputs[test], widths) + np.log(model.priors_)
        best = model.classes_[joint.argmax(axis=2)]
        predicted.append(np.where(np.isfinite(joint).any(axis=2), best, UNDECIDED))
        measured.append(classes[test])
    truth = np.concatenate(measured)
    return np.array(
        [classification_scores(truth, row)["balanced_accuracy"] for row in np.hstack(predicted)]
    )
