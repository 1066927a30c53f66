"""Running a prediction from seismic."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from analysis.learning.splits import Split, blind_split
from analysis.learning.validation import check_target, validate
from analysis.model.arrays import FloatArray
from analysis.model.seismic import Volume
from analysis.seismic import grid
from analysis.seismic.resampling import filled
from analysis.seismic.starting_model import ControlLog, StartingModel
from analysis.store.project import Project
from analysis.workflows.common.blocks import lazy_blocks
from analysis.workflows.common.horizons import guiding_horizons
from analysis.workflows.common.tied_wells import stack_for, tied_wells
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.invert.fitting import samples_between
from analysis.workflows.invert.inverter import Inverter
from analysis.workflows.predict_volume import report
from analysis.workflows.predict_volume.features import STACK, external_features, stack_features
from analysis.workflows.predict_volume.models import MODEL_TITLES
from analysis.workflows.predict_volume.parameters import PredictVolumeParameters
from analysis.workflows.predict_volume.predictor import Layers, VolumePredictor
from analysis.workflows.predict_volume.samples import gather_samples, resolution_hz
from analysis.workflows.predict_volume.sources import gather_sources
from analysis.workflows.predict_volume.training import Trainer

# Samples beside a hidden depth block share its smoothing and its operators.
_BLOCK_GAP_SAMPLES = 8


@dataclass(frozen=True, eq=False)
class Predictors:
    """For previews: any section can be predicted from these without running again."""

    chosen: VolumePredictor
    impedance_only: VolumePredictor | None


def run(project: Project, params: PredictVolumeParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    progress(0.0, "Placing and tying wells")
    stack = stack_for(project, params.seismic, params)
    tied = tied_wells(project, stack, params, warnings, params.target)
    curve = tied[0].at.well.curve(params.target)
    sources, setups = gather_sources(project, stack, params, warnings)
    output = samples_between(sources.survey, params.start_ms, params.end_ms)
    cut_hz = resolution_hz(tied, params)
    wells = gather_samples(tied, sources, params, cut_hz, warnings)
    features = stack_features(params.attributes, sources.survey.interval, params.target)
    external = {name: volume for name, volume in sources.volumes.items() if name != STACK}
    for name in external:
        features |= external_features(name)
    impedances = [
        name
        for name, volume in external.items()
        if isinstance(volume, Inverter) or volume.quantity == "AI" or name.lower() == "impedance"
    ]
    trainer = Trainer(wells, sources, setups, features, next(iter(impedances), None), params)
    check_target(
        trainer.target.astype(np.float32), name=f"{params.target}, at the seismic's sampling,"
    )
    names = np.array([well.name for well in wells])[trainer.well_numbers]
    split = blind_split(names, trainer.samples, gap=min(_BLOCK_GAP_SAMPLES, len(names) // 10))
    horizons, _ = guiding_horizons(project, params.horizons, sources.survey, [])

    blind = _blind(trainer, split, horizons, cut_hz, progress)
    progress(0.9, "Training on all wells")
    every = np.arange(len(names))
    trained = trainer.train(every, final=True)
    checked = validate(lambda _, test: blind["chosen"][test], trainer.target, split, random_folds=0)
    summary, tables = report.describe(trainer, trained, checked, blind)
    summary |= {
        "target": params.target,
        "unit": curve.unit,
        "seismic": stack.name,
        "resolution_hz": cut_hz,
    }
    warnings += report.cautions(summary)
    layers = _layers(trainer, horizons)
    if layers is None and params.mask and sources.survey.live.size > 1:
        warnings.append("With no horizon, layers that the wells did not sample cannot be masked.")
    chosen = VolumePredictor(
        sources, trainer.all_features, trained.passes, output, layers, params.mask
    )
    alone = replace(chosen, passes=[trained.impedance_only]) if trained.impedance_only else None
    volumes = {}
    if params.volume:
        data = lazy_blocks(chosen.survey, chosen.block)
        quantity = curve.family or params.target.partition("@")[0]
        volumes["prediction"] = Volume(chosen.survey, data, quantity, curve.unit)
    return Result(tables, volumes, summary, warnings, details=Predictors(chosen, alone))


def _blind(
    trainer: Trainer, split: Split, horizons_s: FloatArray, cut_hz: float, progress: Progress
) -> Mapping[str, FloatArray]:
    """Each row as predicted with its fold hidden, by each model and by its rivals."""
    keys = ["chosen", *MODEL_TITLES, *["impedance_only"] * bool(trainer.impedance), "wells_only"]
    blind = {key: np.full(len(trainer.target), np.nan) for key in keys}
    for number, fold in enumerate(split.folds):
        progress(0.1 + 0.8 * number / len(split.folds), f"Training without {fold.name}")
        trained = trainer.train(fold.train)
        for model in MODEL_TITLES:
            blind[model][fold.test] = trained.predict(fold.test, model=model)
        blind["chosen"][fold.test] = blind[trained.passes[-1].model][fold.test]
        if trained.impedance_only:
            blind["impedance_only"][fold.test] = trained.predict(fold.test, trained.impedance_only)
        blind["wells_only"][fold.test] = _interpolated(trainer, fold.train, horizons_s, cut_hz)[
            fold.test
        ]
    return blind


def _interpolated(
    trainer: Trainer, rows: np.ndarray, horizons_s: FloatArray, cut_hz: float
) -> FloatArray:
    """Every row, from the training rows spread along horizons with no seismic at all."""
    survey, logs = trainer.sources.survey, []
    for number, well in enumerate(trainer.wells):
        own = rows[trainer.well_numbers[rows] == number]
        if own.size:
            at, values = trainer.samples[own], np.full(survey.samples, np.nan)
            values[at] = trainer.target[own]
            span = slice(max(at.min() - 1, 0), at.max() + 2)
            values[span] = filled(values[span])
            logs.append(ControlLog(values, well.placement.rows, well.placement.columns))
    model = StartingModel.build(logs, survey.z, horizons_s, grid.spacing_m(survey), cut_hz)
    return np.concatenate(
        [model.along(w.placement.rows, w.placement.columns)[w.samples] for w in trainer.wells]
    )


def _layers(trainer: Trainer, horizons_s: FloatArray) -> Layers | None:
    if not horizons_s.shape[-1]:
        return None
    rows = np.concatenate([well.placement.rows[well.samples] for well in trainer.wells])
    columns = np.concatenate([well.placement.columns[well.samples] for well in trainer.wells])
    return Layers.around(horizons_s, rows, columns, trainer.sources.survey.z[trainer.samples])
