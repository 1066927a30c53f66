"""Taking recording noise out of a VSP before it is picked: offset, slow drift and mains hum.

Each is removed only where it is found, and alike from every level, so no spectral ratio changes.
"""

from dataclasses import replace

import numpy as np

from analysis.attenuation.gather import Gather
from analysis.model.arrays import FloatArray

MAINS_HZ = (50.0, 60.0)
# Drift and hum are left in while they are under this share of a trace's peak.
NEGLIGIBLE = 0.01
# The low cut that goes with this smoothing passes half at about 4 Hz.
_DRIFT_SIGMA_S = 0.06


def conditioned(gather: Gather) -> tuple[Gather, list[str]]:
    """The gather with every trace scaled to a peak of one, and what was removed from it."""
    traces = gather.traces - np.median(gather.traces, axis=1, keepdims=True).astype(float)
    traces /= np.abs(traces).max(axis=1, keepdims=True)
    removed = []
    slow = _smoothed(traces, gather.interval_s)
    if np.median(np.abs(slow)) > NEGLIGIBLE:
        traces -= slow
        traces -= _smoothed(traces, gather.interval_s)
        removed.append("drift below 4 Hz")
    for mains_hz in MAINS_HZ:
        # A line stands far above the spectrum a few resolution cells to either side.
        beside = mains_hz + np.array([0, -4, -3, 3, 4]) / np.ptp(gather.time_s)
        waves = np.exp(2j * np.pi * np.outer(gather.time_s, beside))
        amplitude = 2 * traces @ waves.conj() / traces.shape[1]
        size = np.median(np.abs(amplitude), axis=0)
        if mains_hz < 0.5 / gather.interval_s and size[0] > max(2 * size[1:].max(), NEGLIGIBLE):
            # Fitted away from the strong arrivals, whose own energy there must stay.
            hum = (amplitude[:, :1] * waves[:, 0]).real
            activity = _smoothed(np.abs(traces - hum), gather.interval_s)
            quiet = activity <= np.median(activity, axis=1, keepdims=True)
            basis = np.column_stack([waves[:, 0].real, waves[:, 0].imag])
            for trace, rows in zip(traces, quiet, strict=True):
                trace -= basis @ np.linalg.lstsq(basis[rows], trace[rows])[0]
            removed.append(f"{mains_hz:g} Hz hum")
    return replace(gather, traces=traces), removed


def _smoothed(traces: FloatArray, interval_s: float) -> FloatArray:
    """A Gaussian running mean, with the traces mirrored at their ends."""
    samples = traces.shape[1]
    frequency_hz = np.fft.rfftfreq(2 * samples, interval_s)
    gain = np.exp(-2 * (np.pi * _DRIFT_SIGMA_S * frequency_hz) ** 2)
    return np.fft.irfft(np.fft.rfft(np.hstack([traces, traces[:, ::-1]])) * gain)[:, :samples]
