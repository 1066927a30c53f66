"""Tracks side by side against two-way time: a tie's panels, or one track for each well."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from components.figures.base import Axis, Figure, Trace, chart, line, safe
from components.figures.scales import number, round_limits
from components.figures.theme import BAD, INK, MUTED, class_colour

_GAP = 0.05
# Samples further apart than this many usual steps are not joined.
_GAP_STEPS = 4
# The label and colour of each column in an inversion's comparison with its wells.
INVERSION_SERIES = {
    "blind_start": ("Start", class_colour(0)),
    "log": ("Log", INK),
    "blind": ("Inversion", BAD),
}


@dataclass(frozen=True)
class Lane:
    """A stretch of the shared x axis. ``scale`` is the values at its left and right edges."""

    title: str
    left: float
    width: float
    scale: tuple[float, float] | None = None

    def curve(
        self,
        values: FloatArray,
        times_ms: FloatArray,
        name: str,
        colour: str,
        width: float = 1.2,
        dash: str = "solid",
    ) -> Trace:
        low, high = self.scale or (0.0, 1.0)
        x = self.left + self.width * np.clip((values - low) / (high - low), 0, 1)
        hover = f"%{{customdata:.4~g}} at %{{y:.0f}} ms<extra>{safe(name)}</extra>"
        return line(x, times_ms, name, colour, width, dash, customdata=values, hovertemplate=hover)

    def spread(self, count: int) -> FloatArray:
        """Where the baselines of some wiggles go."""
        return self.left + self.width * (np.arange(count) + 1.0) / (count + 1)


def lanes(parts: Sequence[tuple[str, float, tuple[float, float] | None]]) -> list[Lane]:
    """From each one's title, width and scale."""
    lefts = np.cumsum([0, *(width + _GAP for _, width, _ in parts)])
    return [
        Lane(title, float(left), width, scale)
        for (title, width, scale), left in zip(parts, lefts, strict=False)
    ]


def lanes_figure(
    all_lanes: Sequence[Lane], traces: Sequence[Trace], times_ms: tuple[float, float]
) -> Figure:
    right = all_lanes[-1].left + all_lanes[-1].width
    figure = chart(
        traces,
        Axis(limits=(-0.01, right + 0.01)),
        Axis("Two-way time (ms)", times_ms, reverse=True),
    )
    layout = figure["layout"]
    layout["xaxis"] |= {"visible": False, "fixedrange": True}
    layout["yaxis"] |= {"showline": False}
    top = {"yref": "paper", "y": 1, "yanchor": "bottom"}
    layout["annotations"] = [
        top | {"x": lane.left + lane.width / 2, "text": f"<b>{safe(lane.title)}</b>", "yshift": 11}
        for lane in all_lanes
    ] + [
        top
        | {
            "x": lane.left + lane.width * side,
            "text": number(value),
            "xanchor": anchor,
            "font": {"size": 9, "color": MUTED},
        }
        for lane in all_lanes
        if lane.scale
        for side, (value, anchor) in enumerate(zip(lane.scale, ("left", "right"), strict=True))
    ]
    frames = "".join(f"M{a.left},0H{a.left + a.width}V1H{a.left}Z" for a in all_lanes)
    layout["shapes"] = [
        {"type": "path", "path": frames, "yref": "paper", "line": {"color": MUTED, "width": 0.8}}
    ]
    layout |= {"margin": {"t": 30, "b": 8, "r": 6}, "meta": {"scroll_zoom": True}}
    layout["legend"] = {"y": 0, "yanchor": "top", "itemclick": False, "itemdoubleclick": False}
    return figure


def wells_side_by_side(
    table: pd.DataFrame,
    series: Mapping[str, tuple[str, str]],
    titles: Mapping[str, str] | None = None,
) -> Figure:
    """A track for each ``well`` of a table with ``twt_ms``.

    ``series`` maps a column to its name and colour; the last is drawn on top.
    """
    scale = round_limits(table[list(series)].to_numpy().ravel(), False, 0.2)
    wells = list(table.groupby("well", sort=False))
    tracks = lanes([((titles or {}).get(str(name), str(name)), 1.0, scale) for name, _ in wells])
    traces = []
    for lane, (_, rows) in zip(tracks, wells, strict=True):
        times = rows["twt_ms"].to_numpy()
        steps = np.diff(times)
        gaps = np.flatnonzero(steps > _GAP_STEPS * (np.median(steps) if steps.size else 0)) + 1
        for column, (name, colour) in series.items():
            trace = lane.curve(
                np.insert(rows[column].to_numpy(), gaps, np.nan),
                np.insert(times, gaps, np.nan),
                name,
                colour,
            )
            if len(gaps) > 1:
                trace |= {"mode": "lines+markers", "marker": {"size": 3, "color": colour}}
            traces.append(trace | {"showlegend": lane is tracks[0]})
    first, last = table["twt_ms"].min(), table["twt_ms"].max()
    margin = 0.02 * (last - first) + 1
    return lanes_figure(tracks, traces, (first - margin, last + margin))
