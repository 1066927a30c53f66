"""How alike neighbouring traces are."""

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.seismic.attributes.traces import Traces, ratio, running_mean

SEMBLANCE_WINDOW_MS = 32.0


def semblance(traces: Traces) -> FloatArray:
    """``sum_t (sum_j s)^2 / (N sum_t sum_j s^2)`` over a trace and its live neighbours.

    Every axis but the last is lateral: three traces on a line, nine in a cube.
    """
    values, length = traces.values, traces.window(SEMBLANCE_WINDOW_MS)
    live = _with_neighbours(np.asarray(values.any(axis=-1, keepdims=True), values.dtype))
    stacked = running_mean(np.square(_with_neighbours(values)), length)
    total = running_mean(_with_neighbours(np.square(values)), length)
    return np.minimum(ratio(stacked, live * total), 1)


def _with_neighbours(values: FloatArray) -> FloatArray:
    for axis in range(values.ndim - 1):
        along = np.moveaxis(values, axis, 0)
        summed = along.copy(order="K")
        summed[1:] += along[:-1]
        summed[:-1] += along[1:]
        values = np.moveaxis(summed, 0, axis)
    return values
