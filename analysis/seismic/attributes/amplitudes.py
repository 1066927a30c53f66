"""Attributes of amplitude and of the complex trace that take more than a line to write."""

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.seismic.attributes.traces import Traces, differentiate, running_mean

RMS_WINDOW_MS = 40.0
TREND_MS = 200.0
# Instantaneous frequency dips through zero between events, where sweetness would blow up.
SWEETNESS_FLOOR_HZ = 5.0


def apparent_polarity(traces: Traces) -> FloatArray:
    """Each envelope peak, signed as the trace is there, held from one trough to the next."""
    envelope = traces.envelope
    rising = np.diff(envelope, axis=-1) > 0
    starts = np.zeros(envelope.shape, bool)
    starts[..., 0] = True
    starts[..., 1:-1] = ~rising[..., :-1] & rising[..., 1:]
    first = np.flatnonzero(starts)
    lobe = np.cumsum(starts) - 1
    peaks = np.maximum.reduceat(envelope.ravel(), first)
    at_peak = envelope.ravel() == peaks[lobe]
    signs = np.sign(np.add.reduceat(np.where(at_peak, traces.values.ravel(), 0), first))
    return np.asarray((signs * peaks)[lobe].reshape(envelope.shape))


def derivative(traces: Traces, order: int) -> FloatArray:
    values = traces.values
    for _ in range(order):
        values = differentiate(values) / traces.interval
    return values


def envelope_derivative(traces: Traces, order: int) -> FloatArray:
    """By three-point differences: a longer operator rings at the envelope's sharp troughs."""
    values = traces.envelope
    if traces.samples < 2:
        return np.zeros_like(values)
    for _ in range(order):
        values = np.gradient(values, traces.interval, axis=-1)
    return values


def integrated(traces: Traces, values: FloatArray) -> FloatArray:
    """The running integral by trapezoids, less its trend, which is mostly accumulated noise."""
    centred = values - values.mean(axis=-1, keepdims=True)
    integral = (np.cumsum(centred, axis=-1, dtype=float) - centred / 2) * traces.interval
    return np.asarray(integral - running_mean(integral, traces.window(TREND_MS)))


def rms(traces: Traces) -> FloatArray:
    return np.sqrt(running_mean(np.square(traces.values), traces.window(RMS_WINDOW_MS)))


def sweetness(traces: Traces) -> FloatArray:
    return np.asarray(
        traces.envelope / np.sqrt(np.maximum(traces.frequency_hz, SWEETNESS_FLOOR_HZ))
    )
