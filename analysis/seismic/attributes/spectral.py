"""Attributes from the spectrum: band-passes, spectral decomposition and windowed frequencies."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic.attributes.traces import Traces, ratio, running_mean

SPECTRUM_POINTS = 200
SPECTRUM_WINDOW_MS = 128.0
DROP_WINDOW_MS = 200.0
# Spectra are taken this many times a window length, and interpolated between.
SPECTRA_A_WINDOW = 4
# The standard deviation of a spectral band over its centre: a Morlet wavelet of five cycles.
RELATIVE_BANDWIDTH = 0.2


def bandpass(traces: Traces, corners_hz: tuple[float, float, float, float]) -> FloatArray:
    """Zero phase, with linear ramps between the first two and the last two corners."""
    _require_sampled(corners_hz[1], traces)
    return traces.filtered(np.interp(traces.frequencies, corners_hz, [0, 1, 1, 0]))


def spectral_amplitude(traces: Traces) -> FloatArray:
    """The envelope of a Gaussian band. A sinusoid at its centre gives its own amplitude."""
    centre = traces.tuning.frequency_hz
    _require_sampled(centre, traces)
    band = np.exp(-0.5 * ((traces.frequencies - centre) / (RELATIVE_BANDWIDTH * centre)) ** 2)
    return np.asarray(np.hypot(traces.filtered(band), traces.filtered(-1j * band)))


def _require_sampled(frequency_hz: float, traces: Traces) -> None:
    if frequency_hz >= 0.5 / traces.interval:
        raise UserError(
            f"Data sampled at {traces.interval * 1000:g} ms holds nothing from "
            f"{0.5 / traces.interval:g} Hz up. Choose a frequency below that, not {frequency_hz:g}."
        )


def average_frequency(traces: Traces) -> FloatArray:
    """The centroid of the power spectrum in a sliding Hann window."""

    def centroid(power: FloatArray) -> FloatArray:
        bins = np.arange(power.shape[-1], dtype=power.dtype)
        return ratio((power * bins).sum(axis=-1), power.sum(axis=-1))

    return _sliding(traces, centroid)


def frequency_drop(traces: Traces) -> FloatArray:
    """The mean frequency of the window above a sample less that of the window below it.

    Absorbing rock leaves its mark on the reflections under it, which this moves back to the rock.
    Each window is long, to average out the colour that the reflectivity lends it.
    """
    length = traces.window(DROP_WINDOW_MS)
    power = np.square(traces.envelope)
    hertz = ratio(running_mean(power * traces.frequency_hz, length), running_mean(power, length))
    above, below = (
        hertz[..., (np.arange(traces.samples) + shift).clip(0, traces.samples - 1)]
        for shift in (-(2 * length // 3), 2 * length // 3)
    )
    return np.asarray(above - below)


def dominant_frequency(traces: Traces) -> FloatArray:
    """The peak of the same spectrum, placed between bins by a parabola through its logarithm."""

    def peak(power: FloatArray) -> FloatArray:
        top = power.argmax(axis=-1)
        last = power.shape[-1] - 1
        around = last - np.abs(last - np.abs(top[..., None] + np.arange(-1, 2)))
        levels = np.maximum(np.take_along_axis(power, around, -1), np.finfo(power.dtype).tiny)
        before, at, after = np.moveaxis(np.log(levels), -1, 0)
        return np.asarray(top + ratio(after - before, 2 * (2 * at - before - after)))

    return _sliding(traces, peak)


def _sliding(traces: Traces, measure: Callable[[FloatArray], FloatArray]) -> FloatArray:
    """``measure`` turns power spectra into a position along their frequency axis."""
    from scipy import fft

    length = traces.window(SPECTRUM_WINDOW_MS)
    hop = max(1, length // SPECTRA_A_WINDOW)
    size = 2 * fft.next_fast_len(length, True)
    centred = traces.values - traces.values.mean(axis=-1, keepdims=True) * (traces.values != 0)
    widths = [*[(0, 0)] * (centred.ndim - 1), (length // 2, length // 2 + hop)]
    frames = sliding_window_view(np.pad(centred, widths), length, axis=-1)[..., ::hop, :]
    spectra = fft.rfft(frames * np.hanning(length + 2)[1:-1].astype(centred.dtype), size)
    hertz = measure(np.square(spectra.real) + np.square(spectra.imag)) / (size * traces.interval)
    frame, beyond = np.divmod(np.arange(traces.samples), hop)
    return np.asarray(
        hertz[..., frame] + (hertz[..., frame + 1] - hertz[..., frame]) * beyond / hop
    )


def characteristic_frequencies(traces: FloatArray, interval_s: float) -> tuple[float, float, float]:
    """Low, middle and high, in whole Hz: below them lie 15, 50 and 85 % of the power."""
    batch = Traces(np.nan_to_num(traces).astype(float).reshape(-1, traces.shape[-1]), interval_s)
    power = np.cumsum(np.square(np.abs(batch.spectrum)).sum(axis=0))
    share = power / power[-1] if power[-1] > 0 else np.linspace(0, 1, len(power))
    found = np.interp([0.15, 0.5, 0.85], share, batch.frequencies)
    low, middle, high = np.clip(np.rint(found), 1, 0.45 / interval_s).tolist()
    return low, middle, high


def mean_spectrum(traces: FloatArray, interval: float) -> tuple[FloatArray, FloatArray]:
    """Frequencies and RMS amplitude over Hann-tapered traces, smoothed to about 200 points."""
    samples = traces.shape[-1]
    values = np.nan_to_num(traces).reshape(-1, samples).astype(float)
    values -= values.mean(axis=1, keepdims=True)
    length = max(samples, 2 * SPECTRUM_POINTS)
    power = np.square(np.abs(np.fft.rfft(values * np.hanning(samples), length))).mean(axis=0)
    step = len(power) // SPECTRUM_POINTS
    smooth = running_mean(power, 2 * step + 1)
    return np.fft.rfftfreq(length, interval)[::step], np.sqrt(smooth[::step])
