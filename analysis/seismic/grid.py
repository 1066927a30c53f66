"""Positions on a survey's grid of traces, and surfaces over it."""

from functools import lru_cache

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.seismic import Survey

_FIT_TRACES = 2000


@lru_cache(16)
def has_coordinates(survey: Survey) -> bool:
    return survey.x_m is not None and bool(np.isfinite(survey.x_m[survey.live]).any())


def coordinates(survey: Survey, rows: FloatArray, columns: FloatArray) -> FloatArray:
    """Map positions (..., 2) of places on the grid, missing traces included."""
    known_rows, known_columns, xy = _known(survey)
    if survey.is_2d:
        along, known = rows + columns, known_rows + known_columns
        return np.stack([np.interp(along, known, part) for part in xy.T], axis=-1)
    origin, steps = _frame(survey)
    return np.asarray(origin + np.stack([rows, columns], axis=-1) @ steps)


def nearest_traces(
    survey: Survey, x_m: FloatArray, y_m: FloatArray
) -> tuple[IntArray, IntArray, FloatArray]:
    """The row and column of the trace nearest each point, and the distance to it."""
    from scipy.spatial import cKDTree

    points = np.column_stack([x_m, y_m])
    if survey.is_2d:
        rows, columns, xy = _known(survey)
        distance, nearest = cKDTree(xy).query(points)
        return rows[nearest], columns[nearest], distance
    origin, steps = _frame(survey)
    place = np.rint((points - origin) @ np.linalg.pinv(steps))
    place = place.clip(0, np.array(survey.shape[:2]) - 1).astype(int)
    return place[:, 0], place[:, 1], np.linalg.norm(origin + place @ steps - points, axis=1)


@lru_cache(16)
def spacing_m(survey: Survey) -> tuple[float, float]:
    """The distance between neighbouring rows and columns; 25 m where there are no coordinates."""
    if not has_coordinates(survey) or survey.live.sum() < 2:
        return 25.0, 25.0
    if survey.is_2d:
        rows, columns, xy = _known(survey)
        step = float(np.median(np.hypot(*np.diff(xy, axis=0).T) / np.diff(rows + columns)))
        return step or 25.0, step or 25.0
    down, across = np.linalg.norm(_frame(survey)[1], axis=1)
    return float(down) or 25.0, float(across) or 25.0


def _known(survey: Survey, stride: int = 1) -> tuple[IntArray, IntArray, FloatArray]:
    if survey.x_m is None or survey.y_m is None:
        raise ValueError("The survey has no coordinates.")
    traces = np.flatnonzero(survey.live & np.isfinite(survey.x_m))[::stride]
    rows, columns = np.divmod(traces, survey.shape[1])
    return rows, columns, np.column_stack([survey.x_m[rows, columns], survey.y_m[rows, columns]])


@lru_cache(16)
def _frame(survey: Survey) -> tuple[FloatArray, FloatArray]:
    """The first trace's position, and the map vectors of one row and one column."""
    stride = max(1, int(survey.live.sum()) // _FIT_TRACES)
    while np.gcd(stride, survey.shape[1]) > 1:
        stride += 1
    rows, columns, xy = _known(survey, stride)
    fit = np.linalg.lstsq(np.column_stack([np.ones(len(rows)), rows, columns]), xy, rcond=None)[0]
    return fit[0], fit[1:]


def nearest_lines(numbers: IntArray, wanted: FloatArray) -> tuple[IntArray, BoolArray]:
    """The index of the nearest line to each number, and whether it is within half a step."""
    index = np.rint(np.interp(np.nan_to_num(wanted), numbers, np.arange(len(numbers)))).astype(int)
    step = np.median(np.diff(numbers)) if len(numbers) > 1 else 1.0
    return index, np.abs(numbers[index] - wanted) <= step / 2


def gridded(
    shape: tuple[int, int], rows: IntArray, columns: IntArray, values: FloatArray
) -> FloatArray:
    """The mean of the values that fall on each trace; NaN elsewhere."""
    cell = rows * shape[1] + columns
    count = np.bincount(cell, minlength=shape[0] * shape[1])
    total = np.bincount(cell, values, shape[0] * shape[1])
    return np.where(count > 0, total / np.maximum(count, 1), np.nan).reshape(shape)


def fill_surface(surface: FloatArray) -> FloatArray:
    """A surface with its holes filled smoothly and its edges carried outward, level."""
    known = np.isfinite(surface)
    if known.all() or not known.any():
        return surface
    if 1 in surface.shape:
        index = np.arange(surface.size).reshape(surface.shape)
        return np.interp(index, index[known], surface[known])
    # Multigrid: fill a copy of half the size, then relax Laplace's equation from that start.
    rows, columns = np.nonzero(known)
    half = ((surface.shape[0] + 1) // 2, (surface.shape[1] + 1) // 2)
    coarse = fill_surface(gridded(half, rows // 2, columns // 2, surface[known]))
    result = coarse.repeat(2, 0).repeat(2, 1)[: surface.shape[0], : surface.shape[1]]
    for _ in range(16):
        edged = np.pad(np.where(known, surface, result), 1, mode="edge")
        result = (edged[:-2, 1:-1] + edged[2:, 1:-1] + edged[1:-1, :-2] + edged[1:-1, 2:]) / 4
    return np.where(known, surface, result)
