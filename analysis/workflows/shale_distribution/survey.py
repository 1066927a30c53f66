"""Thomas-Stieber on porosity and shale volumes, with one pair of end points."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.learning.scores import classification_scores
from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.rockphysics.thomas_stieber import EndPoints, ShaleType
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.blocks import lazy_outputs
from analysis.workflows.common.placement import same_lines
from analysis.workflows.common.selection import choose_wells, each_well, in_range
from analysis.workflows.engine import runner
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.rock_properties.parameters import PropertyParameters
from analysis.workflows.shale_distribution.parameters import DistributionParameters
from analysis.workflows.shale_distribution.wells import VOLUMES, WellDiagram, apply

SHALY = [ShaleType.LAMINAR, ShaleType.DISPERSED, ShaleType.STRUCTURAL]
_COMPARED = ["PHIT", "VSH", "PHIT_BLIND", "VSH_BLIND"]


def field_end_points(
    project: Project, params: DistributionParameters, crossed: pd.DataFrame | None
) -> EndPoints:
    """The median over the wells. ``crossed`` has the depths at which they are in the interval."""
    if params.sand_porosity is not None and params.shale_porosity is not None:
        return EndPoints(params.sand_porosity, params.shale_porosity, params.sand_vsh or 0.0)
    if not project.wells():
        raise UserError("With no wells, set sand_porosity and shale_porosity.")

    def pick(well: Well) -> list[float]:
        logs = WellDiagram.read(well, params)
        rows = in_range(well, params, logs.depth_m)
        if crossed is not None:
            depths = crossed["depth_m"][crossed["well"] == well.name]
            rows &= (logs.depth_m >= depths.min()) & (logs.depth_m <= depths.max())
        if not rows.any():
            raise UserError(f"{well.name} has no logs in the interval. Set the end points.")
        return list(vars(logs.end_points(rows, params.zone or "", params)[0]).values())

    picks = each_well(choose_wells(project, params, [], []), pick, [])
    return EndPoints(*np.median(picks, axis=0).round(3).tolist())


def blind_check(
    crossed: pd.DataFrame, ends: EndPoints, params: DistributionParameters
) -> dict[str, Any]:
    """The type from seismic at hidden wells against that from their logs, where those are shaly."""
    logged, found = (
        apply(porosity, shale, ends, params)["SHALE_TYPE"]
        for porosity, shale in crossed[_COMPARED].to_numpy().T.reshape(2, 2, -1)
    )
    shaly = np.isin(logged, SHALY)
    if not shaly.any():
        return {}
    logged, found = logged[shaly].astype(int), found[shaly].astype(int)
    blind = classification_scores(logged, found)
    baseline = classification_scores(logged, np.full_like(logged, np.bincount(logged).argmax()))
    useful = blind["balanced_accuracy"] > baseline["balanced_accuracy"] + 0.05
    verdict = (
        f"At hidden wells the seismic gives the logs' shale type in {blind['accuracy']:.0%} of "
        f"shaly samples; always naming the commonest gives {baseline['accuracy']:.0%}."
    )
    verdict += "" if useful else " Do not rely on the types."
    return {"blind": blind, "baseline": baseline, "has_skill": useful, "verdict": verdict}


def _named_volumes(project: Project, params: DistributionParameters) -> list[Volume]:
    names = params.porosity_volume, params.shale_volume
    volumes = [project.volume(project.dataset("seismic", name)) for name in names]
    first, second = (volume.survey for volume in volumes)
    if not same_lines(first, second) or not np.array_equal(first.z, second.z):
        raise UserError(f"{names[0]} and {names[1]} differ in their lines or their times.")
    row, column = np.argwhere(first.live)[int(first.live.sum()) // 2].tolist()
    for name, volume in zip(names, volumes, strict=True):
        trace = volume.read(row, column)
        if (trace > 1.5).any() or (trace < -0.5).any():
            raise UserError(
                f"{name} runs from {np.nanmin(trace):g} to {np.nanmax(trace):g}, so it is not a "
                "fraction between 0 and 1."
            )
    return volumes


def _block(
    names: Sequence[str],
    inputs: Sequence[Volume],
    ends: EndPoints,
    params: DistributionParameters,
    rows: slice,
    columns: slice,
) -> list[FloatArray]:
    porosity, shale = (volume.read(rows, columns) for volume in inputs)
    porosity[~(inputs[0].survey.live & inputs[1].survey.live)[rows, columns]] = np.nan
    outputs = [np.empty_like(porosity) for _ in names]
    for row, line in enumerate(zip(porosity, shale, strict=True)):
        found = apply(*line, ends, params)
        for name, values in zip(names, outputs, strict=True):
            values[row] = found[name]
    return outputs


def run(project: Project, params: DistributionParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    crossed = None
    if params.porosity_volume:
        inputs = _named_volumes(project, params)
    else:
        shared = params.model_dump(include=set(PropertyParameters.model_fields))
        shared["wells"] = (params.well, *params.wells) if params.well else params.wells
        made = runner.run(project, "rock-properties", progress, **shared)
        inputs, crossed = [made.volumes["PHIT"], made.volumes["VSH"]], made.tables["comparison"]
        warnings += made.warnings
    if params.shale_volume and params.sand_vsh is None:
        params = params.model_copy(update={"sand_vsh": 0.0})
    ends = field_end_points(project, params, crossed)
    summary: dict[str, Any] = {"sand_porosity": ends.sand, "shale_porosity": ends.shale}
    summary["sand_vsh"] = ends.sand_vsh
    if crossed is not None:
        summary |= blind_check(crossed, ends, params)
    if not summary.get("has_skill", True):
        warnings.append(summary["verdict"])
    survey = inputs[0].survey
    names = (*VOLUMES, "SHALE_TYPE")
    arrays = lazy_outputs(survey, partial(_block, names, inputs, ends, params), len(names))
    volumes = {
        name: Volume(
            survey,
            data,
            name,
            "v/v" if name in VOLUMES else "",
            classes=() if name in VOLUMES else tuple(kind.label for kind in ShaleType),
        )
        for name, data in zip(names, arrays, strict=True)
    }
    return Result({}, volumes, summary, warnings)
