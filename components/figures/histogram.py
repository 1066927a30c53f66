"""Histograms, counted on the server so that only the bars are sent."""

from collections.abc import Sequence

import numpy as np

from analysis.model.arrays import FloatArray
from components.figures.base import Axis, Figure, chart, safe
from components.figures.scales import round_limits

BINS = 50


def histogram(groups: Sequence[tuple[str, FloatArray, str]], axis: Axis) -> Figure:
    """Overlaid counts of (name, values, colour) groups."""
    limits = axis.limits or round_limits(np.concatenate([g[1] for g in groups]), axis.log)
    edges = (np.geomspace if axis.log else np.linspace)(min(limits), max(limits), BINS + 1)
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": safe(name),
            "x": edges,
            "y": np.r_[counts := np.histogram(values[np.isfinite(values)], edges)[0], counts[-1]],
            "line": {"shape": "hv", "color": colour, "width": 1.2},
            "fill": "tozeroy" if len(groups) <= 3 else "none",
            "hovertemplate": "from %{x:.4~g}: %{y}",
        }
        for name, values, colour in groups
    ]
    figure = chart(traces, Axis(axis.title, limits, axis.log), Axis("Samples"))
    figure["layout"]["yaxis"]["rangemode"] = "tozero"
    return figure
