"""Two regressions on Gaussian kernels: the probabilistic network and the radial basis network."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from analysis.model.arrays import FloatArray, IntArray

_ROWS_AT_ONCE = 4096
_CLUSTERING_ROUNDS = 5


def _squared_distances(points: FloatArray, centres: FloatArray) -> FloatArray:
    distances = points @ (-2 * centres.T)
    distances += (centres**2).sum(axis=1)
    distances += (points**2).sum(axis=1, keepdims=True)
    return np.asarray(distances)


def _clusters(points: FloatArray, most: int) -> tuple[FloatArray, IntArray]:
    """At most this many k-means centres, and the centre of each point."""
    if len(points) <= most:
        return points, np.arange(len(points))
    centres = points[np.random.default_rng(0).choice(len(points), most, replace=False)]
    for _ in range(_CLUSTERING_ROUNDS):
        nearest = np.unique(
            _squared_distances(points, centres).argmin(axis=1), return_inverse=True
        )[1]
        totals = np.column_stack([np.bincount(nearest, column) for column in points.T])
        centres = (totals / np.bincount(nearest)[:, None]).astype(np.float32)
    return centres, nearest


@dataclass(eq=False)
class ProbabilisticNetwork:
    """``y = sum of y_i k_i / sum of k_i`` with ``k_i = exp(-|x - x_i|^2 / 2 width^2)``.

    Beyond ``most_centres`` samples, neighbours are pooled, so that a volume costs no more to
    predict with many wells than with few.

    >>> network = ProbabilisticNetwork(1.0).fit(np.array([[0.0], [2.0]]), np.array([10.0, 20.0]))
    >>> network.predict(np.array([[1.0]])).tolist()
    [15.0]
    """

    width: float
    most_centres: int = 200
    _centres: FloatArray = field(init=False, repr=False)
    _sums: FloatArray = field(init=False, repr=False)

    def fit(self, inputs: FloatArray, target: FloatArray) -> Self:
        self._centres, nearest = _clusters(
            (inputs / self.width).astype(np.float32), self.most_centres
        )
        sums = np.column_stack([np.bincount(nearest, target), np.bincount(nearest)])
        self._sums = sums.astype(np.float32)
        return self

    def predict(self, inputs: FloatArray) -> FloatArray:
        result = np.empty(len(inputs))
        for first in range(0, len(inputs), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            distances = _squared_distances(
                (inputs[rows] / self.width).astype(np.float32), self._centres
            )
            # Measured from the nearest centre, the weights cannot all underflow to zero.
            distances -= distances.min(axis=1, keepdims=True)
            total, weight = (np.exp(-0.5 * np.minimum(distances, 100)) @ self._sums).T
            result[rows] = total / weight
        return result


@dataclass(eq=False)
class RadialBasisNetwork:
    """``y = b + sum of w_j exp(-|x - c_j|^2 / 2 width^2)``: k-means centres, ridge weights."""

    width: float
    ridge: float = 1e-3
    most_centres: int = 40
    _centres: FloatArray = field(init=False, repr=False)
    _weights: FloatArray = field(init=False, repr=False)
    _bias: float = field(init=False, repr=False)

    def fit(self, inputs: FloatArray, target: FloatArray) -> Self:
        self._centres, _ = _clusters((inputs / self.width).astype(np.float32), self.most_centres)
        basis = self._basis(inputs).astype(float)
        centred = basis - basis.mean(axis=0)
        normal = centred.T @ centred + self.ridge * len(target) * np.eye(basis.shape[1])
        self._weights = np.linalg.solve(normal, centred.T @ target)
        self._bias = float(target.mean() - basis.mean(axis=0) @ self._weights)
        return self

    def predict(self, inputs: FloatArray) -> FloatArray:
        result = np.empty(len(inputs))
        for first in range(0, len(inputs), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            result[rows] = self._basis(inputs[rows]) @ self._weights + self._bias
        return result

    def _basis(self, inputs: FloatArray) -> FloatArray:
        distances = _squared_distances((inputs / self.width).astype(np.float32), self._centres)
        return np.exp(-0.5 * np.minimum(distances, 100))
