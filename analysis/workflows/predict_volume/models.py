"""One pass of a prediction: choose attributes, then fit the four models on them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from analysis.learning import stepwise
from analysis.learning.kernel_regression import ProbabilisticNetwork, RadialBasisNetwork
from analysis.learning.network import Network
from analysis.learning.splits import Split, blind_split
from analysis.learning.stepwise import Regression, Single, Steps
from analysis.learning.validation import Model, cross_predict, predictor
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.workflows.predict_volume.parameters import PredictVolumeParameters

K = TypeVar("K")

MODEL_TITLES = {
    "linear": "Linear",
    "pnn": "Probabilistic (PNN)",
    "rbf": "Radial basis (RBF)",
    "mlp": "Multilayer (MLP)",
}
OPERATOR_LENGTHS = (1, 3, 5, 7, 9)
_TUNING_FOLDS = 4
# A longer operator, or a network, must cut the validation error by this share to be chosen.
_WORTHWHILE = 0.02
_SETTINGS: dict[str, list[Callable[[], Model]]] = {
    "pnn": [partial(ProbabilisticNetwork, width) for width in (0.15, 0.3, 0.6)],
    "rbf": [partial(RadialBasisNetwork, width) for width in (0.7, 1.4, 2.8)],
    "mlp": [partial(Network, hidden=6, epochs=20, patience=4, decay=0.1, most_samples=1500)],
}


@dataclass(frozen=True, eq=False)
class Fitted:
    """The networks take each attribute as the linear model's operator leaves it."""

    regression: Regression
    networks: Mapping[str, Model]
    spread: float
    model: str
    ranking: Sequence[Single]
    steps: Mapping[int, Steps]

    @property
    def attributes(self) -> list[str]:
        return [name for name, _ in self.regression.terms]

    def predict(
        self, lagged: Callable[[str, int], FloatArray], model: str | None = None
    ) -> FloatArray:
        """``lagged(name, n)`` gives an attribute as (..., n lags)."""
        parts = self.regression.contributions(lagged)
        network = self.networks.get(model or self.model)
        if network is None:
            return self.regression.predict(parts)
        values = network.predict(parts.reshape(-1, parts.shape[-1]) / self.spread)
        target = self.regression.target
        return np.asarray(np.clip(values, target.low, target.high).reshape(parts.shape[:-1]))


def fit(
    lagged: Mapping[str, FloatArray],
    target: FloatArray,
    wells: IntArray,
    samples: IntArray,
    params: PredictVolumeParameters,
    *,
    compare: bool = False,
    past_the_stop: bool = False,
) -> Fitted:
    """Every choice is made by hiding parts of these rows in turn, and sees no others.

    ``compare`` fits all four models even where one is asked for.
    """
    ranking = stepwise.rank({name: values[:, 0] for name, values in lagged.items()}, target)
    if not ranking:
        raise UserError(
            "Every attribute is constant at the wells. Check that their traces are live."
        )
    lengths = (params.operator_length,) if params.operator_length else OPERATOR_LENGTHS
    split = _split(wells, samples, 12)
    steps = stepwise.stepwise(
        lagged, target, ranking, split, lengths, params.max_attributes, past_the_stop
    )
    errors = {length: found.validation[found.count - 1] for length, found in steps.items()}
    regression = steps[_simplest(errors)].chosen
    parts = regression.contributions(lambda name, length: lagged[name][:, :length])
    spread = float(np.sqrt(parts.var(axis=0).sum())) or 1.0
    inputs, tuning = parts / spread, _split(wells, samples, _TUNING_FOLDS)

    def error(predicted: FloatArray) -> float:
        return float(np.sqrt(np.mean((predicted.clip(target.min(), target.max()) - target) ** 2)))

    def line(train: IntArray, test: IntArray) -> FloatArray:
        design = np.column_stack([np.ones(len(target)), inputs])
        weights = np.linalg.lstsq(
            design[train], regression.target.forward(target[train]), rcond=None
        )[0]
        return regression.target.back(design[test] @ weights)

    by_model, networks = {"linear": error(cross_predict(line, tuning))}, {}
    for name, settings in _SETTINGS.items():
        if compare or params.model in ("auto", name):
            tried = [0.0]
            if len(settings) > 1 or params.model == "auto":
                tried = [
                    error(cross_predict(predictor(make, inputs, target), tuning))
                    for make in settings
                ]
            by_model[name], networks[name] = min(tried), settings[int(np.argmin(tried))]()
            networks[name].fit(inputs, target)
    model = _simplest(by_model) if params.model == "auto" else params.model
    return Fitted(regression, networks, spread, model, ranking, steps)


def _split(wells: IntArray, samples: IntArray, most_folds: int) -> Split:
    blocks = min(4, max(2, len(samples) // 4))
    return blind_split(wells, samples, blocks=blocks, most_folds=most_folds)


def _simplest(errors: Mapping[K, float]) -> K:
    """The first choice whose error is near the lowest."""
    return next(
        key for key, error in errors.items() if error <= min(errors.values()) * (1 + _WORTHWHILE)
    )
