"""A correlation panel: the tracks of several wells, with their zones joined up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.model.well import Interval
from components.figures.base import Figure, Trace, safe
from components.figures.depth import DepthUnit
from components.figures.theme import HALO, HIGHLIGHT, INK, MUTED, class_colour, faded
from components.figures.track_curves import QUIET
from components.figures.track_parts import Track
from components.figures.tracks import extent, track_edges, tracks_figure

WELL_GAP = 0.6
NAMES_SHARE = 0.13
Span = tuple[float, float]


@dataclass(frozen=True)
class PanelWell:
    """Depths are already measured from the datum."""

    name: str
    tracks: Sequence[Track]
    zones: Sequence[Interval]


def _box(
    well: PanelWell, name: str, span: Span, depths: Span, unit: DepthUnit
) -> tuple[float, float, float, float] | None:
    """A zone's left, right, top and base in one well."""
    zone = next((zone for zone in well.zones if zone.name == name), None)
    if zone is None:
        return None
    base_m = min(zone.base_m, max(depths[1], zone.top_m))
    return *span, unit.show(zone.top_m), unit.show(base_m)


def _zones(
    wells: Sequence[PanelWell], spans: Sequence[Span], depths: Span, unit: DepthUnit, lit: str
) -> list[Trace]:
    traces: list[Trace] = []
    names = dict.fromkeys(zone.name for well in wells for zone in well.zones)
    for number, name in enumerate(names):
        boxes = [
            _box(well, name, span, depths, unit) for well, span in zip(wells, spans, strict=True)
        ]
        outlines = [([b[0], b[1], b[1], b[0]], [b[2], b[2], b[3], b[3]]) for b in boxes if b]
        outlines += [
            ([a[1], b[0], b[0], a[1]], [a[2], b[2], b[3], a[3]])
            for a, b in pairwise(boxes)
            if a and b
        ]
        x, y = ([v for outline in outlines for v in (*outline[n], None)] for n in (0, 1))
        fill = {"mode": "none", "fill": "toself", "fillcolor": faded(class_colour(number), 0.16)}
        line = (
            {"color": HIGHLIGHT, "width": 2}
            if name.lower() == lit.lower()
            else {"color": MUTED, "width": 1}
        )
        top_x = [v for b in boxes for v in (b[:2] if b else (None,))]
        top_y = [v for b in boxes for v in ((b[2], b[2]) if b else (None,))]
        first = next(box for box in boxes if box)
        label = {
            "x": [-0.03],
            "y": [max(first[2], unit.show(depths[0]))],
            "text": [safe(name)],
        }
        label |= {
            "textposition": "bottom left",
            "textfont": {"size": 10, "color": INK, "shadow": HALO},
        }
        traces += [
            QUIET | fill | {"x": x, "y": y},
            QUIET | {"mode": "lines", "x": top_x, "y": top_y, "line": line},
        ]
        if first[3] - max(first[2], unit.show(depths[0])) > 0.02 * unit.show(depths[1] - depths[0]):
            traces.append(
                QUIET | label | {"mode": "markers+text", "marker": {"size": 4, "opacity": 0}}
            )
    return traces


def well_panel(
    wells: Sequence[PanelWell],
    depths_m: Span | None,
    unit: DepthUnit,
    axis_title: str,
    editing: str,
) -> tuple[Figure, list[Span]]:
    """The figure, and each well's stretch of its x axis. The top being edited has handles."""
    tracks = [
        replace(track, title=" ", gap=WELL_GAP if track is well.tracks[-1] else track.gap)
        for well in wells
        for track in well.tracks
    ]
    depths_m = depths_m or extent(tracks)
    figure = tracks_figure(tracks, depths_m, unit, axis_title=axis_title)
    edges, starts = track_edges(tracks), np.cumsum([0, *(len(well.tracks) for well in wells)])
    spans = [(edges[first][0], edges[last - 1][1]) for first, last in pairwise(starts)]
    titles = {"x": [sum(span) / 2 for span in spans], "y": [1.5] * len(spans), "yaxis": "y2"}
    titles |= {
        "text": [f"<b>{safe(well.name)}</b>" for well in wells],
        "textposition": "middle center",
    }
    names = QUIET | titles | {"mode": "text", "textfont": {"size": 11, "color": INK}}
    zones = _zones(wells, spans, depths_m, unit, editing)
    fills, marks = ([t for t in zones if ("fill" in t) == filled] for filled in (True, False))
    if zones:
        # Room at the left for the zones' names.
        figure["layout"]["xaxis"]["range"][0] = -NAMES_SHARE * edges[-1][1]
    figure["data"] = [*fills, *figure["data"], *marks, names]
    figure["layout"]["meta"]["handles"] = [
        {"key": str(number), "x": None, "y": unit.show(zone.top_m), "span": span}
        | {"axes": ("x", "y"), "colour": HIGHLIGHT, "label": zone.name}
        for number, (well, span) in enumerate(zip(wells, spans, strict=True))
        for zone in [z for z in well.zones if z.name.lower() == editing.lower()][:1]
    ]
    return figure, spans
