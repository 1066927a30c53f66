"""Multi-attribute regression: rank single attributes, then add them one at a time.

After Hampson, Schuelke and Quirein (2001). Each attribute enters through a short convolutional
operator, so that samples above and below the target's have a say.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.learning.splits import Split
from analysis.model.arrays import BoolArray, FloatArray

# An operator of length n uses the first n of these sample offsets.
LAGS = np.array([0, -1, 1, -2, 2, -3, 3, -4, 4, -5])
# Neighbouring samples are nearly copies; this share of each one's variance steadies the weights.
_RIDGE = 3e-3
# A transform must cut the error by this share to be preferred to none.
_WORTHWHILE = 0.02
# An attribute this share of its training range beyond that range is extrapolation.
_BEYOND = 0.25


@dataclass(frozen=True)
class Transform:
    pattern: str
    forward: Callable[[FloatArray], FloatArray]
    back: Callable[[FloatArray], FloatArray]


TRANSFORMS = {
    "none": Transform("{}", np.positive, np.positive),
    "square": Transform("({})²", np.square, np.sqrt),
    "root": Transform("√({})", np.sqrt, np.square),
    "log": Transform("ln({})", np.log, np.exp),
    "reciprocal": Transform("1/({})", np.reciprocal, np.reciprocal),
}


@dataclass(frozen=True)
class Scaling:
    """A transform that is safe anywhere: values are first held to the range seen in training."""

    transform: str
    low: float
    high: float

    @classmethod
    def options(cls, values: FloatArray, invertible: bool = False) -> list["Scaling"]:
        """The transforms that these values allow."""
        low, high = float(values.min()), float(values.max())
        names = ["none", "square"] if low >= 0 or not invertible else ["none"]
        names += ["root"] * (low >= 0) + ["log", "reciprocal"] * (low > 1e-4 * high > 0)
        return [cls(name, low, high) for name in names]

    def forward(self, values: FloatArray) -> FloatArray:
        return TRANSFORMS[self.transform].forward(np.clip(values, self.low, self.high))

    def back(self, values: FloatArray) -> FloatArray:
        ends = np.sort(self.forward(np.array([self.low, self.high]))).tolist()
        return TRANSFORMS[self.transform].back(np.clip(values, ends[0], ends[1]))

    def beyond(self, values: FloatArray) -> BoolArray:
        margin = _BEYOND * (self.high - self.low)
        return ~((values >= self.low - margin) & (values <= self.high + margin))

    def label(self, name: str) -> str:
        return TRANSFORMS[self.transform].pattern.format(name)


@dataclass(frozen=True)
class Single:
    """One attribute's straight-line fit. ``rmse`` and ``r`` are in the target's own unit."""

    attribute: str
    scaling: Scaling
    target: Scaling
    rmse: float
    r: float


def rank(attributes: Mapping[str, FloatArray], target: FloatArray) -> list[Single]:
    """Every attribute under every pair of transforms, best first. Constant ones are left out."""
    options = [
        (name, scaling)
        for name, values in attributes.items()
        for scaling in Scaling.options(values)
        if np.ptp(scaling.forward(values)) > 0
    ]
    if not options:
        return []
    x = np.array([scaling.forward(attributes[name].astype(float)) for name, scaling in options])
    x = (x - x.mean(axis=1, keepdims=True)) / x.std(axis=1, keepdims=True)
    found = []
    for target_scaling in Scaling.options(target, invertible=True):
        y = target_scaling.forward(target)
        slope = x @ (y - y.mean()) / len(y)
        fitted = target_scaling.back(y.mean() + slope[:, None] * x)
        rmse = np.sqrt(((fitted - target) ** 2).mean(axis=1))
        r = slope / max(float(y.std()), 1e-300)
        found += [
            Single(name, scaling, target_scaling, float(error), float(strength))
            for (name, scaling), error, strength in zip(options, rmse, r, strict=True)
        ]

    def handicapped(single: Single) -> float:
        transforms = (single.scaling.transform != "none") + (single.target.transform != "none")
        return single.rmse * (1 + _WORTHWHILE * transforms)

    return sorted(found, key=handicapped)


def stop_count(validation_errors: Sequence[float]) -> int:
    """How many attributes to keep: all before the validation error first rises.

    >>> stop_count([5.921, 4.369, 3.580, 5.282, 5.936, 6.489, 3.520])
    3
    """
    rises = np.flatnonzero(np.diff(validation_errors) > 0)
    return int(rises[0]) + 1 if rises.size else len(validation_errors)


@dataclass(frozen=True, eq=False)
class Regression:
    """``back(intercept + sum over attributes and lags of weight x (forward(value) - centre))``."""

    terms: tuple[tuple[str, Scaling], ...]
    centres: FloatArray
    weights: FloatArray  # (terms, operator length)
    intercept: float
    target: Scaling

    @property
    def labels(self) -> list[str]:
        return [scaling.label(name) for name, scaling in self.terms]

    def contributions(self, lagged: Callable[[str, int], FloatArray]) -> FloatArray:
        """Each term's part of the sum: (..., terms). ``lagged(name, n)`` is (..., n lags)."""
        parts = []
        for (name, scaling), centre, weights in zip(
            self.terms, self.centres, self.weights, strict=True
        ):
            # A matrix product over so short an axis is several times slower.
            lags = np.moveaxis(lagged(name, len(weights)), -1, 0)
            pairs = zip(lags, weights, strict=True)
            parts.append(sum((scaling.forward(lag) - centre) * weight for lag, weight in pairs))
        return np.stack(parts, axis=-1)

    def predict(self, contributions: FloatArray) -> FloatArray:
        return self.target.back(self.intercept + contributions.sum(axis=-1))


@dataclass(frozen=True, eq=False)
class Steps:
    """The regression after each attribute is added, with one operator length."""

    regressions: Sequence[Regression]
    training: Sequence[float]
    validation: Sequence[float]

    @property
    def count(self) -> int:
        return stop_count(self.validation)

    @property
    def chosen(self) -> Regression:
        return self.regressions[self.count - 1]


def stepwise(
    lagged: Mapping[str, FloatArray],
    target: FloatArray,
    ranking: Sequence[Single],
    split: Split,
    lengths: Sequence[int],
    most: int,
    past_the_stop: bool = True,
) -> dict[int, Steps]:
    """For each operator length, add the attribute that most lowers the squared error.

    ``lagged`` holds each attribute as (rows, lags). The target takes the transform of the best
    single attribute, and each attribute its own best under that. The validation error hides each
    fold of ``split`` from the weights, but not from the choice of attributes.
    """
    scaling = ranking[0].target
    best = {s.attribute: s.scaling for s in reversed(ranking) if s.target == scaling}
    terms = list(best.items())
    x = np.stack(
        [own.forward(lagged[name][:, : max(lengths)].astype(float)) for name, own in terms], 1
    )
    centres, spreads = x[:, :, 0].mean(axis=0), x[:, :, 0].std(axis=0)
    x = (x - centres[:, None]) / spreads[:, None]
    y = scaling.forward(target)
    flat = np.column_stack([x.reshape(len(y), -1), y])
    flat -= flat.mean(axis=0)
    covariance = flat.T @ flat / len(y)
    found = {}
    for length in lengths:
        columns = np.r_[np.arange(x[0].size).reshape(x.shape[1:])[:, :length].ravel(), -1]
        order = _order(covariance[np.ix_(columns, columns)], length, min(most, len(terms)))
        design = np.column_stack([np.ones(len(y)), x[:, order, :length].reshape(len(y), -1)])
        whole = _normal(design, y)
        folds = [(_normal(design[f.train], y[f.train]), f.test) for f in split.folds]
        regressions, training, validation = [], [], list[float]()
        for count in range(1, len(order) + 1):
            size, used = 1 + count * length, order[:count]
            weights, hidden = _solve(whole, size), np.empty(len(y))
            for normal, test in folds:
                hidden[test] = design[test, :size] @ _solve(normal, size)
            operators = weights[1:].reshape(count, length) / spreads[used, None]
            kept = tuple(terms[term] for term in used)
            regressions.append(Regression(kept, centres[used], operators, weights[0], scaling))
            training.append(_rms(scaling.back(design[:, :size] @ weights) - target))
            validation.append(_rms(scaling.back(hidden) - target))
            if not past_the_stop and stop_count(validation) < count:
                break
        found[length] = Steps(regressions, training, validation)
    return found


def _order(covariance: FloatArray, length: int, count: int) -> list[int]:
    """Forward selection of blocks of columns. The target is the covariance's last column."""
    size = len(covariance) - 1
    left = covariance + np.diag(np.r_[np.full(size, _RIDGE), 0.0])
    blocks = np.arange(size).reshape(-1, length)
    free, order = list(range(len(blocks))), []
    for _ in range(count):
        own = left[blocks[free][:, :, None], blocks[free][:, None, :]]
        shared = left[blocks[free], -1]
        gains = (np.linalg.solve(own, shared[..., None])[..., 0] * shared).sum(axis=1)
        best = int(gains.argmax())
        rows = left[blocks[free[best]]]
        left -= rows.T @ np.linalg.solve(own[best], rows)
        order.append(free.pop(best))
    return order


def _normal(design: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
    ridge = np.r_[0.0, np.full(design.shape[1] - 1, _RIDGE * len(y))]
    return design.T @ design + np.diag(ridge), design.T @ y


def _solve(normal: tuple[FloatArray, FloatArray], size: int) -> FloatArray:
    return np.linalg.solve(normal[0][:size, :size], normal[1][:size])


def _rms(values: FloatArray) -> float:
    return float(np.sqrt(np.mean(values**2)))
