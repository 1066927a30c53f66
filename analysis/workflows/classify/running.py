"""The steps of a classification, in order."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.facies.models import Fitted, Priors, Recipe, decide, fit
from analysis.facies.samples import Samples
from analysis.learning.validation import check_target
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.dataset import Column
from analysis.store.project import Project
from analysis.workflows.classify import scoring
from analysis.workflows.classify.gathering import Gathered, gather
from analysis.workflows.classify.parameters import ClassifyParameters
from analysis.workflows.common.facies_logs import Input, in_own_units
from analysis.workflows.common.labels import Labels
from analysis.workflows.engine.workflow import Progress, Result

PLOTTED_SAMPLES = 5000
_NOT_CORE = {
    "polygons": "The labels were drawn on the logs, so the scores say how well the model copies "
    "the polygons, not how well it matches the rock.",
    "computed": "The labels are a computed result, so the scores say how well the model copies "
    "it, not how well it matches the rock.",
}


@dataclass(frozen=True, eq=False)
class Details:
    """What the figures need: a fair few labelled samples, as the model reads their logs."""

    inputs: list[Input]
    logs: pd.DataFrame
    classes: IntArray


def run(project: Project, params: ClassifyParameters, progress: Progress) -> Result:
    def stage(start: float, end: float, step: str) -> Callable[[float], None]:
        progress(start, step)
        return lambda done: progress(start + (end - start) * done, step)

    warnings: list[str] = []
    progress(0.0, "Reading logs and choosing wavelets")
    data = gather(project, params, warnings)
    labels, train = data.labels, data.samples.take(data.training)
    check_target(train.classes, "classification", data.target)
    recipe = _recipe(params, len(labels.names))
    checked, split, hidden = scoring.cross_validate(recipe, train, stage(0.1, 0.7, "Validating"))
    warnings += scoring.fold_warnings(train, split, labels.names)

    progress(0.7, "Predicting")
    model = fit(recipe, train)
    curves = _predict(data, model, hidden, warnings)
    progress(0.78, "Ranking logs and searching widths")
    names = [item.name for item in data.inputs]
    confusion = scoring.confusion_table(checked, labels.names)
    tables = {
        "curves": curves,
        "blind": pd.DataFrame({"well": train.wells, "depth_m": train.depth_m}).assign(
            LABEL=np.array(labels.codes)[train.classes], **_decided(labels, hidden)
        ),
        "classes": scoring.class_table(confusion, labels.codes),
        "confusion": confusion,
        "folds": pd.DataFrame(checked.folds),
        "ranking": scoring.ranking_table(train, names),
        "wavelets": data.wavelet_scores,
        "widths": scoring.width_table(recipe, train),
        "transfer": scoring.transfer_table(recipe, train, split, stage(0.86, 1, "Well to well")),
    }
    if labels.origin in _NOT_CORE:
        warnings.insert(0, _NOT_CORE[labels.origin])
    if not checked.has_skill:
        warnings.insert(0, checked.verdict)
    classes = dict(zip(labels.codes, labels.names, strict=True))
    summary = checked.summary() | {
        "target": data.target,
        "inputs": names,
        "wells": list(dict.fromkeys(train.wells.tolist())),
        "classes": classes,
        "model": params.model,
        "band": params.chosen_band,
        "wavelets": data.wavelets,
        "priors": recipe.priors,
        "width": model.width,
    }
    columns = (
        Column(name="CLASS", description=f"Predicted {data.target}", categories=classes),
        Column(name="PROBABILITY", description="Probability of the predicted class"),
    )
    some = train.thinned(PLOTTED_SAMPLES)
    details = Details(data.inputs, _as_read(data, params, some), some.classes)
    counted = labels.codes == tuple(range(len(labels.codes)))
    coded = ("CLASS", "LABEL", "CLASS_BLIND") if counted else ()
    return Result(
        tables,
        summary=summary,
        warnings=warnings,
        columns=columns,
        details=details,
        spelt_out=dict.fromkeys(coded, classes),
    )


def _recipe(params: ClassifyParameters, classes: int) -> Recipe:
    usual: Priors = "tempered" if params.model == "auto" and classes > 2 else "equal"
    settings = params.model_dump(include={"kernel", "width", "neighbours", "seed"})
    return Recipe(params.model, classes, params.priors or usual, **settings)


def _decided(labels: Labels, chances: FloatArray) -> dict[str, FloatArray]:
    return {
        "CLASS": np.array([*labels.codes, np.nan])[decide(chances)],
        "PROBABILITY": chances.max(axis=1),
    }


def _predict(
    data: Gathered, model: Fitted, hidden: FloatArray, warnings: list[str]
) -> pd.DataFrame:
    """The final model's classes, beside the label and the blind prediction where there are any."""
    samples, labels = data.samples, data.labels
    logged = data.wanted & np.isfinite(samples.logs).any(axis=1)
    chances = np.full((len(samples), len(labels.names)), np.nan)
    if logged.any():
        chances[logged] = model.probabilities(samples.take(logged))
    if undecided := int(np.isnan(chances[logged, 0]).sum()):
        warnings.append(
            f"{undecided:,} samples are undecided: no training sample lies in their window, or "
            "shares an input with them."
        )
    blind = np.full_like(chances, np.nan)
    blind[data.training] = hidden
    table = pd.DataFrame({"well": samples.wells, "depth_m": samples.depth_m}).assign(
        **_decided(labels, chances),
        CLASS_NAME=np.array([*labels.names, ""])[decide(chances)],
        LABEL=np.array([*labels.codes, np.nan])[labels.index],
        CLASS_BLIND=_decided(labels, blind)["CLASS"],
    )
    for code, column in zip(labels.codes, chances.T, strict=True):
        table[f"P_{code}"] = column.astype(np.float32)
    return table[data.wanted].reset_index(drop=True)


def _as_read(data: Gathered, params: ClassifyParameters, some: Samples) -> pd.DataFrame:
    if params.chosen_band[0] == "D":  # A detail of a logarithm is a ratio, not a resistivity.
        return pd.DataFrame(some.logs, columns=[item.name for item in data.inputs])
    return in_own_units(data.inputs, some.logs)
