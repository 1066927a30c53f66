"""Charts of how well models do."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.learning.validation import Validation
from analysis.model.arrays import FloatArray, IntArray
from components.figures.base import Axis, Figure, Trace, chart, line, safe, titled
from components.figures.crossplot import Colouring, Guide, Label, add_overlays, crossplot
from components.figures.scales import round_limits
from components.figures.theme import ACCENT, BAD, INK, MUTED, PAPER, WARNING, faded

_PALE = faded("#7a869a", 0.45)


def by_well(wells: ArrayLike) -> Colouring:
    names, codes = np.unique(np.asarray(wells, dtype=str), return_inverse=True)
    return Colouring("Well", codes, classes=names.tolist())


def predicted_against_measured(
    measured: FloatArray,
    predicted: FloatArray,
    name: str,
    unit: str = "",
    wells: ArrayLike | None = None,
    *,
    log: bool = False,
    legend: bool = True,
) -> Figure:
    """On equal scales, with the 1:1 line."""
    trim = 0.1 if measured.size > 5000 else 0
    limits = round_limits(np.concatenate([measured, predicted]), log, trim)
    figure = crossplot(
        measured,
        predicted,
        Axis(titled(f"Measured {name}", unit), limits, log),
        Axis(titled("Predicted", unit), limits, log),
        None if wells is None else by_well(wells),
        [Guide(limits, limits, MUTED, 1, "dash")],
        legend=legend,
    ).figure
    figure["layout"]["dragmode"] = "zoom"
    return figure


def _measure(checked: Validation, unit: str) -> tuple[str, str]:
    if checked.task == "regression":
        return "rmse", titled("RMSE", unit)
    return "balanced_accuracy", "Balanced accuracy"


def _bars(names: Sequence[str], values: Sequence[float], label: str, colour: str) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "name": safe(label),
        "x": list(values),
        "y": [safe(name) for name in names],
        "marker": {"color": colour},
        "hovertemplate": "%{y}: %{x:.3~g}",
    }


def _bar_chart(traces: Sequence[Trace], title: str) -> Figure:
    figure = chart(traces, Axis(title), Axis(reverse=True), bargap=0.25)
    figure["layout"]["yaxis"] |= {"type": "category", "dtick": 1, "showgrid": False}
    return figure


def models_compared(models: Mapping[str, Validation], unit: str = "") -> Figure:
    """Each model's blind score beside its random-split one, with the baseline as a line."""
    first = next(iter(models.values()))
    key, title = _measure(first, unit)
    traces = [_bars(list(models), [m.blind[key] for m in models.values()], "Blind", ACCENT)]
    if random := {name: model.random[key] for name, model in models.items() if model.random}:
        traces.append(_bars(list(random), list(random.values()), "Random", _PALE))
    figure = _bar_chart(traces, title)
    level, style = first.baseline[key], {"color": BAD, "width": 1.5, "dash": "dot"}
    figure["layout"]["showlegend"] = True
    figure["layout"]["shapes"] = [
        {"type": "line", "x0": level, "x1": level, "yref": "paper", "y0": 0, "y1": 1}
        | {"line": style, "name": "Baseline", "showlegend": True}
    ]
    most = max(level, *(value for trace in traces for value in trace["x"]))
    figure["layout"]["xaxis"]["range"] = [0, 1.06 * most]
    return figure


def folds_compared(checked: Validation, unit: str = "") -> Figure:
    """The score in each hidden well or block, beside the baseline's."""
    key, title = _measure(checked, unit)
    names = [fold["name"] for fold in checked.folds]
    bars = {"Model": (key, ACCENT), "Baseline": (f"baseline_{key}", _PALE)}
    return _bar_chart(
        [_bars(names, [f[k] for f in checked.folds], n, colour) for n, (k, colour) in bars.items()],
        title,
    )


def error_by_epoch(
    history: Mapping[str, Sequence[float]], best_epoch: int, unit: str = ""
) -> Figure:
    """A ``Network``'s history, with the epoch whose weights were kept."""
    colours = {"training": ACCENT, "validation": WARNING, "test": BAD}
    traces = [
        line(np.arange(float(len(errors))), errors, part.capitalize(), colours[part])
        for part, errors in history.items()
    ]
    x, y = Axis("Epoch"), Axis(titled("RMSE", unit))
    figure = chart(traces, x, y)
    figure["layout"]["yaxis"]["rangemode"] = "tozero"
    kept = Label(best_epoch, history["validation"][best_epoch], "kept", where="top right", dot=True)
    add_overlays(figure, [kept], x, y)
    return figure


def confusion_matrix(
    counts: IntArray, names: Sequence[Any], row_names: Sequence[Any] = ()
) -> Figure:
    """Counts with a row for each measured class, coloured by their share of the row."""
    labels, rows = [safe(name) for name in names], np.flatnonzero(counts.sum(axis=1))
    shares = counts[rows] / counts[rows].sum(axis=1, keepdims=True)
    trace = {
        "type": "heatmap",
        "x": labels,
        "y": [safe((row_names or names)[row]) for row in rows.tolist()],
        "z": shares,
        "text": counts[rows].tolist(),
        "texttemplate": "%{text}",
        # With no size given, Plotly fits the text to the cells.
        "textfont": {"color": INK} | ({"size": 10} if counts.max() < 1000 else {}),
        "colorscale": [[0, PAPER], [1, faded("#22b8cf", 0.75)]],
        "zmin": 0,
        "zmax": 1,
        "xgap": 1,
        "ygap": 1,
        "showscale": False,
        "hovertemplate": "%{y} called %{x}: %{text} (%{z:.0%})<extra></extra>",
    }
    figure = chart([trace], Axis("Predicted"), Axis("Measured", reverse=True))
    for axis in ("xaxis", "yaxis"):
        figure["layout"][axis] |= {"type": "category", "dtick": 1, "showgrid": False}
    if len(labels) > 3:
        # Slanted this way, long names fall under the row names instead of taking width.
        figure["layout"]["xaxis"]["tickangle"] = -35
    return figure
