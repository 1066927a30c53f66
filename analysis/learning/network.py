"""A network with one tanh layer, trained by Levenberg-Marquardt with early stopping."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from analysis.model.arrays import FloatArray, IntArray

FIRST_DAMPING = 1.0
DAMPING_STEP = 5.0
DAMPING_RANGE = (1e-9, 1e10)


@dataclass(eq=False)
class Network:
    """``y = w2 . tanh(W1 x + b1) + b2``, with inputs and target scaled to [-1, 1].

    Each epoch solves ``(J'J + mu I) step = J'e``, raising the damping ``mu`` until the error
    falls. ``watched_share`` of the rows are not fitted: training stops once their error has not
    improved for ``patience`` epochs, and the best weights are kept. ``decay`` penalises squared
    weights. At most ``most_samples`` rows are fitted, drawn at random.

    >>> x = np.linspace(-2, 2, 200)[:, None]
    >>> network = Network(hidden=5).fit(x, x[:, 0] ** 2)
    >>> network.predict(np.array([[1.5]])).round(2)
    array([2.25])
    """

    hidden: int = 20
    epochs: int = 100
    patience: int = 6
    watched_share: float = 0.15
    decay: float = 0.0
    most_samples: int = 3000
    seed: int = 0
    # RMSE in the target's unit, from epoch 0, for "training", "validation" and any "test" rows.
    history: dict[str, list[float]] = field(default_factory=dict, init=False)
    best_epoch: int = field(default=0, init=False)

    def fit(
        self,
        inputs: FloatArray,
        target: FloatArray,
        *,
        watched: IntArray | None = None,
        test: IntArray | None = None,
    ) -> Self:
        """Fit ``inputs`` (rows, features). ``watched`` rows replace the random ones that stop
        training; ``test`` rows only have their error recorded."""
        random = np.random.default_rng(self.seed)
        rows = random.permutation(len(target))
        if test is not None:
            rows = rows[~np.isin(rows, test)]
        self._input_scale = _centre_and_half_range(inputs[rows])
        self._target_scale = _centre_and_half_range(target[rows])
        if watched is None:
            watched = rows[: max(1, round(self.watched_share * rows.size))]
        parts = {"training": rows[~np.isin(rows, watched)], "validation": watched, "test": test}
        y = (target - self._target_scale[0]) / self._target_scale[1]
        data = {
            name: (self._design(inputs[kept]), y[kept])
            for name, part in parts.items()
            if part is not None
            for kept in [random.permutation(part)[: self.most_samples]]
        }
        self._train(data, random)
        return self

    def predict(self, inputs: FloatArray) -> FloatArray:
        centre, half_range = self._target_scale
        return self._forward(self._weights, self._design(inputs))[0] * half_range + centre

    def _train(
        self, data: dict[str, tuple[FloatArray, FloatArray]], random: np.random.Generator
    ) -> None:
        x, y = data["training"]
        first = random.normal(0, 1.5 / np.sqrt(x.shape[1]), x.shape[1] * self.hidden)
        weights = np.concatenate([first, random.normal(0, 0.01, self.hidden), [y.mean()]])
        damping = FIRST_DAMPING
        self.history = {name: [] for name in data}
        for epoch in range(self.epochs + 1):
            for name, (part_x, part_y) in data.items():
                error = np.sqrt(np.mean((self._forward(weights, part_x)[0] - part_y) ** 2))
                self.history[name].append(float(error * self._target_scale[1]))
            self.best_epoch = int(np.argmin(self.history["validation"]))
            if self.best_epoch == epoch:
                self._weights = weights
            if epoch - self.best_epoch >= self.patience or damping > DAMPING_RANGE[1]:
                return
            weights, damping = self._step(weights, damping, x, y)

    def _step(
        self, weights: FloatArray, damping: float, x: FloatArray, y: FloatArray
    ) -> tuple[FloatArray, float]:
        output, activity = self._forward(weights, x)
        slope = (1 - activity**2) * weights[-self.hidden - 1 : -1]
        by_first_layer = (x[:, :, None] * slope[:, None, :]).reshape(len(x), -1)
        jacobian = np.column_stack([by_first_layer, activity, np.ones(len(x))])
        curvature = jacobian.T @ jacobian
        gradient = jacobian.T @ (y - output) - self.decay * weights
        cost = np.sum((y - output) ** 2) + self.decay * weights @ weights
        while damping <= DAMPING_RANGE[1]:
            damped = curvature + (damping + self.decay) * np.eye(weights.size)
            trial = weights + np.linalg.solve(damped, gradient)
            if np.sum((y - self._forward(trial, x)[0]) ** 2) + self.decay * trial @ trial < cost:
                return trial, max(damping / DAMPING_STEP, DAMPING_RANGE[0])
            damping *= DAMPING_STEP
        return weights, damping

    def _design(self, inputs: FloatArray) -> FloatArray:
        centre, half_range = self._input_scale
        return np.column_stack([(inputs - centre) / half_range, np.ones(len(inputs))])

    def _forward(self, weights: FloatArray, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        activity = np.tanh(x @ weights[: -self.hidden - 1].reshape(-1, self.hidden))
        return activity @ weights[-self.hidden - 1 : -1] + weights[-1], activity


def _centre_and_half_range(values: FloatArray) -> tuple[FloatArray, FloatArray]:
    low, high = values.min(axis=0), values.max(axis=0)
    return (high + low) / 2, np.where(high > low, (high - low) / 2, 1.0)
