"""Log tracks on one depth axis.

All tracks share a single x axis, on which each takes a stretch: Plotly draws that several times
faster than an axis a curve. The headers are text on a second y axis above the plot.
"""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.model.well import Interval
from components.figures.base import Figure, Trace, add_handle
from components.figures.depth import METRES, DepthUnit
from components.figures.track_curves import (
    Lane,
    back_to_front,
    line_traces,
    shade_trace,
    stack_traces,
)
from components.figures.track_marks import (
    band_traces,
    class_traces,
    grid_trace,
    header_traces,
    top_traces,
)
from components.figures.track_parts import Track

HEADER_ROW_PX = 27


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


def track_edges(tracks: Sequence[Track]) -> list[tuple[float, float]]:
    """Each track's stretch of the x axis."""
    lefts = np.cumsum([0, *(track.width + track.gap for track in tracks)]).tolist()
    return [(left, left + track.width) for left, track in zip(lefts, tracks, strict=False)]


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
    edges = track_edges(tracks)
    lanes = [Lane(left, right - left, top, base, unit) for left, right in edges]
    whole = Lane(0.0, edges[-1][1] if edges else 1.0, top, base, unit)
    pairs = list(zip(tracks, lanes, strict=True))
    rows = max((sum(line.header for line in t.lines) + bool(t.title) for t in tracks), default=1)

    traces = [grid_trace(pairs)]
    for track, lane in pairs:
        traces += class_traces(track.classes, lane) if track.classes else []
        traces += stack_traces(track.stack, lane) if track.stack else []
        traces += [shade_trace(shade, lane) for shade in track.shades]
        traces += [trace for line in back_to_front(track) for trace in line_traces(line, lane)]
    named = {
        i.name for t in tracks if t.classes and t.classes.labelled for i in t.classes.intervals
    }
    *frames, header_text = header_traces(pairs)
    traces += [*frames, *top_traces(tops, named, whole), *band_traces(bands, whole)]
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
                "nticks": 14,
            },
            "yaxis2": {
                "domain": [1 - header_px / 640, 1],
                "range": [-0.11, max(rows, 1)],
                "visible": False,
                "fixedrange": True,
                "anchor": "x",
            },
            "margin": {"l": 54, "r": 8, "t": 2, "b": 8},
            "hovermode": "y unified",
            "showlegend": legend,
            "legend": {"y": 0, "yanchor": "top"},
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


def _once_each(traces: list[Trace]) -> bool:
    """List a class once in the legend, however many tracks show it. True if any is listed."""
    listed = set()
    for trace in traces:
        if trace["showlegend"]:
            entry = trace["name"], trace["fillcolor"]
            trace["showlegend"] = entry not in listed
            listed.add(entry)
    return bool(listed)
