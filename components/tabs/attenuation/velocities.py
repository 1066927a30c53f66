"""Time and velocity against depth, from a VSP's first breaks."""

import numpy as np
import pandas as pd

from components.figures.base import Axis, Figure, chart, line
from components.figures.depth import DepthUnit
from components.figures.theme import ACCENT, BAD, INK, MUTED

HELP = (
    "Times are made vertical along straight rays: `t z / √(z² + x²)`.\nInterval velocity is taken "
    "across three levels; `Vrms = √(Σ v² Δt / t)` from the source down. Picks are peaks, so a "
    "source that is not zero phase needs its delay set."
)


def _depth_axis(levels: pd.DataFrame, unit: DepthUnit) -> Axis:
    return Axis(
        f"Depth ({unit.symbol})", (0, 1.02 * unit.show(levels["depth_m"].max())), reverse=True
    )


def time_depth_chart(levels: pd.DataFrame, unit: DepthUnit) -> Figure:
    depth = unit.show(levels["depth_m"].to_numpy())
    traces = [line(levels["twt_ms"].to_numpy(), depth, "", INK)]
    return chart(traces, Axis("Two-way time (ms)"), _depth_axis(levels, unit))


def velocity_chart(levels: pd.DataFrame, unit: DepthUnit) -> Figure:
    depth = unit.show(levels["depth_m"].to_numpy())
    curves = {"Interval": ("interval", ACCENT), "RMS": ("rms", BAD), "Average": ("average", MUTED)}
    speeds = {key: unit.show(levels[f"v_{key}_m_s"].to_numpy()) for key, _ in curves.values()}
    traces = [line(speeds[key], depth, name, colour) for name, (key, colour) in curves.items()]
    limits = (unit.show(1000.0), min(1.1 * np.nanmax(speeds["interval"]), unit.show(8000.0)))
    return chart(traces, Axis(f"Velocity ({unit.symbol}/s)", limits), _depth_axis(levels, unit))
