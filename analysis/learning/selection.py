"""Choosing among regression models by blind score, and trusting the winner as far as earned."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from analysis.learning.splits import Split, blind_split
from analysis.learning.validation import SOME_SKILL, Model, Predictor, cross_predict
from analysis.model.arrays import FloatArray, IntArray

INNER_FOLDS = 4
BLEND, MEAN = "blend", "mean"
# The best of several noisy scores is partly luck, so one model must beat the blend by this share.
SINGLE_MARGIN = 0.03


@dataclass(frozen=True)
class Choice:
    """Predict ``mean + weight (model - mean)``. A weight of 0 leaves the plain mean."""

    model: str
    weight: float = 1.0


@dataclass(eq=False)
class Contest:
    """Candidate models on one table of samples. Predictions are held within ``limits``."""

    makers: Mapping[str, Callable[[], Model]]
    inputs: FloatArray
    target: FloatArray
    wells: IntArray
    depth: FloatArray
    limits: tuple[float, float] = (-np.inf, np.inf)

    def __post_init__(self) -> None:
        self._known: dict[tuple[str, int], FloatArray] = {}

    def fit(self, choice: Choice, rows: IntArray) -> Callable[[FloatArray], FloatArray]:
        """A function from new inputs to predictions."""
        mean = self.target[rows].mean()
        if choice.model == MEAN:
            return lambda inputs: np.full(len(inputs), mean)
        models = [self.makers[name]() for name in self._members(choice.model)]
        for model in models:
            model.fit(self.inputs[rows], self.target[rows])

        def apply(inputs: FloatArray) -> FloatArray:
            raw = np.mean([np.clip(m.predict(inputs), *self.limits) for m in models], axis=0)
            return np.asarray(mean + choice.weight * (raw - mean))

        return apply

    def predictor(self, model: str) -> Predictor:
        """One candidate, or their ``BLEND``. Each is fitted once for each fold."""

        def predict(train: IntArray, test: IntArray) -> FloatArray:
            keys = [
                (name, hash((train.tobytes(), test.tobytes()))) for name in self._members(model)
            ]
            for key in keys:
                if key not in self._known:
                    self._known[key] = self.fit(Choice(key[0]), train)(self.inputs[test])
            return np.asarray(np.mean([self._known[key] for key in keys], axis=0))

        return predict

    def auto(self, train: IntArray, test: IntArray) -> FloatArray:
        """The predictor that chooses its model and weight from ``train`` alone."""
        choice, mean = self.choose(train), self.target[train].mean()
        raw = np.asarray(self.predictor(choice.model)(train, test))
        return np.asarray(mean + choice.weight * (raw - mean))

    def choose(self, rows: IntArray) -> Choice:
        """The candidate with the least blind error within these rows, after shrinking; the
        plain mean if none shows skill."""
        split = blind_split(
            self.wells[rows], self.depth[rows], blocks=INNER_FOLDS, most_folds=INNER_FOLDS
        )
        means = cross_predict(lambda a, b: np.full(b.size, self.target[rows[a]].mean()), split)
        wanted = self.target[rows] - means
        errors = {Choice(MEAN, 0.0): (1 - SOME_SKILL) * np.linalg.norm(wanted)}
        for name in (*self.makers, BLEND):
            offered = self._blind(name, rows, split) - means
            weight = _earned_weight(offered, wanted, split)
            margin = 1 if name == BLEND else 1 + SINGLE_MARGIN
            errors[Choice(name, weight)] = margin * np.linalg.norm(wanted - weight * offered)
        return min(errors, key=errors.__getitem__)

    def _blind(self, model: str, rows: IntArray, split: Split) -> FloatArray:
        predict = self.predictor(model)
        return cross_predict(lambda train, test: predict(rows[train], rows[test]), split)

    def _members(self, model: str) -> list[str]:
        return list(self.makers) if model == BLEND else [model]


def _earned_weight(offered: FloatArray, wanted: FloatArray, split: Split) -> float:
    """The least-squares weight, at its lowest as each fold is left out: one lucky well fails."""
    agreement = np.array([offered[fold.test] @ wanted[fold.test] for fold in split.folds])
    energy = np.array([offered[fold.test] @ offered[fold.test] for fold in split.folds])
    weights = (agreement.sum() - agreement) / np.maximum(energy.sum() - energy, 1e-300)
    return float(np.clip(weights.min(), 0, 1))
