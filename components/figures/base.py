"""The pieces that every figure is made of. Figures are plain dicts, which build far faster than
``plotly.graph_objects``; NumPy arrays may stand anywhere in them."""

import base64
import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from components.figures.theme import ACCENT, INK, TEMPLATE, lightened, palette

Figure = dict[str, Any]
Trace = dict[str, Any]
Numbers = FloatArray | Sequence[float]

# As a trace's ``meta``, has the page paint it on a canvas: see assets/35-paint.js for what it can.
PAINTED = "paint"
# The styles of what is too thin to show in a deep colour on the dark theme.
_THIN = {"line", "font", "textfont"}
# Above this, float32 would round map coordinates visibly.
_FLOAT32_LIMIT = 1e5


def safe(text: object) -> str:
    """Text from a file or a user, made inert: Plotly renders HTML and fills ``%{...}``."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;")


def titled(name: str, unit: str) -> str:
    return safe(f"{name} ({unit})" if unit else name)


@dataclass(frozen=True)
class Axis:
    """``limits`` run left to right or bottom to top, in data units even when logarithmic."""

    title: str = ""
    limits: tuple[float, float] | None = None
    log: bool = False
    reverse: bool = False

    def place(self, value: float) -> float:
        """Where a value goes in a range or an annotation."""
        return math.log10(value) if self.log else value

    def layout(self) -> dict[str, Any]:
        axis: dict[str, Any] = {"title": {"text": self.title}}
        if self.log:
            axis |= {"type": "log"}
        if self.limits:
            ends = [self.place(limit) for limit in self.limits]
            axis |= {"range": ends[::-1] if self.reverse else ends}
            if self.log and abs(ends[1] - ends[0]) >= 2:
                axis |= {"dtick": 1}
        elif self.reverse:
            axis |= {"autorange": "reversed"}
        return axis


def chart(traces: Sequence[Trace], x: Axis, y: Axis, **layout: Any) -> Figure:
    """A figure with one pair of axes. The legend shows if two or more traces have names."""
    named = sum(1 for trace in traces if trace.get("name") and trace.get("showlegend", True))
    return {
        "data": list(traces),
        "layout": {"xaxis": x.layout(), "yaxis": y.layout(), "showlegend": named > 1, **layout},
    }


def line(
    x: Numbers, y: Numbers, name: str = "", colour: str = ACCENT, width: float = 1.5,
    dash: str = "solid", **more: Any,
) -> Trace:  # fmt: skip
    style = {"mode": "lines", "line": {"color": colour, "width": width, "dash": dash}}
    return _scatter(x, y, name) | style | more


def dots(
    x: Numbers, y: Numbers, name: str = "", colour: str = ACCENT, size: float = 6, **more: Any
) -> Trace:
    style = {"mode": "markers", "marker": {"color": colour, "size": size, "opacity": 0.85}}
    return _scatter(x, y, name) | style | more


def _scatter(x: Numbers, y: Numbers, name: str) -> Trace:
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "name": safe(name),
        "showlegend": bool(name),
        "hovertemplate": f"%{{x:.5~g}}, %{{y:.5~g}}<extra>{safe(name)}</extra>",
    }


def dot_shape(
    x: float, y: float, radius_px: float, axes: tuple[str, str] = ("x", "y")
) -> dict[str, Any]:
    """A path, because Plotly draws a circle off centre on a logarithmic axis."""
    r, bulge = f"{radius_px:g}", f"{4 * radius_px / 3:.3g}"
    path = f"M-{r},0C-{r},{bulge} {r},{bulge} {r},0C{r},-{bulge} -{r},-{bulge} -{r},0Z"
    place = {"xref": axes[0], "yref": axes[1], "xanchor": x, "yanchor": y}
    return {"type": "path", "path": path, "xsizemode": "pixel", "ysizemode": "pixel", **place}


def add_handle(
    figure: Figure,
    key: str,
    *,
    x: float | None = None,
    y: float | None = None,
    colour: str = INK,
    label: str = "",
    axes: tuple[str, str] = ("x", "y"),
    **more: Any,
) -> None:
    """Something to drag: an upright line (``x``), a level line (``y``) or a point (both).

    The plot's ``on_drag`` action gets ``key`` and the new ``x`` and ``y``.
    """
    layout = figure["layout"]
    handle = {"key": key, "x": x, "y": y, "colour": colour, "label": label, "axes": axes, **more}
    layout.setdefault("meta", {}).setdefault("handles", []).append(handle)
    shape: dict[str, Any] = {"line": {"color": colour, "width": 2, "dash": "dash"}, "type": "line"}
    if x is not None and y is not None:
        shape = dot_shape(x, y, 6, axes) | {"fillcolor": colour, "line": {"width": 1, "color": INK}}
    else:
        for name, value, axis in (("x", x, axes[0]), ("y", y, axes[1])):
            ends = (0, 1) if value is None else (value, value)
            reference = f"{axis} domain" if value is None else axis
            shape |= {f"{name}ref": reference, f"{name}0": ends[0], f"{name}1": ends[1]}
    layout.setdefault("shapes", []).append(shape)


def encode(figure: Figure, dark: bool) -> Figure:
    """A figure ready to send: theme colours filled in, arrays packed as base64."""
    layout = _encoded(figure.get("layout", {}), dark, False)
    return {
        "data": [_encoded(trace, dark, True) for trace in figure["data"]],
        "layout": {"template": _TEMPLATES[dark], **layout},
    }


def _encoded(value: Any, dark: bool, pack: bool) -> Any:
    kind = type(value)
    if kind is float:
        return value if math.isfinite(value) else None
    if kind is int or kind is bool or value is None:
        return value
    if isinstance(value, str):
        return _PALETTES[dark].get(value, value)
    if isinstance(value, dict):
        encoded = {key: _encoded(item, dark, pack) for key, item in value.items()}
        for key in _THIN & encoded.keys() if dark else ():
            _lighten(encoded[key])
        return encoded
    if isinstance(value, (list, tuple, range)):
        return [_encoded(item, dark, False) for item in value]
    if isinstance(value, (pd.Series, pd.Index, pd.Categorical)):
        value = np.asarray(value)
    if isinstance(value, np.ndarray) and pack and value.dtype.kind in "fiub" and value.size:
        return _packed(value)
    if isinstance(value, (np.ndarray, np.generic)):
        return _encoded(value.tolist(), dark, False)
    return value


def _lighten(style: Any) -> None:
    colour = style.get("color") if isinstance(style, dict) else None
    if isinstance(colour, str):
        style["color"] = lightened(colour)
    elif isinstance(colour, list):
        style["color"] = [lightened(each) if isinstance(each, str) else each for each in colour]


_PALETTES = {dark: palette(dark) for dark in (False, True)}
_TEMPLATES = {dark: _encoded(TEMPLATE, dark, False) for dark in (False, True)}


def _packed(values: np.ndarray[Any, Any]) -> dict[str, str]:
    if values.dtype in (np.uint8, np.bool_):
        kind = "u1"
    else:
        large = values.dtype.itemsize > 4 and np.fmax.reduce(np.abs(values), None) > _FLOAT32_LIMIT
        kind = "f8" if large else "f4"
    content = np.ascontiguousarray(values, dtype=f"<{kind}").tobytes()
    packed = {"dtype": kind, "bdata": base64.b64encode(content).decode()}
    return packed | ({"shape": ",".join(map(str, values.shape))} if values.ndim > 1 else {})


def figure_table(figure: Figure) -> pd.DataFrame:
    """The numbers drawn in a figure, one row a point."""
    layout, tables = figure.get("layout", {}), []
    for trace in figure["data"]:
        points = {k: np.asarray(trace[k]) for k in "xyz" if trace.get(k) is not None}
        if "z" in points and points["z"].ndim == 2:
            rows, columns = np.indices(points["z"].shape).reshape(2, -1)
            points = {
                "x": points["x"][columns] if "x" in points else columns,
                "y": points["y"][rows] if "y" in points else rows,
                "z": points["z"].ravel(),
            }
        if len({values.shape for values in points.values()}) == 1:
            table = pd.DataFrame(points).rename(columns=lambda k, t=trace: _title(layout, t, k))
            tables.append(table.assign(series=html.unescape(trace.get("name", ""))))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()


def _title(layout: dict[str, Any], trace: Trace, letter: str) -> str:
    axis = layout.get(f"{letter}axis{trace.get(f'{letter}axis', letter)[1:]}", {})
    title = axis.get("title", {})
    text = title.get("text") if isinstance(title, dict) else title
    return f"{letter}: {html.unescape(text)}" if text else letter
