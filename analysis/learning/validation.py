"""Scoring a model on data it never saw, beside a no-skill baseline.

A model is handed over as ``predict(train, test)``: fit on one set of row numbers and return
predictions for another. Whatever it scales, selects or tunes, it must do so from ``train`` alone.

>>> x = np.linspace(0, 1, 60)
>>> line = lambda train, test: np.polyval(np.polyfit(x[train], 2 * x[train], 1), x[test])
>>> checked = validate(line, 2 * x, blind_split(np.repeat(["A", "B", "C"], 20), x))
>>> checked.has_skill, round(checked.blind["r"], 3)
(True, 1.0)
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.learning.scores import Scores, classification_scores, regression_scores
from analysis.learning.splits import SCHEME_TITLES, Scheme, Split, blind_split, random_split
from analysis.model.arrays import IntArray
from analysis.model.errors import UserError

__all__ = [
    "Model",
    "Predictor",
    "Validation",
    "blind_split",
    "check_target",
    "cross_predict",
    "predictor",
    "validate",
]

Task = Literal["regression", "classification"]
Predictor = Callable[[IntArray, IntArray], ArrayLike]

FEWEST_SAMPLES = 20
# Skill is the share of the baseline's error that a model removes. Below the first it has none.
SOME_SKILL = 0.05
GOOD_SKILL = 0.20


class Model(Protocol):
    """What a scikit-learn estimator offers."""

    def fit(self, inputs: Any, target: Any, /) -> Any: ...

    def predict(self, inputs: Any, /) -> Any: ...


@dataclass(frozen=True, eq=False)
class Validation:
    """``predicted`` holds, for each row, the prediction of the model that never saw it.

    ``folds`` has each blind fold's ``name``, its scores, and the baseline's as ``baseline_...``.
    """

    task: Task
    scheme: Scheme
    measured: NDArray[Any]
    predicted: NDArray[Any]
    blind: Scores
    baseline: Scores
    folds: tuple[Mapping[str, Any], ...]
    random: Scores | None = None
    training: Scores | None = None
    random_predicted: NDArray[Any] | None = None
    baseline_name: str = "the mean"

    @property
    def skill(self) -> float:
        """The share of the baseline's RMSE, or balanced error rate, that the model removes."""
        if self.task == "regression":
            error, floor = self.blind["rmse"], self.baseline["rmse"]
        else:
            # Hiding a fold can push the majority guess below chance, which is no easier to beat.
            chance = 1 / np.unique(self.measured).size
            error = 1 - self.blind["balanced_accuracy"]
            floor = 1 - max(self.baseline["balanced_accuracy"], chance)
        return 1 - error / floor if floor > 0 else 0.0

    @property
    def has_skill(self) -> bool:
        return bool(self.skill >= SOME_SKILL)

    @property
    def verdict(self) -> str:
        """The result in words."""
        where, rival = SCHEME_TITLES[self.scheme], self.baseline_name
        if not self.has_skill:
            return (
                f"No skill: on {where} the model is not clearly better than {rival}. "
                "Do not rely on its predictions."
            )
        error = "error" if self.task == "regression" else "balanced error rate"
        gain = f"on {where} the {error} is {self.skill:.0%} below that of {rival}."
        words = f"Weak skill: {gain}" if self.skill < GOOD_SKILL else f"Skill shown: {gain}"
        if self.scheme == "blocks":
            words += " This does not show that it carries to another well."
        return words

    def summary(self) -> dict[str, Any]:
        """The keys that every workflow with a model reports, and that the score card shows."""
        optimistic = {"random": self.random, "training": self.training}
        return {
            "blind": self.blind,
            "baseline": self.baseline,
            **{name: scores for name, scores in optimistic.items() if scores},
            "scheme": self.scheme,
            "baseline_name": self.baseline_name,
            "skill": self.skill,
            "has_skill": self.has_skill,
            "verdict": self.verdict,
        }


def predictor(make: Callable[[], Model], inputs: ArrayLike, target: ArrayLike) -> Predictor:
    """Fit a new model in each fold. Put any scaling in the model, as a pipeline does."""
    x, y = np.asarray(inputs), np.asarray(target)

    def predict(train: IntArray, test: IntArray) -> ArrayLike:
        model = make()
        model.fit(x[train], y[train])
        return np.asarray(model.predict(x[test]))

    return predict


def cross_predict(
    predict: Predictor, split: Split, progress: Callable[[float], None] = lambda fraction: None
) -> NDArray[Any]:
    """Every row as predicted with its fold hidden. Predictions may have several columns."""
    parts = []
    for number, fold in enumerate(split.folds):
        progress(number / len(split.folds))
        parts.append(np.asarray(predict(fold.train, fold.test)))
    order = np.argsort(np.concatenate([fold.test for fold in split.folds]))
    return np.concatenate(parts)[order]


def check_target(target: ArrayLike, task: Task = "regression", name: str = "The target") -> None:
    """Refuse a target from which no honest score can come."""
    values = np.asarray(target)
    if values.size < FEWEST_SAMPLES:
        raise UserError(
            f"{name} has {values.size} usable samples; a model needs at least {FEWEST_SAMPLES}. "
            "Add wells, widen the depth range, or drop an input that is often missing."
        )
    if np.unique(values).size == 1:
        what = "is constant" if task == "regression" else "has only one class"
        raise UserError(
            f"{name} {what} in these samples, so there is nothing to learn. "
            "Choose other wells, depths or another target."
        )


def validate(
    predict: Predictor,
    target: ArrayLike,
    split: Split,
    task: Task = "regression",
    *,
    random_folds: int = 5,
    training: bool = False,
    baseline: Predictor | None = None,
    baseline_name: str | None = None,
    seed: int = 0,
    progress: Callable[[float], None] = lambda fraction: None,
) -> Validation:
    """Score a model on a blind split and, unless ``random_folds`` is 0, on a random one.

    The baseline is each fold's training mean or commonest class, unless another is given.
    ``training`` adds the score of a fit to all rows.
    """
    measured = np.asarray(target)
    check_target(measured, task)
    score = regression_scores if task == "regression" else classification_scores
    share = len(split.folds) / (len(split.folds) + random_folds)
    predicted = cross_predict(predict, split, lambda done: progress(done * share))
    plain = cross_predict(baseline or _no_skill(measured, task), split)
    baseline_scores = score(measured, plain)
    if baseline is None and task == "regression":
        # Means of the other folds run against the hidden one, which would show as a negative r.
        baseline_scores["r"] = 0.0
    shuffled = None
    if random_folds:
        dealt = random_split(measured.size, random_folds, seed)
        shuffled = cross_predict(predict, dealt, lambda done: progress(share + done * (1 - share)))
    every = np.arange(measured.size)
    return Validation(
        task,
        split.scheme,
        measured,
        predicted,
        blind=score(measured, predicted),
        baseline=baseline_scores,
        folds=tuple(
            {"name": fold.name, **score(measured[fold.test], predicted[fold.test])}
            | {f"baseline_{k}": v for k, v in score(measured[fold.test], plain[fold.test]).items()}
            for fold in split.folds
        ),
        random=None if shuffled is None else score(measured, shuffled),
        training=score(measured, predict(every, every)) if training else None,
        random_predicted=shuffled,
        baseline_name=baseline_name
        or ("the mean" if task == "regression" else "the commonest class"),
    )


def _no_skill(target: NDArray[Any], task: Task) -> Predictor:
    def predict(train: IntArray, test: IntArray) -> ArrayLike:
        if task == "regression":
            return np.full(test.size, target[train].mean())
        classes, counts = np.unique(target[train], return_counts=True)
        return classes[np.full(test.size, counts.argmax())]

    return predict
