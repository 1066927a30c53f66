"""Curves and fills inside one log track."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.model.arrays import FloatArray
from components.figures import thinning
from components.figures.base import PAINTED, Trace, safe
from components.figures.depth import DepthUnit
from components.figures.theme import PAPER
from components.figures.track_parts import Line, Shade, Stack, Track

# A fill is a mean for each screen row, which this many samples give well enough.
FILL_SAMPLES = 10_000
QUIET = {"type": "scatter", "meta": PAINTED, "hoverinfo": "skip", "showlegend": False}


@dataclass(frozen=True)
class Lane:
    """One track's stretch of the x axis, and the depths in view."""

    left: float
    width: float
    top_m: float
    base_m: float
    unit: DepthUnit

    def x(self, across: Any) -> Any:
        return self.left + self.width * np.clip(across, 0, 1)

    def rows(self, depth_m: FloatArray) -> slice:
        """The samples in view and one beyond each end."""
        first, last = np.searchsorted(depth_m, [self.top_m, self.base_m])
        return slice(max(first - 1, 0), last + 1)


def back_to_front(track: Track) -> list[Line]:
    """The first curve lies over the others, and points over all."""
    return sorted(track.lines, key=lambda line: not line.curve.points)[::-1]


def line_traces(line: Line, lane: Lane) -> list[Trace]:
    curve, rows = line.curve, lane.rows(line.curve.depth_m)
    depth, values = curve.depth_m[rows], curve.values[rows]
    if not curve.points:
        depth, values = thinning.with_gaps(depth, values)
    keep = thinning.extremes(values, thinning.SCREEN_ROWS * (4 if curve.points else 1))
    depth, values = lane.unit.show(depth[keep]), values[keep]
    across, name = line.across(values), safe(line.label)
    trace: Trace = {
        "type": "scatter",
        "meta": PAINTED,
        "legendrank": lane.left + 1,
        "name": name,
        "x": lane.x(across),
        "y": depth,
        "customdata": values,
        "hovertemplate": f"{name} %{{customdata:.4~g}} {safe(curve.unit)}<extra></extra>",
        "showlegend": False,
    }
    if curve.points:
        marker = {"color": line.colour, "size": 5.5, "line": {"color": PAPER, "width": 0.6}}
        return [trace | {"mode": "markers", "marker": marker}]
    # Dashes on a thinned curve are only noise, and slow to draw.
    thinned = rows.stop - rows.start > 2 * thinning.SCREEN_ROWS
    dash = "solid" if thinned else {"dash": "4px,2px", "dot": "2px,2px"}.get(line.dash, line.dash)
    style = {"mode": "lines", "line": {"color": line.colour, "width": line.width, "dash": dash}}
    traces = [trace | style]
    over = across > 1
    if line.wrap and over.any():
        near = np.convolve(over, np.ones(3), "full")[1:-1] > 0
        wrapped = np.where(near, lane.x(across - 1), np.nan)
        traces.append(QUIET | style | {"x": wrapped, "y": depth, "opacity": 0.45})
    return traces


def _fill(left: FloatArray, right: FloatArray, depth: FloatArray, colour: str) -> Trace:
    """One outline round the space between two edges, pinched shut where either is missing."""
    known = np.isfinite(left + right)
    if not known.all():
        at = np.flatnonzero(np.diff(np.r_[False, known, False]))
        rows = at - np.arange(at.size) % 2
        shut = left[rows]
        known, depth = np.insert(known, at, True), np.insert(depth, at, depth[rows])
        left, right = np.insert(left, at, shut), np.insert(right, at, shut)
        left, right, depth = left[known], right[known], depth[known]
    return QUIET | {
        "x": np.r_[left, right[::-1]],
        "y": np.r_[depth, depth[::-1]],
        "mode": "none",
        "fill": "toself",
        "fillcolor": colour,
    }


def shade_trace(shade: Shade, lane: Lane) -> Trace:
    guide = next(side for side in (shade.left, shade.right) if isinstance(side, Line)).curve
    rows = lane.rows(guide.depth_m)
    rows = slice(rows.start, rows.stop, max(1, (rows.stop - rows.start) // FILL_SAMPLES))
    depth, gaps = thinning.with_gaps(guide.depth_m[rows], np.zeros(guide.depth_m[rows].size))

    def edge(side: Line | float) -> FloatArray:
        if not isinstance(side, Line):
            return gaps + side
        aligned = side.curve.depth_m is guide.depth_m and depth.size == guide.depth_m[rows].size
        return gaps + side.across(side.curve.values[rows] if aligned else side.curve.at(depth))

    left, right = (lane.x(thinning.means(edge(side))) for side in (shade.left, shade.right))
    return _fill(left, np.maximum(left, right), lane.unit.show(thinning.means(depth)), shade.colour)


def stack_traces(stack: Stack, lane: Lane) -> list[Trace]:
    rows = lane.rows(stack.depth_m)
    depth = lane.unit.show(thinning.means(stack.depth_m[rows], thinning.SCREEN_ROWS // 2))
    traces, edge = [], np.zeros(depth.size)
    for name, values, colour in stack.parts:
        share = thinning.means(values[rows], thinning.SCREEN_ROWS // 2)
        fill = _fill(lane.x(edge), lane.x(edge + share), depth, colour)
        traces.append(fill | {"name": safe(name), "showlegend": bool(np.nansum(share) > 0)})
        edge = edge + np.nan_to_num(share)
    return traces
