"""Scoring the models, fitting the chosen one to all samples, and predicting along wells."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.learning.intervals import ErrorBands, blind_intervals
from analysis.learning.novelty import outside_training
from analysis.learning.selection import Choice
from analysis.learning.validation import Validation
from analysis.model.arrays import FloatArray
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.selection import each_well
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.predict_log.comparing import (
    ClassicRun,
    classic_run,
    contest_for,
    score_models,
)
from analysis.workflows.predict_log.gathering import Training, Variable, gather, inputs_along
from analysis.workflows.predict_log.parameters import PredictLogParameters


@dataclass(frozen=True, eq=False)
class Details:
    training: Training
    scored: dict[str, Validation]
    classic: ClassicRun | None


@dataclass(frozen=True, eq=False)
class _Fitted:
    training: Training
    apply: Callable[[FloatArray], FloatArray]
    bands: ErrorBands

    def along(self, well: Well, params: PredictLogParameters, warnings: list[str]) -> pd.DataFrame:
        depth, x = inputs_along(well, self.training.inputs, params, warnings)
        complete, target = np.isfinite(x).all(axis=1), self.training.target
        if not complete.any():
            raise UserError(f"{well.name} has no depth with every input in this range.")
        predicted, outside = np.full((2, depth.size), np.nan)
        predicted[complete] = self.apply(x[complete])
        low, high = target.restored(self.bands.around(predicted).clip(*target.limits)).T
        outside[complete] = outside_training(self.training.x, x[complete])
        curves = {"PREDICTION": target.restored(predicted), "LOW": low, "HIGH": high}
        return pd.DataFrame({"well": well.name, "depth_m": depth, **curves, "OUTSIDE": outside})


def _columns(target: Variable, share: float) -> tuple[Column, ...]:
    return (
        Column(
            name="PREDICTION",
            family=target.family,
            unit=target.unit,
            description=f"Predicted {target.name}",
        ),
        Column(name="LOW", unit=target.unit, description=f"Low end of the {share:.0%} interval"),
        Column(name="HIGH", unit=target.unit, description=f"High end of the {share:.0%} interval"),
        Column(name="OUTSIDE", description="1 where the logs are unlike the training samples"),
    )


def _model_rows(scored: dict[str, Validation]) -> Iterator[dict[str, Any]]:
    for name, checked in scored.items():
        kinds = {"blind": checked.blind, "random": checked.random, "training": checked.training}
        scores = {f"{k}_{key}": s[key] for k, s in kinds.items() if s for key in ("r", "rmse")}
        yield {"model": name, **scores, "skill": checked.skill}


def run(project: Project, params: PredictLogParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    wells = [project.well(name) for name in params.apply_to] or project.wells()
    training = gather(project, params, warnings)
    contest, split = contest_for(training, params)
    scored = score_models(contest, split, params, progress)
    checked, target = scored[params.model], training.target
    if split.scheme == "blocks":
        warnings.append("Only one well has the data, so the blind score is from depth blocks.")
    if not checked.has_skill:
        warnings.append(checked.verdict)

    progress(0.9, "Predicting")
    rows = np.arange(contest.target.size)
    choice = contest.choose(rows) if params.model == "auto" else Choice(params.model)
    errors = checked.measured, checked.predicted
    bands = ErrorBands.fit(*errors, params.interval, checked.has_skill)
    fitted = _Fitted(training, contest.fit(choice, rows), bands)
    curves = pd.concat(
        each_well(
            list(dict.fromkeys(wells)), lambda w: fitted.along(w, params, warnings), warnings
        ),
        ignore_index=True,
    )
    ends = blind_intervals(*errors, split, params.interval, checked.has_skill).clip(*target.limits)
    held = (checked.measured >= ends[:, 0]) & (checked.measured <= ends[:, 1])
    estimates = {
        "measured": checked.measured,
        "blind": checked.predicted,
        "blind_low": ends[:, 0],
        "blind_high": ends[:, 1],
        "random": np.asarray(checked.random_predicted),
    }
    samples = training.table.assign(
        **{name: target.restored(values) for name, values in estimates.items()},
        **{v.name: v.restored(x) for v, x in zip(training.inputs, training.x.T, strict=True)},
    )
    classic = classic_run(contest, params) if "network" in scored else None
    tables = {
        "curves": curves,
        "samples": samples,
        "models": pd.DataFrame(_model_rows(scored)),
        "folds": pd.DataFrame(checked.folds),
    }
    summary = checked.summary() | {
        "target": target.name,
        "unit": target.model_unit,
        "inputs": [variable.name for variable in training.inputs],
        "wells": samples["well"].unique().tolist(),
        "samples": len(samples),
        "model": params.model,
        "chosen": choice.model,
        "weight": choice.weight,
        "interval": params.interval,
        "coverage": float(held.mean()),
        "outside_share": curves["OUTSIDE"].mean(),
    }
    if classic:
        tables["epochs"] = pd.DataFrame(classic.history).rename_axis("epoch").reset_index()
        summary["network_70_15_15_r"] = classic.r
    return Result(
        tables,
        summary=summary,
        warnings=warnings,
        columns=_columns(target, params.interval),
        details=Details(training, scored, classic),
    )
