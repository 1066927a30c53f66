"""Wavelets: analytic, from the seismic spectrum, or fitted at wells."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError

LENGTH_S = 0.128
_FFT = 1024


@dataclass(frozen=True, eq=False)
class Wavelet:
    """An odd number of samples, with time zero in the middle."""

    values: FloatArray
    interval_s: float

    @property
    def times_s(self) -> FloatArray:
        return (np.arange(len(self.values)) - len(self.values) // 2) * self.interval_s

    def transform(self, size: int = _FFT) -> np.ndarray:
        """The one-sided Fourier transform, with phase measured from time zero."""
        padded = np.zeros(size)
        np.add.at(padded, (np.arange(len(self.values)) - len(self.values) // 2) % size, self.values)
        return np.fft.rfft(padded)

    def spectrum(self) -> tuple[FloatArray, FloatArray]:
        """Frequencies in Hz and the amplitude at each."""
        return np.fft.rfftfreq(_FFT, self.interval_s), np.abs(self.transform())

    @property
    def peak_hz(self) -> float:
        frequency, amplitude = self.spectrum()
        return float(frequency[amplitude.argmax()])

    @property
    def phase_deg(self) -> float:
        """The mean phase, weighted by power."""
        transform = self.transform()
        return float(np.degrees(np.angle((transform * np.abs(transform)).sum())))

    def rotated(self, phase_deg: float) -> "Wavelet":
        """The same amplitudes, with a constant added to the phase."""
        turned = self.transform() * np.exp(1j * np.radians(phase_deg))
        return _from_transform(turned, self.interval_s, len(self.values) // 2)

    def scaled(self, factor: float) -> "Wavelet":
        return Wavelet(self.values * factor, self.interval_s)

    def resampled(self, interval_s: float) -> "Wavelet":
        times = _axis(self.times_s[-1] * 2, interval_s)
        kernel = np.sinc((times[:, None] - self.times_s) / max(interval_s, self.interval_s))
        return Wavelet(kernel @ self.values * min(1.0, self.interval_s / interval_s), interval_s)


def _axis(length_s: float, interval_s: float) -> FloatArray:
    half = int(np.clip(round(length_s / interval_s / 2), 2, _FFT // 2 - 1))
    return np.arange(-half, half + 1) * interval_s


def _from_transform(transform: np.ndarray, interval_s: float, half: int) -> Wavelet:
    return Wavelet(np.fft.irfft(transform)[np.arange(-half, half + 1)], interval_s)


def taper(samples: int, share: float = 0.5) -> FloatArray:
    """One in the middle, falling to zero by a cosine over a share of the length."""
    edge = 1 - np.abs(np.linspace(-1, 1, samples + 2)[1:-1])
    return np.asarray(np.sin(np.pi / 2 * np.minimum(edge / share, 1)) ** 2)


def ricker(frequency_hz: float, interval_s: float, length_s: float = LENGTH_S) -> Wavelet:
    """``(1 - 2 a) exp(-a)`` with ``a = (pi f t)^2``, lengthened if it would be cut short."""
    a = (np.pi * frequency_hz * _axis(max(length_s, 2.2 / frequency_hz), interval_s)) ** 2
    return Wavelet((1 - 2 * a) * np.exp(-a), interval_s)


def ormsby(corners_hz: Sequence[float], interval_s: float, length_s: float = LENGTH_S) -> Wavelet:
    """The zero-phase wavelet whose spectrum is a trapezoid with four corners."""
    if len(corners_hz) != 4 or corners_hz[0] < 0 or (np.diff(corners_hz) <= 0).any():
        raise UserError("An Ormsby wavelet needs four increasing frequencies, such as 5,10,50,70.")
    times = _axis(length_s, interval_s)
    f1, f2, f3, f4 = corners_hz
    t1, t2, t3, t4 = ((f * np.sinc(f * times)) ** 2 for f in corners_hz)
    values = ((t4 - t3) / (f4 - f3) - (t2 - t1) / (f2 - f1)) * taper(len(times))
    return Wavelet(values / values.max(), interval_s)


def statistical(traces: FloatArray, interval_s: float, length_s: float = LENGTH_S) -> Wavelet:
    """Zero phase, with the smoothed amplitude spectrum of traces (..., samples).

    The mean autocorrelation is tapered to the wavelet's length either side, and the root of its
    transform taken. This assumes that the reflectivity is white.
    """
    traces = np.nan_to_num(traces).reshape(-1, traces.shape[-1]).astype(float)
    traces = (traces - traces.mean(axis=1, keepdims=True)) * taper(traces.shape[1], 0.2)
    if not traces.any():
        raise UserError("The seismic is dead in this window, so it gives no wavelet.")
    half = len(_axis(length_s, interval_s)) // 2
    lags = np.arange(-2 * half, 2 * half + 1)
    power = np.abs(np.fft.rfft(traces, 2 * (traces.shape[1] + 2 * half))) ** 2
    correlation = np.fft.irfft(power.mean(axis=0))[lags] * np.blackman(len(lags))
    amplitude = np.sqrt(np.abs(Wavelet(correlation, interval_s).transform()))
    window = taper(2 * half + 1)
    values = _from_transform(amplitude, interval_s, half).values * window
    values -= window * values.sum() / window.sum()
    return Wavelet(values / values.max(), interval_s)


def minimum_phase(wavelet: Wavelet) -> Wavelet:
    """The causal wavelet with the same amplitudes, by folding the cepstrum (Kolmogorov)."""
    amplitude = np.abs(wavelet.transform())
    cepstrum = np.fft.irfft(np.log(amplitude + 3e-3 * amplitude.max()))
    cepstrum[1 : _FFT // 2] *= 2
    cepstrum[_FFT // 2 + 1 :] = 0
    half = min(len(wavelet.values) - 1, _FFT // 2 - 1)
    values = _from_transform(np.exp(np.fft.rfft(cepstrum)), wavelet.interval_s, half).values
    values = values * taper(len(values))
    return Wavelet(values / np.abs(values).max(), wavelet.interval_s)


def least_squares(
    pairs: Sequence[tuple[FloatArray, FloatArray]],
    interval_s: float,
    length_s: float = LENGTH_S,
    damping: float = 0.01,
) -> Wavelet:
    """The wavelet that best turns reflectivity into trace, over (reflectivity, trace) pairs.

    Trace samples that are NaN are left out. Damping grows toward the wavelet's ends.
    """
    size = len(_axis(length_s, interval_s))
    normal, right = np.zeros((size, size)), np.zeros(size)
    for reflectivity, trace in pairs:
        padded = np.pad(np.nan_to_num(reflectivity), size // 2)
        use = np.isfinite(trace)
        design = np.lib.stride_tricks.sliding_window_view(padded, size)[use, ::-1]
        normal += design.T @ design
        right += design.T @ trace[use]
    if not normal.any():
        raise UserError("The logs have no reflections in the window, so they give no wavelet.")
    penalty = damping * np.trace(normal) / size / taper(size) ** 2
    return Wavelet(np.linalg.solve(normal + np.diag(penalty), right), interval_s)


def best_ricker_hz(wavelet: Wavelet) -> float:
    """The peak frequency of the Ricker whose spectrum is most like this wavelet's."""
    frequency, amplitude = wavelet.spectrum()
    peaks = np.arange(5.0, frequency[-1] * 0.6, 0.5)
    ratio = (frequency / peaks[:, None]) ** 2
    spectra = ratio * np.exp(-ratio)
    return float(peaks[(spectra @ amplitude / np.linalg.norm(spectra, axis=1)).argmax()])
