"""The one crossplot: a cloud of samples, coloured, with overlays and a selection."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from components.figures.base import PAINTED, Axis, Figure, Numbers, Trace, chart, dot_shape, safe
from components.figures.depth import DepthUnit
from components.figures.scales import round_limits, round_ticks
from components.figures.theme import ACCENT, HALO, HIGHLIGHT, INK, MUTED, PAPER, class_colour

MOST_POINTS = 6000
# Fewer points than this are drawn large and opaque.
FEW_POINTS = 900
DENSITY_CELLS = 110
# Viridis without its darkest end, on which overlays, and in the dark theme the points, are lost.
POINT_SCALE = [
    [number / 5, colour]
    for number, colour in enumerate(
        ("#5560b5", "#3585a8", "#22a39b", "#48c16e", "#a5db36", "#fbd524")
    )
]


@dataclass(frozen=True)
class Colouring:
    """Numbers on a colour scale or, given ``classes``, codes 0, 1, ... of those classes."""

    title: str
    values: FloatArray | IntArray
    limits: tuple[float, float] | None = None
    log: bool = False
    classes: Sequence[str] = ()
    colours: Sequence[str] = ()
    # Whether the values grow down the colour bar.
    downward: bool = False


def by_depth(depth_m: FloatArray, unit: DepthUnit) -> Colouring:
    return Colouring(f"Depth ({unit.symbol})", unit.show(depth_m), downward=True)


@dataclass(frozen=True)
class Guide:
    """An overlay line, or with ``fill`` a field. NaN lifts the pen."""

    x: Numbers
    y: Numbers
    colour: str = INK
    width: float = 1.2
    dash: str = "solid"
    fill: str | None = None


@dataclass(frozen=True)
class Label:
    """Overlay text. ``dot`` marks the point itself; ``tail`` makes it the head of an arrow."""

    x: float
    y: float
    text: str
    colour: str = INK
    where: str = "middle center"
    dot: bool = False
    tail: tuple[float, float] | None = None
    size: float = 10


Overlay = Guide | Label


@dataclass(frozen=True)
class Crossplot:
    figure: Figure
    counts: str


def crossplot(
    x: FloatArray,
    y: FloatArray,
    x_axis: Axis,
    y_axis: Axis,
    colouring: Colouring | None = None,
    overlays: Sequence[Overlay] = (),
    *,
    kept: BoolArray | None = None,
    selected: BoolArray | None = None,
    density: bool = False,
    hover: Sequence[str] | None = None,
    legend: bool = True,
    most: int = MOST_POINTS,
) -> Crossplot:
    """``kept`` is what passes the filters. Crowds are thinned for drawing, lone points last."""
    x_axis, y_axis = _limited(x_axis, x), _limited(y_axis, y)
    across, up = _share(x, x_axis), _share(y, y_axis)
    present = np.isfinite(x) & np.isfinite(y)
    wanted = present if kept is None else present & kept
    shown = wanted & (across >= 0) & (across <= 1) & (up >= 0) & (up <= 1)
    count = int(shown.sum())
    lit = None if selected is None else shown & selected
    if density:
        traces = [_density(across[shown], up[shown], x_axis, y_axis, legend)]
    else:
        rows = _thinned(np.flatnonzero(shown), across, up, most)
        traces = _cloud(x, y, rows, colouring, hover, legend, dimmed=lit is not None)
    if lit is not None:
        rows = _thinned(np.flatnonzero(lit), across, up, most // 2)
        marker = {"color": HIGHLIGHT, "size": _size(min(count, most)) + 0.5}
        traces.append(_points(x, y, rows, hover) | {"marker": marker})
        traces[-1]["name"] = "Selected"
    figure = chart(traces, x_axis, y_axis, dragmode="lasso", shapes=[], annotations=[])
    figure["layout"]["showlegend"] = legend and bool(colouring and colouring.classes)
    figure["layout"]["meta"] = {"saved_with_legend": bool(colouring and colouring.classes)}
    add_overlays(figure, overlays, x_axis, y_axis)
    tally = {
        "shown": count,
        "selected": 0 if lit is None else int(lit.sum()),
        "filtered": int(present.sum() - wanted.sum()),
        "off scale": int(wanted.sum()) - count,
        "missing": x.size - int(present.sum()),
    }
    counts = " · ".join(f"{n:,} {what}" for what, n in tally.items() if n or what != "selected")
    return Crossplot(figure, counts)


def widened(axis: Axis, values: FloatArray, kept: BoolArray) -> Axis:
    """A printed chart's axis, stretched only if it would hide more than a fifth of the samples."""
    stride = max(1, values.size // 20_000)
    values = values[::stride][kept[::stride] & np.isfinite(values[::stride])]
    if axis.limits is None or values.size == 0:
        return axis
    low, high = axis.limits
    if ((values < low) | (values > high)).mean() <= 0.2:
        return axis
    least, most = round_limits(values, axis.log, trim=3)
    return replace(axis, limits=(min(low, least), max(high, most)))


def swatches(colouring: Colouring, kept: BoolArray) -> dict[str, str]:
    """The colour of each class that is present, for one legend shared by several plots."""
    counts = np.bincount(
        np.asarray(colouring.values[kept], int) + 1, minlength=len(colouring.classes) + 1
    )
    return {
        n: _class_colour(colouring, c) for c, n in enumerate(colouring.classes) if counts[c + 1]
    }


def add_overlays(figure: Figure, overlays: Sequence[Overlay], x_axis: Axis, y_axis: Axis) -> None:
    """Overlays are shapes and annotations, because those alone are drawn over the points."""
    layout = figure["layout"]
    for overlay in overlays:
        if isinstance(overlay, Guide):
            layout.setdefault("shapes", []).append(_path(overlay))
        else:
            layout.setdefault("annotations", []).append(_annotation(overlay, x_axis, y_axis))
            if overlay.dot:
                layout.setdefault("shapes", []).append(_dot(overlay))


def logarithm(values: Any) -> FloatArray:
    """log10, with NaN for what a logarithmic axis cannot show."""
    return np.asarray(np.log10(np.where(np.asarray(values) > 0, values, np.nan)))


def _limited(axis: Axis, values: FloatArray) -> Axis:
    limits = axis.limits or round_limits(values, axis.log, 0.2 if values.size > FEW_POINTS else 0)
    return Axis(axis.title, limits, axis.log, axis.reverse)


def _ends(axis: Axis) -> tuple[float, float]:
    first, last = axis.limits or (0.0, 1.0)
    return axis.place(first), axis.place(last)


def _share(values: FloatArray, axis: Axis) -> FloatArray:
    first, last = _ends(axis)
    return ((logarithm(values) if axis.log else values) - first) / (last - first)


def _cells(across: FloatArray, up: FloatArray, cells: int) -> IntArray:
    return (up * (cells - 1e-3)).astype(np.int32) * cells + (across * (cells - 1e-3)).astype(
        np.int32
    )


def _thinned(rows: IntArray, across: FloatArray, up: FloatArray, most: int) -> IntArray:
    """One point from every occupied cell of a coarse grid, and an even share of the rest."""
    if rows.size <= most:
        return rows
    cells = int(np.sqrt(most))
    first = np.full(cells * cells, -1)
    first[_cells(across[rows], up[rows], cells)] = rows
    lone = first[first >= 0]
    return np.union1d(lone, rows[np.linspace(0, rows.size - 1, most - lone.size).astype(int)])


def _size(count: int) -> float:
    return 7.0 if count < 150 else 5.0 if count < FEW_POINTS else 3.5


def _points(x: FloatArray, y: FloatArray, rows: IntArray, hover: Sequence[str] | None) -> Trace:
    trace: Trace = {
        "type": "scatter",
        "meta": PAINTED,
        "mode": "markers",
        "x": x[rows],
        "y": y[rows],
        "showlegend": False,
        "hovertemplate": "%{x:.4~g}, %{y:.4~g}<extra></extra>",
    }
    if hover is not None:
        trace["text"] = [safe(hover[row]) for row in rows]
        trace["hovertemplate"] = "%{text}<br>%{x:.4~g}, %{y:.4~g}<extra></extra>"
    return trace


def _cloud(
    x: FloatArray,
    y: FloatArray,
    rows: IntArray,
    colouring: Colouring | None,
    hover: Sequence[str] | None,
    legend: bool,
    dimmed: bool,
) -> list[Trace]:
    marker = {
        "size": _size(rows.size),
        "opacity": 0.22 if dimmed else 0.8 if rows.size < FEW_POINTS else 0.6,
        "line": {"width": 0},
    }

    def points(chosen: IntArray, **style: Any) -> Trace:
        return _points(x, y, chosen, hover) | {"marker": marker | style}

    if colouring is None:
        return [points(rows, color=ACCENT)]
    values = np.asarray(colouring.values[rows], dtype=float)
    values = logarithm(values) if colouring.log else values
    unknown = ~(values >= 0) if colouring.classes else np.isnan(values)
    traces = [points(rows[unknown], color=MUTED)] if unknown.any() or not rows.size else []
    if colouring.classes:
        return traces + [
            points(rows[values == code], color=_class_colour(colouring, code))
            | {"name": safe(name), "showlegend": True}
            for code, name in enumerate(colouring.classes)
            if (values == code).any()
        ]
    limits = colouring.limits or round_limits(np.asarray(colouring.values, float), colouring.log, 2)
    low, high = sorted(np.log10(limits) if colouring.log else limits)
    bar = colour_bar(colouring.title)
    if colouring.log:
        decades = np.arange(np.ceil(low), high + 1e-9).tolist()
        bar |= {"tickvals": decades, "ticktext": [f"{10**decade:g}" for decade in decades]}
    if colouring.downward:
        # Plotly cannot turn a colour bar over, so it is given the values negated.
        ticks = round_ticks(low, high)
        bar |= {"tickvals": [-tick for tick in ticks], "ticktext": [f"{t:g}" for t in ticks]}
        values, low, high = -values, -high, -low
    scale = {"cmin": low, "cmax": high, "colorscale": POINT_SCALE, "showscale": legend}
    return [*traces, points(rows[~unknown], color=values[~unknown], colorbar=bar, **scale)]


def _class_colour(colouring: Colouring, code: int) -> str:
    return colouring.colours[code] if colouring.colours else class_colour(code)


def colour_bar(title: str) -> dict[str, Any]:
    return {
        "title": {"text": safe(title), "side": "right", "font": {"size": 10}},
        "thickness": 8,
        "outlinewidth": 0,
        "tickfont": {"size": 9, "color": MUTED},
        "xpad": 2,
        "ypad": 0,
    }


def _density(across: FloatArray, up: FloatArray, x_axis: Axis, y_axis: Axis, legend: bool) -> Trace:
    counts = np.bincount(_cells(across, up, DENSITY_CELLS), minlength=DENSITY_CELLS**2)
    x, y = (np.linspace(*_ends(axis), DENSITY_CELLS + 1) for axis in (x_axis, y_axis))
    ticks = [1, 3, 10, 30, 100, 300, 1000, 10_000, 100_000]
    return {
        "type": "heatmap",
        "x": 10**x if x_axis.log else x,
        "y": 10**y if y_axis.log else y,
        "z": logarithm(counts).reshape(DENSITY_CELLS, -1),
        "colorscale": POINT_SCALE,
        "showscale": legend,
        "colorbar": colour_bar("Samples in a cell")
        | {"tickvals": np.log10(ticks).tolist(), "ticktext": ticks},
        "hoverinfo": "skip",
    }


def _path(guide: Guide) -> dict[str, Any]:
    steps, pen = [], "M"
    for x, y in zip(guide.x, guide.y, strict=True):
        if np.isfinite(x) and np.isfinite(y):
            steps.append(f"{pen}{x:.6f},{y:.6f}")
        pen = "L" if np.isfinite(x) and np.isfinite(y) else "M"
    line = {"color": guide.colour, "width": guide.width, "dash": guide.dash}
    shape = {"type": "path", "path": "".join(steps), "line": line, "xref": "x", "yref": "y"}
    if guide.fill:
        shape |= {"path": f"{shape['path']}Z", "fillcolor": guide.fill, "layer": "below"}
    return shape


def _dot(label: Label) -> dict[str, Any]:
    return dot_shape(label.x, label.y, 3.5) | {
        "fillcolor": label.colour,
        "line": {"color": PAPER, "width": 1},
    }


def _annotation(label: Label, x_axis: Axis, y_axis: Axis) -> dict[str, Any]:
    """``where`` is the side of the point on which the text goes, such as ``top left``."""
    vertical, horizontal = label.where.split()
    annotation = {
        "x": x_axis.place(label.x),
        "y": y_axis.place(label.y),
        "text": safe(label.text),
        "font": {"color": label.colour, "size": label.size, "shadow": HALO},
        "xanchor": {"left": "right", "right": "left"}.get(horizontal, "center"),
        "yanchor": {"top": "bottom", "bottom": "top"}.get(vertical, "middle"),
        "borderpad": 3 if label.dot else 1,
        "showarrow": False,
    }
    if label.tail:
        # Plotly writes at an arrow's tail, so the arrow is drawn backwards from the text.
        annotation |= {"ax": annotation["x"], "ay": annotation["y"], "axref": "x", "ayref": "y"}
        annotation |= {"x": x_axis.place(label.tail[0]), "y": y_axis.place(label.tail[1])}
        annotation |= {"showarrow": True, "arrowside": "start", "startarrowhead": 2}
        annotation |= {"arrowwidth": 1.2, "arrowcolor": label.colour}
    return annotation
