"""What frames and annotates log tracks: grid, headers, classes, tops and bands."""

import math
from collections.abc import Sequence

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.well import Interval
from components.figures import thinning
from components.figures.base import Trace, safe
from components.figures.scales import number
from components.figures.theme import GRID, HALO, INK, MUTED, class_colour, faded
from components.figures.track_curves import QUIET, Lane
from components.figures.track_parts import Classes, Track

HEADER_INSET = 0.02
# A zone's name is written inside it only if it is at least this share of the view.
LABELLED_SHARE = 0.022


def _boxes(spans: Sequence[tuple[float, float]], lane: Lane, colour: str) -> Trace:
    """Boxes across a lane, as one outline that runs down its left edge between them."""
    depth = np.repeat(np.clip(spans, lane.top_m, lane.base_m).ravel(), 2)
    x = np.tile(lane.x(np.array([0, 1, 1, 0])), len(spans))
    fill = {"mode": "none", "fill": "toself", "fillcolor": colour}
    return QUIET | fill | {"x": x, "y": lane.unit.show(depth)}


def _visible(intervals: Sequence[Interval], lane: Lane) -> list[Interval]:
    return [i for i in intervals if i.base_m >= lane.top_m and i.top_m <= lane.base_m]


def class_traces(classes: Classes, lane: Lane) -> list[Trace]:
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
            _boxes(spans[name], lane, colours[name])
            | {"name": safe(name), "showlegend": True, "hoveron": "fills"}
            for name in names
            if name in spans
        ]
    traces = [_boxes(own, lane, faded(colours[name], 0.22)) for name, own in spans.items()]
    return [*traces, _names(intervals, lane, 0.02, "bottom right", INK, backed=False)]


def _names(
    tops: Sequence[Interval],
    lane: Lane,
    across: float,
    where: str,
    colour: str,
    backed: bool = True,
) -> Trace:
    """Names under their tops, leaving out any that would run into the next."""
    least = LABELLED_SHARE * (lane.base_m - lane.top_m)
    starts = sorted({max(top.top_m, lane.top_m): top.name for top in tops}.items())
    ends = [*(start for start, _ in starts[1:]), lane.base_m][: len(starts)]
    shown = [start for start, end in zip(starts, ends, strict=True) if end - start[0] >= least]
    return QUIET | {
        "mode": "markers+text",
        "marker": {"size": 4, "opacity": 0},  # keeps the text clear of its line
        "x": [lane.x(across)] * len(shown),
        "y": [lane.unit.show(depth) for depth, _ in shown],
        "text": [safe(name) for _, name in shown],
        "textposition": where,
        "textfont": {"size": 10, "color": colour} | ({"shadow": HALO} if backed else {}),
    }


def top_traces(tops: Sequence[Interval], named: set[str], whole: Lane) -> list[Trace]:
    tops = _visible(tops, whole)
    if not tops:
        return []
    depths = [whole.unit.show(top.top_m) for top in tops]
    lines = QUIET | {
        "mode": "lines",
        "x": [0, whole.width, None] * len(tops),
        "y": [value for depth in depths for value in (depth, depth, None)],
        "line": {"color": MUTED, "width": 1},
    }
    unnamed = [top for top in tops if top.name not in named]
    return [lines, _names(unnamed, whole, 0.995, "bottom left", INK)]


def band_traces(bands: Sequence[tuple[Interval, str]], whole: Lane) -> list[Trace]:
    traces = []
    for band, colour in bands:
        if _visible([band], whole):
            box = _boxes([(band.top_m, band.base_m)], whole, faded(colour, 0.18))
            outline = {"mode": "lines", "line": {"color": colour, "width": 0.8}}
            traces += [box | outline, _names([band], whole, 0.005, "top right", colour)]
    return traces


def grid_trace(pairs: Sequence[tuple[Track, Lane]]) -> Trace:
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
    return QUIET | {"mode": "lines", "x": x, "y": y, "line": {"color": GRID, "width": 1}}


def header_traces(pairs: Sequence[tuple[Track, Lane]]) -> list[Trace]:
    """Each track's frame, and each curve's name over a line with its scale ends and unit."""
    texts: list[tuple[float, float, str, str, str]] = []
    traces = []
    for track, lane in pairs:
        left, middle, right = lane.x(np.array([0.0, 0.5, 1.0])).tolist()
        top, base = lane.unit.show(lane.top_m), lane.unit.show(lane.base_m)
        frame = {"x": [left, right, right, left, left], "y": [top, top, base, base, top]}
        traces.append(QUIET | frame | {"mode": "lines", "line": {"color": MUTED, "width": 0.8}})
        left, right = left + HEADER_INSET, right - HEADER_INSET
        lines = [line for line in track.lines if line.header]
        if track.title:
            texts.append((middle, len(lines) + 0.45, safe(track.title), "middle center", INK))
        for row, line in enumerate(reversed(lines)):
            texts += [
                (middle, row + 0.7, f"<b>{safe(line.label)}</b>", "middle center", line.colour),
                (left, row + 0.2, number(line.scale[0]), "middle right", line.colour),
                (right, row + 0.2, number(line.scale[1]), "middle left", line.colour),
                # Last, because a narrow track has no room for it, and a later text gives way.
                (middle, row + 0.2, safe(line.curve.unit), "middle center", line.colour),
            ]
            style = {
                "color": line.colour,
                "width": 1,
                "dash": "dot" if line.curve.points else line.dash,
            }
            rule = {"x": [left, right], "y": [row + 0.46] * 2, "yaxis": "y2", "line": style}
            traces.append(QUIET | rule | {"mode": "lines"})
    x, y, text, where, colour = map(list, zip(*texts, strict=True)) if texts else [[]] * 5
    labels = {"mode": "text", "yaxis": "y2", "x": x, "y": y, "text": text, "textposition": where}
    font = {"size": 9.5, "color": colour}
    return [*traces, QUIET | labels | {"textfont": font, "cliponaxis": False}]
