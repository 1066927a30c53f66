"""Horizons and maps on a survey's grid."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Survey
from analysis.seismic import grid
from analysis.seismic.starting_model import stack_horizons
from analysis.store.project import Project
from analysis.store.records import Dataset

# A horizon picked on fewer of the traces than this guides no model unless it is asked for.
_LEAST_COVER = 0.2
# Picks this many traces apart, or closer, are a coarse grid and not a surface with holes.
_COARSEST_GRID = 20


def on_grid(project: Project, dataset: Dataset, survey: Survey) -> FloatArray:
    """A horizon's times, or a map's values, at each trace: (inlines, crosslines), NaN if absent.

    Points are matched by line numbers where both sides have them, else by coordinates.
    """
    table = project.table(dataset)
    values = table["z" if dataset.kind == "horizon" else "value"].to_numpy(dtype=float)
    inline, crossline, x, y = (
        table[name].to_numpy(dtype=float) for name in ("inline", "crossline", "x_m", "y_m")
    )
    located = np.isfinite(x + y)
    by_place = located.any() and grid.has_coordinates(survey)
    inside = np.zeros(len(values), dtype=bool)
    rows = columns = np.zeros(len(values), dtype=int)
    if np.isfinite(crossline).any() and (survey.numbered or not by_place):
        columns, inside = grid.nearest_lines(survey.crosslines, crossline)
        rows, on_row = grid.nearest_lines(
            survey.inlines, np.nan_to_num(inline, nan=survey.inlines[0])
        )
        inside &= on_row
    if by_place and not inside.any():
        rows, columns, distance = grid.nearest_traces(survey, np.nan_to_num(x), np.nan_to_num(y))
        inside = located & (distance <= max(grid.spacing_m(survey)))
    inside &= np.isfinite(values)
    return _densified(grid.gridded(survey.shape[:2], rows[inside], columns[inside], values[inside]))


def _densified(surface: FloatArray) -> FloatArray:
    """A surface picked on every n-th line, interpolated onto the lines between."""
    for axis in (0, 1):
        lines = np.flatnonzero(np.isfinite(surface).any(axis=1 - axis))
        step = int(np.gcd.reduce(np.diff(lines))) if len(lines) > 2 else 1
        if 1 < step <= _COARSEST_GRID:
            view = np.moveaxis(surface, axis, 0)
            first = np.arange(lines[0], lines[-1], step)
            for offset in range(1, step):
                share = offset / step
                view[first + offset] = view[first] * (1 - share) + view[first + step] * share
    return surface


def horizon_on_grid(project: Project, name: str | None, survey: Survey) -> FloatArray:
    """A horizon by name, in the survey's vertical unit. With no name, the project's only one."""
    only = [] if name else project.datasets("horizon")
    dataset = only[0] if len(only) == 1 else project.dataset("horizon", name)
    domain = dataset.meta.get("domain", "time")
    if domain != survey.domain:
        raise UserError(f"{dataset.name} is in {domain}, but the seismic is in {survey.domain}.")
    surface = on_grid(project, dataset, survey)
    if not np.isfinite(surface).any():
        raise UserError(
            f"The horizon {dataset.name} does not touch this survey. "
            "Check its line numbers and coordinates."
        )
    return surface


def guiding_horizons(
    project: Project, names: Sequence[str], survey: Survey, warnings: list[str]
) -> tuple[FloatArray, list[str]]:
    """Horizons without holes, (inlines, crosslines, horizons), and their names.

    With no names, all that cover a fair part of the survey; ``none`` asks for none.
    """
    surfaces = {}
    if not names:
        for dataset in project.datasets("horizon"):
            if dataset.meta.get("domain", "time") == survey.domain:
                surface = on_grid(project, dataset, survey)
                if np.isfinite(surface[survey.live]).mean() >= _LEAST_COVER:
                    surfaces[dataset.name] = surface
        if not surfaces and survey.live.size > 1:
            warnings.append("No horizon covers the survey, so the starting model has flat layers.")
    elif [name.lower() for name in names] != ["none"]:
        surfaces = {name: horizon_on_grid(project, name, survey) for name in names}
    whole = [grid.fill_surface(surface) for surface in surfaces.values()]
    return stack_horizons(whole, survey.shape[:2]), list(surfaces)


def surface_table(survey: Survey, **surfaces: FloatArray) -> pd.DataFrame:
    """Line numbers, coordinates and each surface, at the traces where the first has a value."""
    rows, columns = np.nonzero(np.isfinite(next(iter(surfaces.values()))))
    places = {
        name: np.nan if values is None else values[rows, columns]
        for name, values in (("x_m", survey.x_m), ("y_m", survey.y_m))
    }
    return pd.DataFrame(
        {
            "inline": survey.inlines[rows],
            "crossline": survey.crosslines[columns],
            **places,
            **{name: surface[rows, columns] for name, surface in surfaces.items()},
        }
    )


def vertical_unit(survey: Survey) -> tuple[str, str, float]:
    """The column and unit in which users see a survey's vertical axis, and the factor to it."""
    return ("time_ms", "ms", 1e3) if survey.domain == "time" else ("depth_m", "m", 1.0)
