"""Putting two figures on the same scales."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from components.figures.base import Figure
from components.figures.track_parts import Line, Shade, TrackSet


def _extent(figure: Figure, name: str) -> list[float]:
    """An axis's range, given or from its data, in the axis's own direction."""
    axis, letter = figure["layout"].get(name, {}), name[0]
    if "range" in axis:
        return list(axis["range"])
    own = [t for t in figure["data"] if t.get(f"{letter}axis", letter) == name.replace("axis", "")]
    arrays = [np.asarray(trace.get(letter, ())).ravel() for trace in own]
    if (
        not arrays
        or any(a.dtype.kind not in "fiu" for a in arrays)
        or any(t["type"] != "scatter" for t in own)
    ):
        return []
    values = np.concatenate(arrays).astype(float)
    values = (
        np.log10(values[values > 0]) if axis.get("type") == "log" else values[np.isfinite(values)]
    )
    if values.size == 0:
        return []
    margin = 0.04 * np.ptp(values)
    ends = [float(values.min() - margin), float(values.max() + margin)]
    return ends[::-1] if axis.get("autorange") == "reversed" else ends


def same_axes(left: Figure, right: Figure) -> list[Figure]:
    """Both figures, with the union of their ranges on every axis that they title alike."""
    layouts = [dict(left["layout"]), dict(right["layout"])]
    for name in (key for key in layouts[0] if key[1:5] == "axis" and key in layouts[1]):
        ranges = [_extent(figure, name) for figure in (left, right)]
        alike = all(layouts[0][name].get(k) == layouts[1][name].get(k) for k in ("title", "type"))
        if alike and all(ranges):
            ends = [min(*ranges[0], *ranges[1]), max(*ranges[0], *ranges[1])]
            ends = ends[::-1] if ranges[0][0] > ranges[0][1] else ends
            for layout in layouts:
                layout[name] = layout[name] | {"range": ends, "autorange": False}
    scaled = [
        t["marker"] for f in (left, right) for t in f["data"] if "cmin" in t.get("marker", {})
    ]
    limits: dict[str, Any] = {}
    if scaled:
        limits = {"cmin": min(m["cmin"] for m in scaled), "cmax": max(m["cmax"] for m in scaled)}
        # On its own tab a plot may have leant on a neighbour's colour bar.
        limits["showscale"] = True

    def recoloured(trace: dict[str, Any]) -> dict[str, Any]:
        return (
            trace | {"marker": trace["marker"] | limits}
            if "cmin" in trace.get("marker", {})
            else trace
        )

    return [
        {"data": [recoloured(trace) for trace in figure["data"]], "layout": layout}
        for figure, layout in zip((left, right), layouts, strict=True)
    ]


def same_tracks(left: TrackSet, right: TrackSet) -> Sequence[TrackSet]:
    """Both at one depth scale. Curves scaled from zero to fit their data get the wider scale;
    other scales are fixed already, or carry meaning, as on a ΔlogR overlay."""
    widest: dict[str, float] = {}
    for line in (line for side in (left, right) for track in side.tracks for line in track.lines):
        if line.scale[0] == 0:
            key = line.curve.family or line.label
            widest[key] = max(widest.get(key, 0.0), line.scale[1])

    def widened(part: Any) -> Any:
        if isinstance(part, Line) and part.scale[0] == 0 and part.scale[1] > 0:
            return replace(
                part, scale=(0, widest.get(part.curve.family or part.label, part.scale[1]))
            )
        return part

    length = max(side.depths_m[1] - side.depths_m[0] for side in (left, right))
    return [
        replace(
            side,
            depths_m=(side.depths_m[0], side.depths_m[0] + length),
            tracks=[
                replace(
                    track,
                    lines=[widened(line) for line in track.lines],
                    shades=[
                        Shade(widened(s.left), widened(s.right), s.colour) for s in track.shades
                    ],
                    handles=(),
                )
                for track in side.tracks
            ],
        )
        for side in (left, right)
    ]
