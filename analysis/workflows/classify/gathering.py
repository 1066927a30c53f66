"""Reading the wells: labels, logs, their wavelet bands and the model's features."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.facies import wavelets
from analysis.facies.features import context_features
from analysis.facies.samples import Samples
from analysis.learning.splits import GAP_SHARE
from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.classify.parameters import ClassifyParameters
from analysis.workflows.common import labels as labelling
from analysis.workflows.common.facies_logs import (
    CLASSIFYING_INPUTS,
    Input,
    default_inputs,
    describe_inputs,
    only_in,
    read_inputs,
)
from analysis.workflows.common.selection import choose_wells, in_range

# Wavelets are scored on the longest gap-free runs of each log, up to this many.
SCORED_RUNS = 2
# With fewer wells than this, depth is a way to remember the labels, not a fact about the rocks.
WELLS_FOR_DEPTH = 4
DEPTH_BLOCKS = 5


@dataclass(frozen=True, eq=False)
class Gathered:
    """``samples`` holds every well, and ``labels`` its classes. The model learns from the
    ``training`` rows and predicts the ``wanted`` ones."""

    target: str
    labels: labelling.Labels
    inputs: list[Input]
    samples: Samples
    training: BoolArray
    wanted: BoolArray
    wavelet_scores: pd.DataFrame
    wavelets: dict[str, str]


def gather(project: Project, params: ClassifyParameters, warnings: list[str]) -> Gathered:
    target = params.target or _default_target(project)
    chosen = choose_wells(project, params, (), warnings)
    teachers = [well for well in chosen if labelling.has_labels(well, target)]
    if not teachers:
        raise labelling.no_such_labels(project, target)
    inputs = describe_inputs(
        teachers, params.inputs or default_inputs(teachers, CLASSIFYING_INPUTS)
    )
    _refuse_target_as_input(teachers, target, inputs)
    pupils = chosen
    if params.apply_to:
        pupils = choose_wells(project, only_in(params, params.apply_to), (), warnings)
    wells = _with_inputs(list({w.id: w for w in (*chosen, *pupils)}.values()), inputs, warnings)
    taught, wanted = ({well.id for well in group} for group in (teachers, pupils))
    wells = [well for well in wells if well.id in taught | wanted]
    if not any(well.id in wanted for well in wells):
        raise UserError(f"No well to predict in has any of {', '.join(i.name for i in inputs)}.")

    read = [read_inputs(well, inputs) for well in wells]
    keeps = [in_range(well, params, depth) for well, (depth, _) in zip(wells, read, strict=True)]
    sizes = [int(keep.sum()) for keep in keeps]
    found = [
        labelling.labels_at(well, target, depth[keep]) if well.id in taught else None
        for well, (depth, _), keep in zip(wells, read, keeps, strict=True)
    ]
    labels = labelling.pooled(found, sizes)
    if labels is None:
        raise UserError(
            f"No label of {target} falls on the logs in the chosen depths. "
            "Check the depth range, and that the labels were imported in the right unit."
        )

    scores, mothers = _choose_wavelets(
        params, inputs, [pair for well, pair in zip(wells, read, strict=True) if well.id in taught]
    )
    logs = [
        _banded(depth, values, list(mothers.values()), params.chosen_band)[keep]
        for (depth, values), keep in zip(read, keeps, strict=True)
    ]
    depths = [depth[keep] for (depth, _), keep in zip(read, keeps, strict=True)]
    names = np.repeat([well.name for well in wells], sizes)
    depth_m, stacked = np.concatenate(depths), np.vstack(logs)
    training = _training_rows(labels, stacked, inputs, warnings)
    features = stacked
    if params.model == "auto":
        families = [item.family if params.chosen_band[0] != "D" else None for item in inputs]
        pairs = zip(depths, logs, strict=True)
        features = np.vstack([context_features(d, v, families) for d, v in pairs if d.size])
        if np.unique(names[training]).size >= WELLS_FOR_DEPTH:
            features = np.column_stack([features, depth_m.astype(features.dtype)])
    gap_m = _block_gap(depth_m[training], params.chosen_band)
    return Gathered(
        target,
        labels,
        inputs,
        Samples(names, depth_m, stacked, features, labels.index, gap_m),
        training,
        np.repeat([well.id in wanted for well in wells], sizes),
        scores,
        mothers,
    )


def _default_target(project: Project) -> str:
    if offered := labelling.label_sets(project, computed=False) or labelling.label_sets(project):
        return offered[0]
    raise UserError(
        "The project has no labels to learn from. Import a table of labelled intervals or a "
        "lithology curve, or draw polygons in the Facies tab."
    )


def _refuse_target_as_input(wells: list[Well], target: str, inputs: list[Input]) -> None:
    for well in wells:
        for item in inputs:
            if (own := well.sources(target)[:1]) and own == well.sources(item.name)[:1]:
                raise UserError(f"{item.name} is the target, so it cannot be an input. Remove it.")


def _with_inputs(wells: list[Well], inputs: list[Input], warnings: list[str]) -> list[Well]:
    usable = []
    for well in wells:
        lacking = [item.name for item in inputs if not well.has(item.name)]
        if len(lacking) == len(inputs):
            warnings.append(f"Left out: {well.name} has none of the inputs.")
            continue
        if lacking:
            warnings.append(f"{well.name} has no {', '.join(lacking)}: its other inputs are used.")
        usable.append(well)
    return usable


def _training_rows(
    labels: labelling.Labels, logs: FloatArray, inputs: list[Input], warnings: list[str]
) -> BoolArray:
    labelled, missing = labels.index >= 0, np.isnan(logs)
    training: BoolArray = labelled & ~missing.all(axis=1)
    if unlogged := int(labelled.sum() - training.sum()):
        warnings.append(f"{unlogged:,} labelled samples have no input at all and are not scored.")
    if partial := int(missing[training].any(axis=1).sum()):
        worst = inputs[int(missing[training].sum(axis=0).argmax())].name
        warnings.append(
            f"{partial:,} labelled samples ({partial / training.sum():.1%}) lack an input, most "
            f"often {worst}. They are classified from the rest, and count in the scores."
        )
    return training


def _choose_wavelets(
    params: ClassifyParameters, inputs: list[Input], wells: list[tuple[FloatArray, FloatArray]]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The match of every candidate to every log, and the wavelet that each log takes."""
    fixed = wavelets.check_wavelet(params.wavelet) if params.wavelet else None
    rows, mothers = [], {}
    for column, item in enumerate(inputs):
        runs = [
            values[run, column]
            for depth, values in wells
            for run in wavelets.gap_free_runs(depth, values[:, column])
        ]
        scores = wavelets.match_scores(sorted(runs, key=len)[-SCORED_RUNS:])
        mothers[item.name] = fixed or wavelets.best_wavelet(scores)
        rows += [(item.name, name, s, name == mothers[item.name]) for name, s in scores.items()]
    return pd.DataFrame(rows, columns=["log", "wavelet", "match", "chosen"]), mothers


def _banded(depth_m: FloatArray, logs: FloatArray, mothers: list[str], band: str) -> FloatArray:
    columns = zip(logs.T, mothers, strict=True)
    return np.column_stack([wavelets.band_of_log(depth_m, v, name, band) for v, name in columns])


def _block_gap(depth_m: FloatArray, band: str) -> float | None:
    """The usual gap beside a hidden depth block, or twice the band's scale if that is longer."""
    if band == "raw" or depth_m.size < 2:
        return None
    samples = max(GAP_SHARE * depth_m.size / DEPTH_BLOCKS, 2 * 2 ** int(band[1:]))
    return float(samples * np.median(np.abs(np.diff(depth_m))))
