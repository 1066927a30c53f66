"""The figures of rock types: dendrogram, guide and box plots."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray, IntArray
from components.figures.base import Axis, Figure, Trace, add_handle, chart, line, safe
from components.figures.theme import ACCENT, BAD, MUTED, WARNING, faded


def dendrogram(
    heights: FloatArray,
    parents: IntArray,
    tip_type: IntArray,
    colours: Mapping[int, str],
    cut: int | None,
) -> Figure:
    """Tip ``i + 1`` leaves tip ``parents[i]`` at ``heights[i]``. ``cut`` is the number of types."""
    order = [0]
    for tip, parent in enumerate(parents, 1):
        order.insert(order.index(parent) + 1, tip)
    x, y = np.argsort(order).astype(float), np.zeros(len(order))
    kinds = tip_type.tolist()
    tips = {"mode": "markers", "marker": {"color": [colours[k] for k in kinds], "size": 8}}
    traces = [line(x.copy(), y.copy(), hoverinfo="skip", hovertemplate=None) | tips]
    for step in reversed(range(len(parents))):
        a, b, top = parents[step], step + 1, heights[step]
        within = cut is not None and step + 2 > cut
        colour = colours[kinds[a]] if within else MUTED
        link = line([x[a], x[a], x[b], x[b]], [y[a], top, top, y[b]], colour=colour)
        traces.insert(
            0, link | {"hovertemplate": f"{step + 2} types below {top:.3g}<extra></extra>"}
        )
        x[a], y[a] = (x[a] + x[b]) / 2, top
    tallest = float(heights.max())
    across = Axis("Rock type", (-0.7, len(order) - 0.3))
    figure = chart(traces, across, Axis("Distance", (-0.04 * tallest, 1.06 * tallest)))
    ticks = {"tickvals": list(range(len(order))), "ticktext": [str(kinds[tip]) for tip in order]}
    figure["layout"]["xaxis"] |= ticks | {"showgrid": False, "tickangle": 0, "fixedrange": True}
    figure["layout"]["yaxis"]["fixedrange"] = True
    if cut is not None:
        level = np.append(heights, 0.8 * heights[-1])[cut - 2 : cut].mean()
        add_handle(figure, "cut", y=float(level), colour=BAD, label="the cut")
    return figure


def guide_chart(guide: pd.DataFrame, cut: int) -> Figure:
    counts = guide["types"].to_numpy(float)
    marked: Trace = {"mode": "lines+markers", "marker": {"size": 4}}
    traces = [
        line(counts, guide["silhouette"].to_numpy(), "Silhouette", ACCENT, **marked),
        line(counts, guide["explained"].to_numpy(), "Variance explained", WARNING, **marked),
    ]
    figure = chart(traces, Axis("Number of types", (1.5, counts[-1] + 0.5)), Axis(limits=(0, 1)))
    add_handle(figure, "types", x=cut, colour=BAD, label="the number of types")
    return figure


def side_by_side(
    panels: Sequence[tuple[Axis, Sequence[Trace]]], y: Axis, **layout: object
) -> Figure:
    """One x axis a panel, all on the same y axis."""
    figure = chart([], Axis(), y, **layout)
    figure["layout"]["yaxis"]["mirror"] = False
    for number, (axis, traces) in enumerate(panels):
        suffix = str(number + 1) if number else ""
        domain = [(number + 0.07) / len(panels), (number + 0.93) / len(panels)]
        placed = {"domain": domain, "anchor": "y", "nticks": 4, "tickangle": 0, "mirror": False}
        decades = {"dtick": 1} if axis.log else {}
        figure["layout"][f"xaxis{suffix}"] = axis.layout() | placed | decades
        figure["data"] += [trace | {"xaxis": f"x{suffix}"} for trace in traces]
    return figure


def box_plots(
    statistics: pd.DataFrame, axes: Mapping[str, Axis], colours: Mapping[int, str]
) -> Figure:
    def box(row: Mapping[str, float]) -> Trace:
        parts = {"lowerfence": "p5", "q1": "p25", "median": "median", "q3": "p75"}
        colour = colours[int(row["type"])]
        return {part: [row[key]] for part, key in (parts | {"upperfence": "p95"}).items()} | {
            "type": "box",
            "orientation": "h",
            "y": [safe(row["name"])],
            "name": safe(row["name"]),
            "line": {"color": colour, "width": 1.2},
            "fillcolor": faded(colour, 0.45),
            "xhoverformat": ".3~g",
        }

    panels = [
        (axes[str(log)], [box(row) for row in rows.to_dict("records")])
        for log, rows in statistics.groupby("log", sort=False)
    ]
    figure = side_by_side(panels, Axis(reverse=True))
    figure["layout"]["yaxis"] |= {"type": "category", "dtick": 1}
    return figure
