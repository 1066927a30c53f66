"""The classifiers on offer, each fitted, scaled and tuned from its training rows alone."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.spatial import KDTree
from sklearn.ensemble import (
    ExtraTreesClassifier,
    HistGradientBoostingClassifier,
    RandomForestClassifier,
)

from analysis.facies.gaps import shared_columns
from analysis.facies.parzen import UNDECIDED, WIDTHS, Kernel, ParzenClassifier, width_scores
from analysis.facies.samples import Samples, UnitScale
from analysis.facies.windows import DepthWindows
from analysis.learning.validation import SOME_SKILL
from analysis.model.arrays import FloatArray, IntArray

Model = Literal["auto", "parzen", "neighbours", "forest"]
Priors = Literal["equal", "tempered", "observed"]
# A class's prior is in proportion to its count to this power.
PRIOR_POWERS: dict[Priors, float] = {"equal": 0.0, "tempered": 2 / 3, "observed": 1.0}
# Neighbouring samples are near copies, so more rows than these cost time and add little.
MOST_ROWS: dict[Model, int] = {"auto": 12_000, "parzen": 6000, "neighbours": 12_000, "forest": 8000}
WIDTH_SEARCH_ROWS = 2500
SAME_SCORE = 0.002
# ``auto`` averages its probabilities along depth over about a logging tool's resolution.
SMOOTHING_M = 0.3
# Boosting's learning rate times its rounds.
BOOSTING_STRIDE = 4.8

Scorer = Callable[[FloatArray], FloatArray]


@dataclass(frozen=True)
class Recipe:
    """A model and its settings. With no ``width``, Parzen searches for one.

    ``rounds`` sets the effort of the tree models.
    """

    model: Model
    class_count: int
    priors: Priors = "equal"
    kernel: Kernel = "gaussian"
    width: float | None = None
    neighbours: int = 15
    seed: int = 0
    rounds: int = 40

    def prior_weights(self, train: Samples) -> FloatArray:
        counts = np.bincount(train.classes, minlength=self.class_count)
        return np.where(counts > 0, counts ** PRIOR_POWERS[self.priors], 0.0)


@dataclass(frozen=True, eq=False)
class Fitted:
    """``score`` gives a weight to each of ``classes``: all zero where it cannot decide."""

    recipe: Recipe
    classes: IntArray
    score: Scorer
    width: float | None

    def probabilities(self, test: Samples) -> FloatArray:
        """A column for every class, zero for those not seen in training. NaN where undecided."""
        weights = np.zeros((len(test), self.recipe.class_count))
        weights[:, self.classes] = self.score(test.features)
        total = weights.sum(axis=1, keepdims=True)
        chances: FloatArray = weights / np.where(total > 0, total, np.nan)
        if self.recipe.model == "auto":
            for well in np.unique(test.wells):
                rows = test.wells == well
                chances[rows] = DepthWindows(test.depth_m[rows]).mean(chances[rows], SMOOTHING_M)
        return chances


def decide(probabilities: FloatArray) -> IntArray:
    return np.where(np.isfinite(probabilities[:, 0]), probabilities.argmax(axis=1), UNDECIDED)


def fit(recipe: Recipe, train: Samples, shuffled: bool = False, most: int | None = None) -> Fitted:
    """Fit on at most ``most`` rows. ``shuffled`` tunes on a random split, not a blind one."""
    some = train.thinned(most or MOST_ROWS[recipe.model], recipe.seed)
    classes, codes, counts = np.unique(some.classes, return_inverse=True, return_counts=True)
    priors = recipe.prior_weights(train)[classes]
    if classes.size == 1:
        return Fitted(recipe, classes, lambda features: np.ones((len(features), 1)), recipe.width)
    if recipe.model == "parzen":
        width = recipe.width or best_width(search_widths(recipe, train, shuffled), classes.size)
        return Fitted(recipe, classes, _parzen(recipe, some.features, codes, priors, width), width)
    make = _neighbours if recipe.model == "neighbours" else _trees
    score = make(recipe, some.features, codes)
    # These models take the shares of their training rows as priors; put the wanted ones instead.
    return Fitted(recipe, classes, lambda features: score(features) * priors / counts, None)


def search_widths(recipe: Recipe, train: Samples, shuffled: bool = False) -> FloatArray:
    """The cross-validated balanced accuracy of the Parzen classifier at each of ``WIDTHS``."""
    some = train.thinned(WIDTH_SEARCH_ROWS, recipe.seed)
    scaled = UnitScale.of(some.logs)(some.logs)
    priors = recipe.prior_weights(train)
    return width_scores(scaled, some.classes, some.folds(shuffled), WIDTHS, recipe.kernel, priors)


def best_width(scores: FloatArray, class_count: int) -> float:
    """The widest window that scores about as well as any, or the widest of all if none shows
    skill: without evidence for detail, the smoothest model is the safest."""
    if 1 - scores.max() > (1 - SOME_SKILL) * (1 - 1 / class_count):
        return WIDTHS[-1]
    return WIDTHS[int(np.flatnonzero(scores >= scores.max() - SAME_SCORE)[-1])]


def _parzen(
    recipe: Recipe, train: FloatArray, codes: IntArray, priors: FloatArray, width: float
) -> Scorer:
    scale = UnitScale.of(train)
    model = ParzenClassifier(width, recipe.kernel, priors).fit(scale(train), codes)

    def score(features: FloatArray) -> FloatArray:
        posterior, decided = model.posterior(scale(features))
        return posterior * decided[:, None]

    return score


def _neighbours(recipe: Recipe, train: FloatArray, codes: IntArray) -> Scorer:
    scale = UnitScale.of(train)
    known, votes = scale(train), np.eye(codes.max() + 1)[codes]

    def score(features: FloatArray) -> FloatArray:
        test, counted = scale(features), np.zeros((len(features), votes.shape[1]))
        for rows, columns, usable in shared_columns(known, test):
            ranks = np.arange(min(recipe.neighbours, usable.sum())) + 1
            nearest = KDTree(known[usable][:, columns]).query(test[rows][:, columns], ranks)[1]
            counted[rows] = votes[usable][nearest].sum(axis=1)
        return counted

    return score


def _trees(recipe: Recipe, train: FloatArray, codes: IntArray) -> Scorer:
    logged = np.isfinite(train).any(axis=0)
    rounds, seed = recipe.rounds, recipe.seed
    if recipe.model == "forest":
        voters = [(1.0, RandomForestClassifier(2 * rounds, min_samples_leaf=3, random_state=seed))]
    else:
        # Few, shallow trees: anything finer learns the training wells and not the rocks.
        boosted = HistGradientBoostingClassifier(
            learning_rate=BOOSTING_STRIDE / rounds,
            max_iter=rounds,
            max_depth=4,
            max_features=0.3,
            max_bins=63,
            min_samples_leaf=int(np.clip(len(train) // 50, 2, 30)),
            l2_regularization=min(5.0, len(train) / 200),
            early_stopping=False,
            random_state=seed,
        )
        # These err in other places, which steadies the result from seed to seed.
        extra = ExtraTreesClassifier(
            3 * rounds // 4, min_samples_leaf=3, max_features=0.3, random_state=seed
        )
        voters = [(2.0, boosted), (1.0, extra)]
    for _, model in voters:
        model.fit(train[:, logged], codes)
    return lambda features: np.asarray(
        sum(weight * model.predict_proba(features[:, logged]) for weight, model in voters)
    )
