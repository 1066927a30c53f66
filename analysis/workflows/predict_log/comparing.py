"""Scoring the models on one training table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analysis.geochemistry.calibrated import CalibratedPassey
from analysis.geochemistry.passey import POROSITY_LOGS
from analysis.learning.network import Network
from analysis.learning.regressors import regressors
from analysis.learning.scores import regression_scores
from analysis.learning.selection import Contest
from analysis.learning.splits import Split, blind_split
from analysis.learning.validation import Model, Validation, check_target, validate
from analysis.model.errors import UserError
from analysis.workflows.engine.workflow import Progress
from analysis.workflows.predict_log.gathering import Training
from analysis.workflows.predict_log.parameters import MODEL_TITLES, PredictLogParameters

FEWEST_TO_TRAIN = 12
CLASSIC_SHARE = 0.15
# Scoring takes this share of the run.
_SCORING = 0.9


@dataclass(frozen=True)
class ClassicRun:
    """The network on one random 70/15/15 split: RMSE by epoch, and r, for each part."""

    history: dict[str, list[float]]
    best_epoch: int
    r: dict[str, float]


def contest_for(training: Training, params: PredictLogParameters) -> tuple[Contest, Split]:
    table = training.table
    wells, depth, target = (table[name].to_numpy() for name in ("well", "depth_m", "measured"))
    check_target(target, name=f"{training.target.name}, where every input is present,")
    split = blind_split(wells, depth)
    for fold in split.folds:
        if (
            left := len(table.iloc[fold.train].drop_duplicates(["well", "depth_m"]))
        ) < FEWEST_TO_TRAIN:
            remedy = (
                f", or set well={fold.name} for depth blocks" if split.scheme == "wells" else ""
            )
            raise UserError(
                f"Hiding {fold.name} leaves {left} depths to train on; a blind score needs "
                f"{FEWEST_TO_TRAIN}. Add wells or samples{remedy}."
            )
    makers = _passey(training) | regressors(params.hidden, params.seed)
    if params.model == "passey" and "passey" not in makers:
        raise UserError(
            "Calibrated ΔlogR predicts only TOC, from RT with DT, RHOB or NPHI. "
            "Add those inputs, or choose another model."
        )
    codes = np.unique(wells, return_inverse=True)[1]
    return Contest(makers, training.x, target, codes, depth, training.target.limits), split


def _passey(training: Training) -> dict[str, Callable[[], Model]]:
    families = [variable.family for variable in training.inputs]
    if training.target.family == "TOC" and "RT" in families:
        for form, log in POROSITY_LOGS.items():
            if log in families:
                columns = families.index("RT"), families.index(log)
                return {"passey": partial(CalibratedPassey, *columns, form)}
    return {}


def score_models(
    contest: Contest, split: Split, params: PredictLogParameters, progress: Progress
) -> dict[str, Validation]:
    every = params.compare or params.model == "auto"
    names: list[str] = [*contest.makers, "auto"] if every else [params.model]

    def report(name: str, fraction: float) -> None:
        done = _SCORING * (names.index(name) + fraction) / len(names)
        progress(done, f"Scoring: {MODEL_TITLES[name]}")

    scored = {
        name: validate(
            contest.auto if name == "auto" else contest.predictor(name),
            contest.target,
            split,
            random_folds=0 if name == "auto" else 5,
            training=True,
            seed=params.seed,
            progress=partial(report, name),
        )
        for name in names
    }
    if every:
        # What choosing and scoring by a random split would have promised.
        rival = min(contest.makers, key=lambda name: (scored[name].random or {})["rmse"])
        promised = scored[rival]
        scored["auto"] = replace(
            scored["auto"], random=promised.random, random_predicted=promised.random_predicted
        )
    return scored


def classic_run(contest: Contest, params: PredictLogParameters) -> ClassicRun:
    rows = np.random.default_rng(params.seed).permutation(contest.target.size)
    count = round(CLASSIC_SHARE * rows.size)
    test, watched, fitted = np.split(rows, [count, 2 * count])
    network = Network(params.hidden, seed=params.seed)
    predicted = network.fit(contest.inputs, contest.target, watched=watched, test=test).predict(
        contest.inputs
    )
    parts = {"training": fitted, "validation": watched, "test": test}
    r = {k: regression_scores(contest.target[p], predicted[p])["r"] for k, p in parts.items()}
    return ClassicRun(network.history, network.best_epoch, r)
