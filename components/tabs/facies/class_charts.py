"""The figures of a classification."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from analysis.model.arrays import IntArray
from components.figures.base import Axis, Figure, Trace, chart, dots, line, safe
from components.figures.histogram import histogram
from components.figures.scores import confusion_matrix
from components.figures.theme import ACCENT, BAD, GRID, INK, MUTED, WARNING, class_colour
from components.tabs.facies.type_charts import side_by_side

SCORE = "Balanced accuracy"
MOST_3D_POINTS = 2500


def class_histograms(
    logs: pd.DataFrame, classes: IntArray, axes: Mapping[str, Axis], colours: Mapping[str, str]
) -> Figure:
    """Each class is scaled to its own peak, so that a rare one shows."""
    panels: list[tuple[Axis, list[Trace]]] = []
    for log, axis in axes.items():
        values = logs[log].to_numpy()
        groups = [(name, values[classes == n], c) for n, (name, c) in enumerate(colours.items())]
        traces = [
            trace
            | {"y": trace["y"] / max(trace["y"].max(), 1), "hovertemplate": "from %{x:.4~g}"}
            | {"legendgroup": trace["name"], "showlegend": not panels}
            for trace in histogram(groups, axis)["data"]
        ]
        panels.append((axis, traces))
    return side_by_side(panels, Axis("Share of the peak", (0, 1.05)), showlegend=True)


def scatter_3d(
    logs: pd.DataFrame,
    classes: IntArray,
    axes: Sequence[tuple[str, Axis]],
    colours: Mapping[str, str],
) -> Figure:
    stride = len(logs) // MOST_3D_POINTS + 1
    logs, classes = logs[::stride], classes[::stride]
    letters = dict(zip("xyz", axes, strict=True))
    traces = [
        {"type": "scatter3d", "mode": "markers", "name": safe(name)}
        | {"marker": {"color": colour, "size": 2}}
        | {letter: logs[log].to_numpy()[classes == n] for letter, (log, _) in letters.items()}
        for n, (name, colour) in enumerate(colours.items())
    ]
    style = {"showbackground": False, "gridcolor": GRID, "linecolor": MUTED, "showline": True}
    scene = {
        f"{letter}axis": axis.layout() | style | {"tickfont": {"size": 9}, "zeroline": False}
        for letter, (_, axis) in letters.items()
    }
    view = {
        "aspectmode": "cube",
        "camera": {"eye": {"x": 1.5, "y": 1.5, "z": 0.7}, "center": {"z": -0.15}},
    }
    margin = dict.fromkeys("lrtb", 0)
    return {
        "data": traces,
        "layout": {"scene": scene | view, "showlegend": False, "margin": margin},
    }


def _with_chance(figure: Figure, classes: int) -> Figure:
    level = {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": 1 / classes,
        "y1": 1 / classes,
    }
    style = {
        "line": {"color": BAD, "width": 1, "dash": "dot"},
        "name": "Chance",
        "showlegend": True,
    }
    figure["layout"].setdefault("shapes", []).append(level | style)
    return figure


def ranking_chart(ranking: pd.DataFrame, classes: int) -> Figure:
    names = [safe(name) for name in ranking["log"]]
    alone = {"type": "bar", "name": "Alone", "x": names, "y": ranking["alone"].to_numpy()}
    together = line([], ranking["together"].to_numpy(), "With those to its left", ACCENT, 2)
    hover = {"hovertemplate": "%{x}: %{y:.3f}"}
    traces = [
        alone | hover | {"marker": {"color": MUTED, "opacity": 0.45}},
        together | hover | {"x": names, "mode": "lines+markers"},
    ]
    figure = chart(traces, Axis(), Axis(SCORE, (0, 1.03)))
    figure["layout"]["xaxis"]["type"] = "category"
    return _with_chance(figure, classes)


def wavelet_chart(scores: pd.DataFrame, order: Sequence[str]) -> Figure:
    traces = []
    for number, (log, rows) in enumerate(scores.groupby("log", sort=False)):
        trace = dots([], (1 - rows["match"].to_numpy()).clip(1e-4), str(log), class_colour(number))
        trace["marker"] |= {"size": np.where(rows["chosen"], 11, 4).tolist()}
        trace["marker"]["line"] = {"color": INK, "width": np.where(rows["chosen"], 1.5, 0).tolist()}
        traces.append(trace | {"x": rows["wavelet"].tolist(), "hovertemplate": "%{x}: %{y:.2~g}"})
    figure = chart(traces, Axis(), Axis("Energy mismatch", log=True), showlegend=True)
    figure["layout"]["xaxis"] |= {
        "type": "category",
        "categoryarray": list(order),
        "showgrid": False,
    }
    figure["layout"]["yaxis"]["dtick"] = 1
    return figure


def width_chart(widths: pd.DataFrame, chosen: float | None, classes: int) -> Figure:
    h = widths["width"].to_numpy()
    traces = [
        line(h, widths["blind"].to_numpy(), "Blind", ACCENT, 2, mode="lines+markers"),
        line(h, widths["random"].to_numpy(), "Random (optimistic)", WARNING, dash="dash"),
    ]
    figure = chart(traces, Axis("Width h", log=True), Axis(SCORE))
    figure["layout"]["xaxis"]["tickvals"] = [0.003, 0.01, 0.03, 0.1, 0.3]
    if chosen:
        used = {"type": "line", "yref": "paper", "x0": chosen, "x1": chosen, "y0": 0, "y1": 1}
        figure["layout"]["shapes"] = [used | {"line": {"color": MUTED, "width": 1}}]
    return _with_chance(figure, classes)


def transfer_chart(transfer: pd.DataFrame) -> Figure:
    scores, names = transfer.iloc[:, 1:].to_numpy(float), list(transfer.columns[1:])
    figure = confusion_matrix(np.ones(scores.shape, dtype=int), names)
    figure["data"][0] |= {
        "z": scores,
        "text": [[f"{score:.2f}".replace("nan", "") for score in row] for row in scores],
        "zmin": float(np.nanmin(scores)) - 0.02,
        "zmax": float(np.nanmax(scores)) + 0.02,
        "hovertemplate": "Trained on %{y}, tested on %{x}: %{text}<extra></extra>",
    }
    figure["layout"]["xaxis"]["title"]["text"] = "Tested on"
    figure["layout"]["yaxis"]["title"]["text"] = "Trained on"
    return figure
