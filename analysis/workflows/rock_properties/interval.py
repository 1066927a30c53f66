"""The interval of a survey that is interpreted: between horizons, or a zone carried from wells."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Survey
from analysis.seismic import grid
from analysis.store.project import Project
from analysis.workflows.common.horizons import guiding_horizons, horizon_on_grid
from analysis.workflows.rock_properties.impedances import Crossing
from analysis.workflows.rock_properties.parameters import PropertyParameters


@dataclass(frozen=True, eq=False)
class Interval:
    """Two-way seconds at each trace. ``name`` is empty where the whole trace is meant."""

    name: str
    top_s: FloatArray
    base_s: FloatArray

    def holds(self, times_s: FloatArray, rows: slice, columns: slice) -> BoolArray:
        top, base = self.top_s[rows, columns, None], self.base_s[rows, columns, None]
        return (times_s >= top) & (times_s <= base)

    def along(self, times_s: FloatArray, crossing: Crossing) -> BoolArray:
        at = crossing.placement.rows, crossing.placement.columns
        return (times_s >= self.top_s[at]) & (times_s <= self.base_s[at])


def find(
    project: Project,
    params: PropertyParameters,
    survey: Survey,
    crossings: Sequence[Crossing],
    warnings: list[str],
) -> Interval:
    sides = []
    for side, horizon in enumerate([params.top_horizon, params.base_horizon]):
        if horizon:
            sides.append(horizon_on_grid(project, horizon, survey))
        elif params.zone:
            sides.append(_carried(project, params.zone, side, survey, crossings, warnings))
        else:
            sides.append(np.full(survey.shape[:2], survey.z[-side]))
    if not (sides[1] > sides[0]).any():
        raise UserError("The base of the interval is nowhere below its top. Swap the horizons.")
    named = [name for name in (params.top_horizon, params.zone, params.base_horizon) if name]
    return Interval(" to ".join(named), *sides)


def _carried(
    project: Project,
    zone: str,
    side: int,
    survey: Survey,
    crossings: Sequence[Crossing],
    warnings: list[str],
) -> FloatArray:
    """A zone's top (side 0) or base (1): the nearest horizon, plus the wells' offsets from it."""
    picks = []
    for crossing in crossings:
        found = [z for z in project.well(crossing.name).zones if z.name.lower() == zone.lower()]
        if found:
            depth = found[-1].base_m if side else found[0].top_m
            time = np.interp(depth, crossing.relation.md_m, crossing.relation.twt_s)
            sample = np.abs(survey.z - time).argmin()
            picks.append(
                (crossing.placement.rows[sample], crossing.placement.columns[sample], time)
            )
    if not picks:
        project.well(crossings[0].name).zone(zone)
    rows, columns, times = (np.array(part) for part in zip(*picks, strict=True))
    horizons, names = guiding_horizons(project, (), survey, [])
    guide = np.zeros(survey.shape[:2])
    if names:
        guide = horizons[
            ..., np.abs(horizons[rows, columns] - times[:, None]).mean(axis=0).argmin()
        ]
    elif survey.live.size > 1:
        warnings.append(f"No horizon covers the survey, so {zone} is drawn from the wells alone.")
    down, across = np.indices(guide.shape)
    row_m, column_m = grid.spacing_m(survey)
    total, weights = np.zeros(guide.shape), np.zeros(guide.shape)
    for row, column, time in picks:
        weight = 1 / (((down - row) * row_m) ** 2 + ((across - column) * column_m) ** 2 + 1.0)
        total, weights = total + weight * (time - guide[row, column]), weights + weight
    return np.asarray(guide + total / weights)
