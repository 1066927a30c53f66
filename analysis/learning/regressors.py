"""The plain models that predict a number from a few logs."""

from collections.abc import Callable
from typing import Self

import numpy as np

from analysis.learning.network import Network
from analysis.learning.validation import Model
from analysis.model.arrays import FloatArray

TREES = 48
MOST_TREE_SAMPLES = 4000


class Linear:
    """Least squares on standardised inputs."""

    def fit(self, inputs: FloatArray, target: FloatArray) -> Self:
        self._centre, spread = inputs.mean(axis=0), inputs.std(axis=0)
        spread = np.where(np.ptp(inputs, axis=0) > 0, spread, np.inf)
        self._level = target.mean()
        scaled = (inputs - self._centre) / spread
        self.slopes = np.linalg.lstsq(scaled, target - self._level)[0] / spread
        return self

    def predict(self, inputs: FloatArray) -> FloatArray:
        return np.asarray((inputs - self._centre) @ self.slopes + self._level)


class Forest:
    """Extremely randomised trees, fitted to at most ``MOST_TREE_SAMPLES`` rows."""

    def __init__(self, seed: int = 0) -> None:
        self.seed = seed

    def fit(self, inputs: FloatArray, target: FloatArray) -> Self:
        from sklearn.ensemble import ExtraTreesRegressor

        rows = np.random.default_rng(self.seed).permutation(len(target))[:MOST_TREE_SAMPLES]
        self._trees = ExtraTreesRegressor(TREES, min_samples_leaf=3, random_state=self.seed)
        self._trees.fit(inputs[rows], target[rows])
        return self

    def predict(self, inputs: FloatArray) -> FloatArray:
        return np.asarray(self._trees.predict(inputs))


class WithinRange:
    """A model whose inputs and predictions are held to the ranges it was fitted on."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def fit(self, inputs: FloatArray, target: FloatArray) -> Self:
        self._range = inputs.min(axis=0), inputs.max(axis=0)
        self._limits = target.min(), target.max()
        self.model.fit(inputs, target)
        return self

    def predict(self, inputs: FloatArray) -> FloatArray:
        return np.asarray(self.model.predict(inputs.clip(*self._range))).clip(*self._limits)


def regressors(hidden: int = 20, seed: int = 0) -> dict[str, Callable[[], Model]]:
    """A maker for each model, simplest first."""
    return {
        "linear": Linear,
        "forest": lambda: Forest(seed),
        "network": lambda: WithinRange(Network(hidden, seed=seed)),
    }
