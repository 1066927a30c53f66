"""A quick look at a VSP before it is imported."""

import numpy as np

from analysis.model.seismic import Volume
from components.figures.base import Axis, Figure, chart, dots


def first_arrivals(volume: Volume) -> Figure:
    """The time of each level's largest sample. With the right depths these lie on one curve."""
    time_ms = 1000 * volume.survey.z[np.abs(volume.read(0, 0)).argmax(axis=1)]
    depth_m = volume.gather.values if volume.gather else np.arange(float(len(time_ms)))
    traces = [dots(depth_m, time_ms, size=4)]
    return chart(traces, Axis("Depth (m)"), Axis("Strongest arrival (ms)", reverse=True))
