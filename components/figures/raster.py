"""A grid of values as a picture no larger than the screen can show."""

import base64
import io
import math
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from PIL import Image

from analysis.model.arrays import FloatArray
from analysis.model.seismic import Sliceable
from components.figures.colour_scales import Colours

Span = tuple[float, float]

# For a whole page. Base64 adds a third, which leaves room under 1 MB for all else.
MOST_PIXELS = 760_000
MOST_BYTES = 580_000
WIDEST, TALLEST = 1600, 1000
# Fewer samples than this are interpolated up: values, unlike colours, keep white zero crossings.
SMOOTH_PIXELS = 300_000
MOST_ENLARGED = 8


@dataclass(frozen=True, eq=False)
class Layer:
    """``values`` has shape (x, y) and is read only where it shows; NaN is see-through.

    ``x`` and ``y`` increase, in the units of the plot's axes. ``most_cells`` limits how much is
    read from values that are costly to compute.
    """

    values: Sliceable
    x: FloatArray
    y: FloatArray
    colours: Colours
    label: str = ""
    unit: str = ""
    opacity: float = 1.0
    most_cells: int = MOST_PIXELS

    def at(self, x: float, y: float) -> float:
        """The sample nearest a point, read from the data and not the picture."""
        if not (_holds(extent(self.x), x) and _holds(extent(self.y), y)):
            return math.nan
        return float(self.values[nearest(self.x, x), nearest(self.y, y)])


@dataclass(frozen=True, eq=False)
class Tile:
    """The part of a layer that is in view, shape (x, y), and the edges that it spans."""

    values: FloatArray
    x: Span
    y: Span
    thinned: bool


def extent(axis: FloatArray) -> Span:
    """From the outer edge of the first cell to that of the last."""
    half = float(np.median(np.diff(axis))) / 2 if len(axis) > 1 else 0.5
    return float(axis[0]) - half, float(axis[-1]) + half


def nearest(axis: FloatArray, value: float) -> int:
    return int(np.abs(axis - value).argmin())


def _holds(span: Span, value: float) -> bool:
    return span[0] <= value <= span[1]


def in_view(axis: FloatArray, span: Span) -> slice:
    """The cells inside a span, and one more on each side."""
    first, last = np.searchsorted(axis, span).tolist()
    return slice(max(first - 1, 0), min(last + 1, len(axis)))


def tile(layer: Layer, x: Span, y: Span, pixels: float, peaks: bool = True) -> Tile:
    """Read what is in view, taking every n-th trace where there are more than pixels.

    With ``peaks``, each run of samples down a trace keeps its strongest, so no event is lost.
    """
    across, down = in_view(layer.x, x), in_view(layer.y, y)
    steps = _steps(len(layer.x[across]), len(layer.y[down]), min(pixels, layer.most_cells))
    across, sparse = (slice(s.start, s.stop, n) for s, n in zip((across, down), steps, strict=True))
    xs, ys = layer.x[across], layer.y[sparse]
    if peaks and steps[1] > 1 and layer.colours.signed:
        values = _strongest(np.asarray(layer.values[across, down], np.float32), steps[1])
        ys = ys + (layer.y[1] - layer.y[0]) * (steps[1] - 1) / 2
    else:
        values = np.asarray(layer.values[across, sparse], np.float32)
    values, x_edges = _even(values, xs, 0)
    values, y_edges = _even(values, ys, 1)
    return Tile(values, x_edges, y_edges, max(steps) > 1)


def _steps(width: int, height: int, pixels: float) -> tuple[int, int]:
    across, down = math.ceil(width / WIDEST), math.ceil(height / TALLEST)
    while math.ceil(width / across) * math.ceil(height / down) > pixels:
        if width / across / WIDEST > height / down / TALLEST:
            across += 1
        else:
            down += 1
    return across, down


def _strongest(values: FloatArray, step: int) -> FloatArray:
    high, low = values[:, ::step].copy(), values[:, ::step].copy()
    for offset in range(1, step):
        other = values[:, offset::step]
        part = np.s_[:, : other.shape[1]]
        np.fmax(high[part], other, out=high[part])
        np.fmin(low[part], other, out=low[part])
    return np.where(high >= -low, high, low)


def _even(values: FloatArray, axis: FloatArray, along: int) -> tuple[FloatArray, Span]:
    """A picture's pixels are evenly spaced, and line numbers with gaps are not."""
    steps, edges = np.diff(axis), extent(axis)
    if steps.size == 0 or np.ptp(steps) <= 1e-3 * steps[0]:
        return values, edges
    count = min(round((edges[1] - edges[0]) / float(steps.min())), max(len(axis), WIDEST // 2))
    centres = edges[0] + (np.arange(count) + 0.5) * (edges[1] - edges[0]) / count
    return values.take(np.searchsorted(axis[:-1] + steps / 2, centres), along), edges


def _enlarged(values: FloatArray, smooth: bool, pixels: float) -> FloatArray:
    """Classes and phase are repeated, as the browser would otherwise blur them."""
    width, height = values.shape
    room = math.sqrt(pixels / (WIDEST * TALLEST))
    times = [
        max(1, min(int(room * most / size), MOST_ENLARGED if smooth else most))
        for most, size in ((WIDEST, width), (TALLEST, height))
    ]
    while times[0] * times[1] * values.size > pixels and max(times) > 1:
        times[times.index(max(times))] -= 1
    if max(times) == 1:
        return values
    repeated = values.repeat(times[0], 0).repeat(times[1], 1)
    if not smooth:
        return repeated
    picture = Image.fromarray(np.ascontiguousarray(values))
    resized = np.asarray(picture.resize(repeated.shape[::-1], Image.Resampling.BICUBIC))
    return np.where(np.isfinite(resized), resized, repeated)


def png(values: FloatArray, colours: Colours, share: float, upward: bool = False) -> str:
    """A data URI of values with shape (x, y), within a share of the page's bytes."""
    pixels = share * MOST_PIXELS if colours.classes else min(share * MOST_PIXELS, SMOOTH_PIXELS)
    values = _enlarged(values, colours.smooth, pixels)
    bits = min(8, max(5, int(8 * share * MOST_BYTES / values.size)))
    levels = min(len(colours.stops), 255) if colours.classes else 2**bits - 1
    scaled = values - np.float32(colours.low)
    scaled *= 1 if colours.classes else (levels - 1) / (colours.high - colours.low)
    scaled += 0.5
    np.clip(scaled, 0, levels - 0.5, out=scaled)
    scaled[np.isnan(scaled)] = levels
    picture = _upright(scaled.astype(np.uint8), upward)
    picture.putpalette(colours.table(levels).tobytes() + bytes(3))
    # Seismic has no repeats for deflate to find, and searching for them costs most of its time.
    strategy = zlib.Z_DEFAULT_STRATEGY if colours.classes else zlib.Z_RLE
    return _uri(picture, "png", transparency=levels, compress_level=1, compress_type=strategy)


def rgb_jpeg(channels: list[tuple[FloatArray, Colours]], share: float, upward: bool = False) -> str:
    """Three grids as the red, green and blue of one picture."""
    planes = []
    for values, colours in channels:
        large = _enlarged(np.nan_to_num(values), True, min(share * MOST_PIXELS, SMOOTH_PIXELS))
        level = np.clip((large - colours.low) / (colours.high - colours.low), 0, 1)
        planes.append(_upright((255 * level + 0.5).astype(np.uint8), upward))
    for quality in (90, 70, 45, 20):
        uri = _uri(Image.merge("RGB", planes), "jpeg", quality=quality, subsampling=0)
        if len(uri) <= share * MOST_BYTES * 4 / 3:
            break
    return uri


def _upright(codes: np.ndarray[Any, Any], upward: bool) -> Image.Image:
    turn = Image.Transpose.ROTATE_90 if upward else Image.Transpose.TRANSPOSE
    return Image.fromarray(np.ascontiguousarray(codes)).transpose(turn)


def _uri(picture: Image.Image, kind: str, **options: Any) -> str:
    content = io.BytesIO()
    picture.save(content, kind, **options)
    return f"data:image/{kind};base64,{base64.b64encode(content.getbuffer()).decode()}"


def placed(source: str, x: Span, y: Span, upward: bool, opacity: float = 1.0) -> dict[str, Any]:
    """A picture as an entry of ``layout.images``."""
    return {
        "source": source,
        "xref": "x",
        "yref": "y",
        "x": x[0],
        "y": y[1] if upward else y[0],
        "sizex": x[1] - x[0],
        "sizey": y[1] - y[0],
        "sizing": "stretch",
        "layer": "below",
        "opacity": opacity,
    }
