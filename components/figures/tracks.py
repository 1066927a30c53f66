"""Log tracks on one depth axis.

All tracks share a single x axis, on which each takes a stretch: Plotly draws that several times
faster than an axis a curve. The headers are text on a second y axis above the plot.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.well import Interval
from components.figures import thinning
from components.figures.base import Figure, Trace, add_handle, safe
from components.figures.depth import METRES, DepthUnit
from components.figures.scales import number
from components.figures.theme import GRID, HALO, INK, MUTED, PAPER, class_colour, faded
from components.figures.track_parts import Classes, Line, Shade, Stack, Track

HEADER_ROW_PX = 27
TRACK_GAP = 0.03
# A zone's name is written inside it only if it is at least this share of the view.
LABELLED_SHARE = 0.022
_QUIET = {"type": "scatter", "hoverinfo": "skip", "showlegend": False}


@dataclass(frozen=True)
class _Lane:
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


def extent(tracks: Sequence[Track]) -> tuple[float, float]:
    """The shallowest and deepest data in some tracks."""
    ends: list[float] = []
    for track in tracks:
        series = [(line.curve.depth_m, line.curve.values) for line in track.lines]
        if track.stack:
            series += [(track.stack.depth_m, values) for _, values, _ in track.stack.parts]
        for depth, values in series:
            known = np.isfinite(values)
            if known.any():
                ends += [depth[known.argmax()], depth[-1 - known[::-1].argmax()]]
        if track.classes and not track.classes.labelled:
            ends += [d for i in track.classes.intervals for d in (i.top_m, i.base_m)]
    ends = [end for end in ends if math.isfinite(end)] or [0.0]
    return float(min(ends)), float(max(*ends, min(ends) + 1.0))


def tracks_figure(
    tracks: Sequence[Track],
    depths_m: tuple[float, float] | None = None,
    unit: DepthUnit = METRES,
    tops: Sequence[Interval] = (),
    bands: Sequence[tuple[Interval, str]] = (),
    axis_title: str = "MD",
) -> Figure:
    """``tops`` are labelled lines across all tracks, and ``bands`` are tinted depth ranges."""
    tracks = [track for track in tracks if not track.empty]
    top, base = depths_m or extent(tracks)
    lefts = np.cumsum([0, *(track.width + TRACK_GAP for track in tracks)])
    lanes = [_Lane(x, t.width, top, base, unit) for x, t in zip(lefts, tracks, strict=False)]
    whole = _Lane(0.0, max(lefts[-1] - TRACK_GAP, 1e-3), top, base, unit)
    pairs = list(zip(tracks, lanes, strict=True))
    rows = max((sum(line.header for line in t.lines) + bool(t.title) for t in tracks), default=1)

    traces = [_grid(pairs)]
    for track, lane in pairs:
        traces += _classes(track.classes, lane) if track.classes else []
        traces += _stack(track.stack, lane) if track.stack else []
        traces += [_shade(shade, lane) for shade in track.shades]
        traces += [trace for line in _back_to_front(track) for trace in _line(line, lane)]
    named = {
        i.name for t in tracks if t.classes and t.classes.labelled for i in t.classes.intervals
    }
    traces += _tops(tops, named, whole)
    traces += _bands(bands, whole)
    header_text, shapes = _headers(pairs, max(rows, 1))
    legend = _once_each(traces)
    header_px = HEADER_ROW_PX * max(rows, 1) + 3
    figure = {
        "data": [*traces, header_text],
        "layout": {
            "xaxis": {"range": [-0.005, whole.width + 0.005], "visible": False, "fixedrange": True},
            "yaxis": {
                "range": [unit.show(base), unit.show(top)],
                "domain": [0, 1 - header_px / 640],
                "title": {"text": f"{axis_title} ({unit.symbol})"},
                "showline": False,
                "automargin": False,
                "hoverformat": ".2f",
                "spikecolor": MUTED,
                "spikethickness": 1,
                "nticks": 14,
            },
            "yaxis2": {
                "domain": [1 - header_px / 640, 1],
                "range": [-0.11, max(rows, 1)],
                "visible": False,
                "fixedrange": True,
                "anchor": "x",
            },
            "shapes": shapes,
            "margin": {"l": 54, "r": 8, "t": 2, "b": 8},
            "hovermode": "y unified",
            "hoverdistance": 4,
            "showlegend": legend,
            "legend": {"y": 0, "yanchor": "top", "itemclick": False, "itemdoubleclick": False},
            "meta": {"header_px": header_px, "scroll_zoom": True},
        },
    }
    for track, lane in pairs:
        for handle in track.handles:
            x = float(lane.x(handle.line.across(np.array(handle.value))))
            scale = [lane.left, lane.left + lane.width, *handle.line.scale, handle.line.log]
            add_handle(
                figure, handle.key, x=x, colour=handle.colour, label=handle.label, scale=scale
            )
    return figure


def tracks_table(
    tracks: Sequence[Track], depths_m: tuple[float, float], unit: DepthUnit
) -> pd.DataFrame:
    """Every sample of the curves in view, not only those drawn."""
    columns = {}
    for track in tracks:
        series = [
            (f"{c.name} ({c.unit})" if c.unit else c.name, c.depth_m, c.values)
            for c in (line.curve for line in track.lines)
        ]
        if track.stack:
            series += [(name, track.stack.depth_m, values) for name, values, _ in track.stack.parts]
        for name, depth, values in series:
            keep = (depth >= depths_m[0]) & (depth <= depths_m[1])
            column = pd.Series(values[keep], unit.show(depth[keep]).round(4))
            columns[name] = column.groupby(level=0).mean()
    return pd.DataFrame(columns).rename_axis(f"depth ({unit.symbol})").reset_index()


def _back_to_front(track: Track) -> list[Line]:
    """The first curve lies over the others, and points over all."""
    return sorted(track.lines[::-1], key=lambda line: line.curve.points)


def _line(line: Line, lane: _Lane) -> list[Trace]:
    curve, rows = line.curve, lane.rows(line.curve.depth_m)
    depth, values = curve.depth_m[rows], curve.values[rows]
    if not curve.points:
        depth, values = thinning.with_gaps(depth, values)
    keep = thinning.extremes(values, thinning.SCREEN_ROWS * (4 if curve.points else 1))
    depth, values = lane.unit.show(depth[keep]), values[keep]
    across, name = line.across(values), safe(line.label)
    trace: Trace = {
        "type": "scatter",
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
        traces.append(_QUIET | style | {"x": wrapped, "y": depth, "opacity": 0.45})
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
    return _QUIET | {
        "x": np.r_[left, right[::-1]],
        "y": np.r_[depth, depth[::-1]],
        "mode": "none",
        "fill": "toself",
        "fillcolor": colour,
    }


def _shade(shade: Shade, lane: _Lane) -> Trace:
    guide = next(side for side in (shade.left, shade.right) if isinstance(side, Line)).curve
    depth = guide.depth_m[lane.rows(guide.depth_m)]
    depth, gaps = thinning.with_gaps(depth, np.zeros(depth.size))
    left, right = (
        lane.x(thinning.means(gaps + (s.across(s.curve.at(depth)) if isinstance(s, Line) else s)))
        for s in (shade.left, shade.right)
    )
    return _fill(left, np.maximum(left, right), lane.unit.show(thinning.means(depth)), shade.colour)


def _stack(stack: Stack, lane: _Lane) -> list[Trace]:
    rows = lane.rows(stack.depth_m)
    depth = lane.unit.show(thinning.means(stack.depth_m[rows], thinning.SCREEN_ROWS // 2))
    traces, edge = [], np.zeros(depth.size)
    for name, values, colour in stack.parts:
        share = thinning.means(values[rows], thinning.SCREEN_ROWS // 2)
        fill = _fill(lane.x(edge), lane.x(edge + share), depth, colour)
        traces.append(fill | {"name": safe(name), "showlegend": bool(np.nansum(share) > 0)})
        edge = edge + np.nan_to_num(share)
    return traces


def _boxes(spans: Sequence[tuple[float, float]], lane: _Lane, colour: str) -> Trace:
    """Boxes across a lane, as one outline that runs down its left edge between them."""
    depth = np.repeat(np.clip(spans, lane.top_m, lane.base_m).ravel(), 2)
    x = np.tile(lane.x(np.array([0, 1, 1, 0])), len(spans))
    fill = {"mode": "none", "fill": "toself", "fillcolor": colour}
    return _QUIET | fill | {"x": x, "y": lane.unit.show(depth)}


def _visible(intervals: Sequence[Interval], lane: _Lane) -> list[Interval]:
    return [i for i in intervals if i.base_m >= lane.top_m and i.top_m <= lane.base_m]


def _classes(classes: Classes, lane: _Lane) -> list[Trace]:
    intervals = _visible(classes.intervals, lane)
    names = dict.fromkeys([*classes.colours, *(interval.name for interval in classes.intervals)])
    colours = {name: class_colour(n) for n, name in enumerate(names)} | dict(classes.colours)
    hairline = (lane.base_m - lane.top_m) / (4 * thinning.SCREEN_ROWS)
    spans: dict[str, list[tuple[float, float]]] = {}
    for interval in sorted(intervals, key=lambda i: (i.top_m, -i.base_m)):
        own = spans.setdefault(interval.name, [])
        if own and interval.top_m - own[-1][1] < hairline:
            own[-1] = (own[-1][0], max(own[-1][1], interval.base_m))
        else:
            own.append((interval.top_m, max(interval.base_m, interval.top_m + hairline)))
    if not classes.labelled:
        return [
            _boxes(spans[name], lane, colours[name]) | {"name": safe(name), "showlegend": True}
            for name in names
            if name in spans
        ]
    traces = [_boxes(own, lane, faded(colours[name], 0.22)) for name, own in spans.items()]
    return [*traces, _names(intervals, lane, 0.02, "bottom right", INK)]


def _names(tops: Sequence[Interval], lane: _Lane, across: float, where: str, colour: str) -> Trace:
    """Names under their tops, leaving out any that would run into the next."""
    least = LABELLED_SHARE * (lane.base_m - lane.top_m)
    starts = sorted({max(top.top_m, lane.top_m): top.name for top in tops}.items())
    ends = [*(start for start, _ in starts[1:]), lane.base_m][: len(starts)]
    shown = [start for start, end in zip(starts, ends, strict=True) if end - start[0] >= least]
    return _QUIET | {
        "mode": "markers+text",
        "marker": {"size": 4, "opacity": 0},  # keeps the text clear of its line
        "x": [lane.x(across)] * len(shown),
        "y": [lane.unit.show(depth) for depth, _ in shown],
        "text": [safe(name) for _, name in shown],
        "textposition": where,
        "textfont": {"size": 10, "color": colour, "shadow": HALO},
    }


def _tops(tops: Sequence[Interval], named: set[str], whole: _Lane) -> list[Trace]:
    tops = _visible(tops, whole)
    if not tops:
        return []
    depths = [whole.unit.show(top.top_m) for top in tops]
    lines = _QUIET | {
        "mode": "lines",
        "x": [0, whole.width, None] * len(tops),
        "y": [value for depth in depths for value in (depth, depth, None)],
        "line": {"color": MUTED, "width": 1},
    }
    unnamed = [top for top in tops if top.name not in named]
    return [lines, _names(unnamed, whole, 0.995, "bottom left", INK)]


def _bands(bands: Sequence[tuple[Interval, str]], whole: _Lane) -> list[Trace]:
    traces = []
    for band, colour in bands:
        if _visible([band], whole):
            box = _boxes([(band.top_m, band.base_m)], whole, faded(colour, 0.18))
            outline = {"mode": "lines", "line": {"color": colour, "width": 0.8}}
            traces += [box | outline, _names([band], whole, 0.005, "top right", colour)]
    return traces


def _grid(pairs: Sequence[tuple[Track, _Lane]]) -> Trace:
    x: list[float | None] = []
    y: list[float | None] = []
    for track, lane in pairs:
        if not track.lines or track.stack:
            continue
        first = track.lines[0]
        marks: FloatArray = np.linspace(0.2, 0.8, 4)
        if first.log:
            low, high = sorted(np.log10(first.scale))
            marks = first.across(10.0 ** np.arange(math.ceil(low), math.floor(high) + 1))
        for mark in lane.x(marks):
            x += [mark, mark, None]
            y += [lane.unit.show(lane.top_m), lane.unit.show(lane.base_m), None]
    return _QUIET | {"mode": "lines", "x": x, "y": y, "line": {"color": GRID, "width": 1}}


def _headers(pairs: Sequence[tuple[Track, _Lane]], rows: int) -> tuple[Trace, list[dict[str, Any]]]:
    """For each curve, its name over a line in its own style, with scale ends and unit below."""
    texts: list[tuple[float, float, str, str, str]] = []
    shapes: list[dict[str, Any]] = []
    frames = ""
    for track, lane in pairs:
        left, middle, right = lane.x(np.array([0.0, 0.5, 1.0])).tolist()
        frames += f"M{left},0H{right}V1H{left}Z"
        lines = [line for line in track.lines if line.header]
        if track.title:
            texts.append((middle, len(lines) + 0.45, safe(track.title), "middle center", INK))
        for row, line in enumerate(reversed(lines)):
            inset = 0.02
            label = f"<b>{safe(line.label)}</b>"
            texts += [
                (middle, row + 0.7, label, "middle center", line.colour),
                (middle, row + 0.2, safe(line.curve.unit), "middle center", line.colour),
                (left + inset, row + 0.2, number(line.scale[0]), "middle right", line.colour),
                (right - inset, row + 0.2, number(line.scale[1]), "middle left", line.colour),
            ]
            dash = "dot" if line.curve.points else "4px,2px" if line.dash == "dash" else line.dash
            shapes.append(
                {
                    "type": "line",
                    "yref": "y2",
                    "line": {"color": line.colour, "width": 1, "dash": dash},
                }
                | {"x0": left + inset, "x1": right - inset, "y0": row + 0.44, "y1": row + 0.44}
            )
    outline = {"color": MUTED, "width": 0.8}
    shapes.append({"type": "path", "path": frames, "yref": "y domain", "line": outline})
    x, y, text, where, colour = map(list, zip(*texts, strict=True)) if texts else [[]] * 5
    font = {"size": 9.5, "color": colour}
    trace = {"mode": "text", "yaxis": "y2", "x": x, "y": y, "text": text, "textposition": where}
    return _QUIET | trace | {"textfont": font, "cliponaxis": False}, shapes


def _once_each(traces: list[Trace]) -> bool:
    """List a class once in the legend, however many tracks show it. True if any is listed."""
    listed = set()
    for trace in traces:
        if trace["showlegend"]:
            entry = trace["name"], trace["fillcolor"]
            trace["showlegend"] = entry not in listed
            listed.add(entry)
    return bool(listed)
