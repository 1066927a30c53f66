"""A section that runs from trace to trace in straight legs, such as from well to well."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.model.seismic import Survey, Volume
from analysis.seismic import grid
from components.figures.depth import DepthUnit
from components.figures.raster import nearest
from components.figures.survey_line import SurveyLine

# The section runs on past its first and last corner by this share of its length.
_RUN_OUT = 0.08
_TRACES_A_READ = 8


@dataclass(frozen=True, eq=False)
class Fence(SurveyLine):
    """Traces are evenly spaced along the legs, each the nearest of the survey."""

    corners: tuple[tuple[int, int], ...] = field(default=())

    @classmethod
    def through(
        cls, survey: Survey, corners: Sequence[tuple[int, int]], depth: DepthUnit
    ) -> "Fence":
        distinct = [*corners[:1], *(b for a, b in pairwise(corners) if a != b)]
        return cls(survey, "inline", 0, depth, tuple(distinct))

    @property
    def traces(self) -> tuple[IntArray, IntArray]:
        return _route(self.survey, self.corners)[1:]

    @property
    def x(self) -> FloatArray:
        return _route(self.survey, self.corners)[0] / self.depth.metres

    @property
    def x_title(self) -> str:
        return f"Distance ({self.depth.symbol})"

    @property
    def title(self) -> str:
        return "Through wells"

    def trace_at(self, x: float, y: float) -> tuple[int, int]:
        rows, columns = self.traces
        return int(rows[nearest(self.x, x)]), int(columns[nearest(self.x, x)])

    def read(self, volume: Volume) -> FloatArray:
        """(traces, samples), NaN where there is no trace."""
        return _read(volume, self.corners)


@lru_cache(8)
def _route(
    survey: Survey, corners: tuple[tuple[int, int], ...]
) -> tuple[FloatArray, IntArray, IntArray]:
    spacing = np.array(grid.spacing_m(survey))
    points = np.array(corners) * spacing
    legs = np.diff(points, axis=0)
    lengths = np.linalg.norm(legs, axis=1)
    extra = max(_RUN_OUT * lengths.sum(), 3 * spacing.max())
    ends = points[0] - extra * legs[0] / lengths[0], points[-1] + extra * legs[-1] / lengths[-1]
    along = np.r_[-extra, 0, np.cumsum(lengths), lengths.sum() + extra]
    step = spacing.min()
    distance = step * np.arange(-(extra // step), along[-1] // step + 1)
    places = np.vstack([ends[0], points, ends[1]]) / spacing
    rows, columns = (np.rint(np.interp(distance, along, part)).astype(int) for part in places.T)
    inside = (rows >= 0) & (rows < survey.shape[0]) & (columns >= 0) & (columns < survey.shape[1])
    return distance[inside], rows[inside], columns[inside]


@lru_cache(4)
def _read(volume: Volume, corners: tuple[tuple[int, int], ...]) -> FloatArray:
    _, rows, columns = _route(volume.survey, corners)
    values = np.empty((len(rows), volume.survey.samples), np.float32)
    for first in range(0, len(rows), _TRACES_A_READ):
        r, c = rows[first : first + _TRACES_A_READ], columns[first : first + _TRACES_A_READ]
        box = volume.read(slice(r.min(), r.max() + 1), slice(c.min(), c.max() + 1))
        values[first : first + len(r)] = box[r - r.min(), c - c.min()]
    return np.where(volume.survey.live[rows, columns, None], values, np.nan)
