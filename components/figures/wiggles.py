"""Traces as wiggles with their peaks filled: gathers, synthetics and close views of a section."""

import math

import numpy as np

from analysis.model.arrays import FloatArray
from components.figures.base import Trace
from components.figures.theme import INK

MOST_POINTS = 30_000


def wiggles(
    traces: FloatArray,
    x: FloatArray,
    y: FloatArray,
    *,
    colour: str = INK,
    gain: float = 1.0,
    scale: float | None = None,
    fill: bool = True,
    axes: tuple[str, str] = ("x", "y"),
    most_points: int = MOST_POINTS,
) -> list[Trace]:
    """``traces`` is (x, y). An amplitude of ``scale`` swings ``gain`` trace spacings.

    ``scale`` is by default the 99th percentile; give one to compare two panels. Where there are
    too many points, whole traces are left out, never samples.
    """
    step = math.ceil(traces.size / most_points) or 1
    traces, x = traces[::step], np.asarray(x[::step], float)
    if scale is None:
        strengths = np.abs(traces[np.isfinite(traces) & (traces != 0)])
        scale = float(np.percentile(strengths, 99)) if strengths.size else 1.0
    spacing = float(np.median(np.abs(np.diff(x)))) if len(x) > 1 else 1.0
    swing = np.clip(traces * gain / scale, -2, 2) * spacing
    common = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    common |= {"xaxis": axes[0], "yaxis": axes[1]}
    gap = np.full((len(x), 1), np.nan)
    curves = {
        "x": np.hstack([x[:, None] + swing, gap]).ravel(),
        "y": np.tile(np.append(y, np.nan), len(x)),
        "line": {"color": colour, "width": 0.7},
    }
    if not fill:
        return [common | curves]
    lobes = [_peaks(np.nan_to_num(row), base, y) for row, base in zip(swing, x, strict=True)]
    across, down = np.hstack(lobes)
    filled = {"x": across, "y": down, "fill": "toself", "fillcolor": colour, "line": {"width": 0}}
    return [common | filled, common | curves]


def _peaks(swing: FloatArray, base: float, y: FloatArray) -> FloatArray:
    """The outline of a trace's positive lobes, meeting its baseline at the true zero crossings."""
    positive = swing > 0
    before = np.flatnonzero(positive[:-1] != positive[1:])
    crossings = before + swing[before] / (swing[before] - swing[before + 1])
    samples = np.arange(len(y))
    places = np.sort(np.concatenate([samples[positive], crossings]))
    across = base + np.interp(places, samples, swing)
    down = np.interp(places, samples, y)
    return np.array([[base, *across, base, np.nan], [y[0], *down, y[-1], np.nan]])
