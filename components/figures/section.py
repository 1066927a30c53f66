"""Sections and slices: pictures of layers, with horizons, wells and logs drawn over them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from components.figures import raster
from components.figures.base import PAINTED, Axis, Figure, Numbers, Trace, chart, line, safe, titled
from components.figures.colour_scales import Colours, swatch
from components.figures.raster import Layer, Span
from components.figures.theme import HALO, INK, PAPER

RGB_COLOURS = ("#f03e3e", "#37b24d", "#4263eb")
BYTES_A_POINT = 8
# An inserted log is a string of squares, close enough together to read as a strip.
LOG_SQUARES = 500


def section_figure(
    layers: Sequence[Layer],
    x: Axis,
    y: Axis,
    overlays: Sequence[Trace] = (),
    *,
    rgb: bool = False,
    share: float = 1.0,
    colour_bar: bool = True,
) -> Figure:
    """Layers are drawn first to last, or with ``rgb`` as the three channels of one picture.

    The axes' limits say what is in view; ``y.reverse`` makes it run down. ``share`` is this
    figure's part of the megabyte that a page may send.
    """
    spans = (x.limits or raster.extent(layers[0].x), y.limits or raster.extent(layers[0].y))
    upward = not y.reverse
    points = sum(len(trace.get("x", ())) for trace in overlays)
    share = max(share - points * BYTES_A_POINT / raster.MOST_BYTES, share / 4)
    share /= 1 if rgb else len(layers)
    tiles = [
        raster.tile(layer, *spans, share * raster.MOST_PIXELS, peaks=y.reverse) for layer in layers
    ]
    pairs = list(zip(tiles, layers, strict=True))
    if rgb:
        source = raster.rgb_jpeg([(t.values, layer.colours) for t, layer in pairs], share, upward)
        images = [raster.placed(source, tiles[0].x, tiles[0].y, upward)]
        keys = [swatch(a.label, colour) for a, colour in zip(layers, RGB_COLOURS, strict=True)]
    else:
        images = [
            raster.placed(
                raster.png(t.values, a.colours, share, upward), t.x, t.y, upward, a.opacity
            )
            for t, a in pairs
        ]
        for number, image in enumerate(images):  # Plotly takes two in one place to be the same.
            image["sizex"] *= 1 + number * 1e-9
        keys = _keys(layers, colour_bar)
    figure = chart(
        [*overlays, *keys],
        Axis(x.title, spans[0]),
        Axis(y.title, spans[1], reverse=y.reverse),
        images=images,
        meta={"thinned": any(tile.thinned for tile in tiles)},
    )
    layout = figure["layout"]
    layout["showlegend"] = any(trace.get("showlegend") for trace in figure["data"])
    layout["legend"] = {"itemclick": False, "itemdoubleclick": False}
    for name, (low, high) in zip(("xaxis", "yaxis"), spans, strict=True):
        layout[name] |= {"showgrid": False, "tickformat": "~f", "type": "linear"}
        if name == "xaxis" or upward:  # Line numbers are whole.
            layout[name] |= {"dtick": 1} if high - low < 8 else {}
    return figure


def _keys(layers: Sequence[Layer], colour_bar: bool) -> list[Trace]:
    """The top layer's colour bar comes first, and those of the others below it."""
    bars = [layer for layer in layers if not layer.colours.classes and colour_bar]
    keys = [trace for layer in layers if layer.colours.classes for trace in layer.colours.key("")]
    for number, layer in enumerate(bars):
        part = (number / len(bars), (number + 1) / len(bars))
        keys += layer.colours.key(titled(layer.label, layer.unit), part)
    return keys


def section_table(layers: Sequence[Layer], x: Axis, y: Axis) -> pd.DataFrame:
    """Every sample in view, unthinned, one to a row."""
    tables = []
    for layer in layers:
        across = raster.in_view(layer.x, x.limits or raster.extent(layer.x))
        down = raster.in_view(layer.y, y.limits or raster.extent(layer.y))
        index = pd.MultiIndex.from_product([layer.x[across], layer.y[down].round(6)])
        name = f"{layer.label or 'Value'} ({layer.unit})" if layer.unit else layer.label or "Value"
        tables.append(pd.Series(np.ravel(layer.values[across, down]), index, name=name))
    table = pd.concat(tables, axis=1).rename_axis([x.title, y.title])
    return table.reset_index(allow_duplicates=True)


def outlined(
    x: Numbers, y: Numbers, name: str, colour: str, width: float = 1.6, dash: str = "solid"
) -> list[Trace]:
    """A horizon or a well path that shows on any colours. NaN leaves a gap."""
    return [
        line(x, y, "", PAPER, width + 1.6, dash, hoverinfo="skip", hovertemplate=None, opacity=0.7),
        line(x, y, name, colour, width, dash, hovertemplate=f"{safe(name)}<extra></extra>")
        | {"showlegend": False},
    ]


def labels(
    x: Numbers,
    y: Numbers,
    texts: Sequence[str],
    colour: str = INK,
    position: str = "middle right",
    symbol: str = "line-ew",
) -> Trace:
    """Named marks, such as tops along a well, or wells on a map with a ``symbol`` of circle."""
    edge = colour if symbol.startswith("line") else PAPER
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": x,
        "y": y,
        "text": [safe(text) for text in texts],
        "textposition": position,
        "textfont": {"size": 10, "color": INK, "shadow": HALO},
        "marker": {
            "symbol": symbol,
            "size": 14 if symbol.startswith("line") else 8,  # Wider than an inserted log.
            "color": colour,
            "line": {"color": edge, "width": 1.5},
        },
        "hoverinfo": "skip",
        "showlegend": False,
    }


def inserted_log(
    x: FloatArray | float, y: FloatArray, values: FloatArray, colours: Colours, name: str = ""
) -> list[Trace]:
    """A log as a strip in the section's own colours, so that a match makes it vanish."""
    known = np.flatnonzero(np.isfinite(values))
    if not known.size:
        return []
    picks = np.linspace(known[0], known[-1], LOG_SQUARES)
    across, down = (
        np.interp(picks, np.arange(len(y)), np.broadcast_to(a, y.shape)) for a in (x, y)
    )
    shown = values[np.rint(picks).astype(int)]
    kept = np.isfinite(shown)
    strip = {
        "type": "scatter",
        "meta": PAINTED,
        "mode": "markers",
        "name": safe(name),
        "x": across[kept],
        "y": down[kept],
        "marker": colours.marker() | {"color": shown[kept], "symbol": "square", "size": 8},
        "customdata": shown[kept],
        "hovertemplate": "%{customdata:.4~g}<extra></extra>",
        "showlegend": False,
    }
    edge = line(across, np.where(kept, down, np.nan), "", "#111111", 11)
    return [edge | {"hoverinfo": "skip", "hovertemplate": None}, strip]


def clipped(span: Span | None, full: Span) -> Span:
    """A zoom kept within the data, or all the data if it misses them.

    >>> clipped((5, 50), (0, 10)), clipped((20, 50), (0, 10))
    ((5, 10), (0, 10))
    """
    if span is None or span[1] <= full[0] or span[0] >= full[1]:
        return full
    return max(span[0], full[0]), min(span[1], full[1])
