"""Maps from horizons: time structure, a slice at an offset, or a statistic between two."""

from itertools import product
from typing import Literal

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.seismic import extraction
from analysis.store.project import Project
from analysis.workflows.common.horizons import horizon_on_grid, surface_table, vertical_unit
from analysis.workflows.common.placement import seismic_for
from analysis.workflows.engine.parameters import Parameters, parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

_TILE = 128


class MapParameters(Parameters):
    seismic: str | None = parameter(
        None, "Any volume: a stack, an attribute, impedance or a prediction. Default: the stack."
    )
    horizon: str | None = parameter(None, "The horizon. Default: the only one.")
    kind: Literal["structure", "slice", "interval"] | None = parameter(
        None,
        "The horizon's time, the volume along it, or a statistic below it. Default: interval with "
        "a base or window, slice with a seismic or an offset, else structure.",
        label="Map",
    )
    offset_ms: float = parameter(
        0.0, "Move the horizon down by this much; metres in depth.", label="Offset", unit="ms"
    )
    base: str | None = parameter(None, "The horizon at the base of the interval.")
    base_offset_ms: float = parameter(0.0, "Move the base down.", label="Base offset", unit="ms")
    window_ms: float | None = parameter(
        None, "Without a base: the interval's length.", label="Window", unit="ms", gt=0
    )
    statistic: extraction.Statistic = parameter("mean", "What to take over an interval.")


def run(project: Project, params: MapParameters, progress: Progress) -> Result:
    dataset = seismic_for(project, params.seismic)
    volume = project.volume(dataset)
    survey = volume.survey
    column, unit, scale = vertical_unit(survey)
    horizon = np.where(survey.live, horizon_on_grid(project, params.horizon, survey), np.nan)
    name = params.horizon or project.datasets("horizon")[0].name
    top = horizon + params.offset_ms / scale
    where = f"{name} {params.offset_ms:+g} {unit}" if params.offset_ms else name
    kind = params.kind or _implied_kind(params)
    warnings = []
    values: FloatArray
    quantity: str
    if kind == "structure":
        values, title, quantity = top * scale, where, survey.domain
    elif kind == "slice":
        values = extract(volume, top, None, params.statistic, progress)
        title, quantity, unit = f"{dataset.name} at {where}", volume.quantity, volume.unit
    else:
        if volume.classes:
            raise UserError(
                f"{dataset.name} holds classes, which have no {params.statistic}. Slice it."
            )
        if params.base:
            base = horizon_on_grid(project, params.base, survey) + params.base_offset_ms / scale
        elif params.window_ms:
            base = top + params.window_ms / scale
        else:
            raise UserError("An interval needs a base horizon, or window_ms.")
        crossed = int((base <= top).sum())
        if crossed and crossed == np.isfinite(base + top).sum():
            raise UserError(f"{params.base} is nowhere below {where}. Swap the two horizons.")
        if crossed:
            warnings.append(f"The base is above the top on {crossed} traces, which are left blank.")
        values = extract(volume, top, base, params.statistic, progress)
        measure = "RMS" if params.statistic == "rms" else params.statistic.capitalize()
        lower = params.base or f"{params.window_ms:g} {unit} below"
        title = f"{measure} {dataset.name} from {where} to {lower}"
        quantity, unit = volume.quantity, volume.unit
    mapped = values[np.isfinite(values)]
    if not mapped.size:
        first, last = survey.z[[0, -1]] * scale
        raise UserError(
            f"{dataset.name} has no values at {where}: it spans {first:g}-{last:g} "
            f"{vertical_unit(survey)[1]}, and may be masked there. Check the offset."
        )
    if (blank := int(np.isfinite(horizon).sum()) - mapped.size) and not warnings:
        warnings.append(f"{blank} traces of the horizon have no value here, and are left blank.")
    summary = {
        "title": title,
        "kind": kind,
        "seismic": dataset.name,
        "horizon": name,
        "quantity": quantity,
        "unit": unit,
        "traces": mapped.size,
        "mean": float(mapped.mean()),
        "min": float(mapped.min()),
        "max": float(mapped.max()),
    }
    table = surface_table(survey, value=values, **{column: top * scale})
    draft = Draft(
        "map", title, table.drop(columns=column), meta={"unit": unit, "quantity": quantity}
    )
    return Result({"map": table}, {}, summary, warnings, drafts=(draft,), details=values)


def _implied_kind(params: MapParameters) -> str:
    if params.base or params.window_ms:
        return "interval"
    return "slice" if params.seismic or params.offset_ms else "structure"


def extract(
    volume: Volume,
    top_z: FloatArray,
    base_z: FloatArray | None,
    statistic: extraction.Statistic,
    progress: Progress,
) -> FloatArray:
    """Tile by tile, reading only the samples that the surfaces reach."""
    survey = volume.survey
    top, base = (
        (z - survey.start) / survey.interval for z in (top_z, top_z if base_z is None else base_z)
    )
    values = np.full(top.shape, np.nan)
    side = _TILE**2 if survey.is_2d else _TILE
    corners = list(product(range(0, top.shape[0], side), range(0, top.shape[1], side)))
    for number, (row, column) in enumerate(corners):
        progress(number / len(corners), "Reading the volume")
        tile = slice(row, row + side), slice(column, column + side)
        if np.isnan(top[tile] + base[tile]).all():
            continue
        first = max(int(np.nanmin(top[tile])) - 2, 0)
        stop = min(int(np.nanmax(base[tile])) + 4, survey.samples)
        if stop > first:
            traces = volume.read(*tile, slice(first, stop))
            if base_z is None:
                stepped = bool(volume.classes) or volume.quantity == "phase"
                values[tile] = extraction.along(traces, top[tile] - first, stepped)
            else:
                values[tile] = extraction.between(
                    traces, top[tile] - first, base[tile] - first, statistic
                )
    return values


WORKFLOW = Workflow(
    "horizon-map", "Map a horizon, or a volume along it or between two.", MapParameters, run
)
