"""Spectra of the direct arrival, and the attenuation time t* that their change implies.

Constant Q gives ``ln(A / A_ref) = c - pi f t*``, where ``t*`` is the integral of ``dt / Q`` and
``c`` takes up spreading, transmission loss, coupling and any trace scaling.
"""

from dataclasses import dataclass

import numpy as np

from analysis.attenuation.gather import Gather, flat_top, neighbours, running_median
from analysis.model.arrays import BoolArray, FloatArray

# Above this signal-to-noise ratio, noise biases the logarithm of an amplitude by under 0.001.
LEAST_SIGNAL_TO_NOISE = 2.5
# Below this share of its peak, a windowed spectrum holds leakage as much as signal.
LEAKAGE_FLOOR = 0.01
# No log amplitude is trusted beyond this, so that a few strong frequencies cannot rule the fit.
LOG_AMPLITUDE_ERROR = 0.01
NOISE_LEVELS = 15
# The usual window, in dominant periods of the deeper arrivals.
PERIODS_BEFORE = 1.4
PERIODS_AFTER = 2.0


@dataclass(frozen=True, eq=False)
class Spectra:
    """``amplitude`` and ``noise`` have shape (levels, frequencies).

    Frequencies closer than ``resolution_hz`` are not independent.
    """

    frequency_hz: FloatArray
    amplitude: FloatArray
    noise: FloatArray
    resolution_hz: float

    def band(self, f_min_hz: float, f_max_hz: float) -> BoolArray:
        return (self.frequency_hz >= f_min_hz) & (self.frequency_hz <= f_max_hz)

    def below(self, f_max_hz: float) -> "Spectra":
        kept = self.band(0.0, f_max_hz)
        parts = self.frequency_hz[kept], self.amplitude[:, kept], self.noise[:, kept]
        return Spectra(*parts, self.resolution_hz)


@dataclass(frozen=True, eq=False)
class Decay:
    """Each level's t*, on a zero that all share, and its error; NaN where it has no usable band.

    ``weight`` is that of each log amplitude in the fit: zero outside the band or under the noise.
    """

    t_star_s: FloatArray
    error_s: FloatArray
    weight: FloatArray


@dataclass(frozen=True)
class Line:
    """``ln(A / A_ref) = intercept + slope_per_hz f``."""

    slope_per_hz: float
    intercept: float
    slope_error_per_hz: float

    @property
    def t_star_s(self) -> float:
        return -self.slope_per_hz / np.pi


def usual_window_s(period_s: float) -> tuple[float, float]:
    return -PERIODS_BEFORE * period_s, PERIODS_AFTER * period_s


def arrival_spectra(flat: Gather, start_s: float, end_s: float, taper: float) -> Spectra:
    """Spectra of a flattened gather in a window about the first break.

    Noise is what a level does not share with the two beside it. That needs no quiet time before
    the first break, which is often muted, and it counts leftover reflections as noise too.
    """
    window = flat_top(flat.time_s, start_s, end_s, taper)
    arrivals = (flat.traces * window)[:, window > 0].astype(float)
    size = 4 * arrivals.shape[1]
    spectra = np.fft.rfft(arrivals, size)
    runs = neighbours(spectra, 3)
    power = np.abs(spectra - (runs[..., 0] + runs[..., -1]) / 2) ** 2 / 1.5
    power = neighbours(power.T, 13).mean(axis=-1).T
    usual = running_median(power, NOISE_LEVELS)
    # One bad level is noisier than its neighbours at every frequency.
    excess = power.sum(axis=1) / (usual.sum(axis=1) + 1e-300)
    return Spectra(
        np.fft.rfftfreq(size, flat.interval_s),
        np.abs(spectra) + 1e-30,
        np.sqrt(usual * np.maximum(excess / 2, 1)[:, None]),
        1 / (float((window**2).sum()) * flat.interval_s),
    )


def fit_decay(spectra: Spectra, f_min_hz: float, f_max_hz: float) -> Decay:
    """Fit ``ln A = S(f) + c - pi f t*`` to all levels at once, with a ``c`` and ``t*`` for each.

    This is the spectral ratio against a reference ``S`` to which every level contributes, so no
    one level's noise enters all the others. Each frequency counts by its signal-to-noise ratio.
    That is judged from the fits of the levels around: a level's own would favour what noise raised.
    """
    band = spectra.band(f_min_hz, f_max_hz)
    frequency_hz, noise = spectra.frequency_hz[band], spectra.noise[:, band]
    logs = np.log(spectra.amplitude[:, band])
    peak = spectra.amplitude.max(axis=1, keepdims=True)
    oversampling = spectra.resolution_hz / spectra.frequency_hz[1]
    expected = running_median(spectra.amplitude[:, band], 5)
    t_star_s, error_s = np.full((2, len(logs)), np.nan)
    weights = np.zeros_like(spectra.amplitude)
    for _ in range(3):
        usable = expected > np.maximum(LEAST_SIGNAL_TO_NOISE * noise, LEAKAGE_FLOOR * peak)
        good = usable.sum(axis=1) >= 2 * oversampling
        if good.sum() < 2:
            return Decay(np.full(len(logs), np.nan), np.full(len(logs), np.nan), 0 * weights)
        disturbance = (noise**2 / 2 + (0.2 * LEAKAGE_FLOOR * peak) ** 2) / expected**2
        weight = (usable / (disturbance + LOG_AMPLITUDE_ERROR**2) / oversampling)[good]
        source = _common_spectrum(frequency_hz, logs[good], weight)
        slope, intercept, error = _lines(frequency_hz, logs[good] - source, weight)
        t_star_s[:], error_s[:], weights[:] = np.nan, np.nan, 0.0
        t_star_s[good], error_s[good] = -slope / np.pi, error / np.pi
        weights[np.ix_(good, band)] = weight
        fitted = np.exp(source + intercept[:, None] + slope[:, None] * frequency_hz)
        expected[good] = np.where(weight.any(axis=0), running_median(fitted, 7), 1e-30)
    return Decay(t_star_s, error_s, weights)


def fit_ratio(frequency_hz: FloatArray, log_ratio: FloatArray, weight: FloatArray) -> Line:
    """The weighted line through one log ratio. Its error is the larger of formal and observed.

    >>> f = np.arange(10.0, 81.0)
    >>> line = fit_ratio(f, np.log(0.3 * np.exp(-np.pi * f * 0.5 / 50)), np.ones(f.size))
    >>> round(line.slope_per_hz, 6), round(0.5 / line.t_star_s, 6)
    (-0.031416, 50.0)
    """
    slope, intercept, error = (v[0] for v in _lines(frequency_hz, log_ratio[None], weight[None]))
    misfit = float(weight @ (log_ratio - intercept - slope * frequency_hz) ** 2)
    # Four frequencies are computed for each independent one.
    scatter = misfit / max(np.count_nonzero(weight) / 4 - 2, 1)
    return Line(float(slope), float(intercept), float(error * np.sqrt(max(scatter, 1))))


def centroid_decay(spectra: Spectra, f_min_hz: float, f_max_hz: float) -> tuple[FloatArray, ...]:
    """Each level's centroid frequency, and the t* that moves the shallow centroid there.

    The centroid of a power spectrum falls as ``d f_c / d t* = -2 pi variance``. Solving that with
    the shallow spectrum's own shape avoids the usual assumption that it is Gaussian.
    """
    band = spectra.band(f_min_hz, f_max_hz)
    frequency_hz = spectra.frequency_hz[band]
    power = (spectra.amplitude**2 - spectra.noise**2)[:, band]
    power /= np.abs(power).sum(axis=1, keepdims=True)
    centroid_hz = power @ frequency_hz / power.sum(axis=1)
    shallow = np.log(np.median(power[:5], axis=0).clip(1e-12))
    t_star_s = np.zeros(len(power))
    for _ in range(12):
        logs = shallow - 2 * np.pi * frequency_hz * t_star_s[:, None]
        trial = np.exp(logs - logs.max(axis=1, keepdims=True))
        trial /= trial.sum(axis=1, keepdims=True)
        mean_hz = trial @ frequency_hz
        variance = (trial @ frequency_hz**2 - mean_hz**2).clip(1e-6)
        t_star_s += np.clip((mean_hz - centroid_hz) / (2 * np.pi * variance), -0.02, 0.02)
    return centroid_hz, t_star_s


def _lines(x: FloatArray, y: FloatArray, weight: FloatArray) -> tuple[FloatArray, ...]:
    """The slope, intercept and slope error of a weighted line through each row."""
    total = weight.sum(axis=1)
    middle = weight @ x / total
    centred = x - middle[:, None]
    spread = (weight * centred**2).sum(axis=1)
    slope = (weight * centred * y).sum(axis=1) / spread
    return slope, (weight * y).sum(axis=1) / total - slope * middle, spread**-0.5


def _common_spectrum(frequency_hz: FloatArray, logs: FloatArray, weight: FloatArray) -> FloatArray:
    """The least-squares ``S(f)``, with each level's own line projected out."""
    total = weight.sum(axis=1, keepdims=True)
    centred = frequency_hz - (weight @ frequency_hz)[:, None] / total
    spread = (weight * centred**2).sum(axis=1, keepdims=True)
    normal, right = np.diag(weight.sum(axis=0)), (weight * logs).sum(axis=0)
    for basis in (weight / np.sqrt(total), weight * centred / np.sqrt(spread)):
        normal -= basis.T @ basis
        right -= basis.T @ (basis * logs).sum(axis=1)
    source: FloatArray = np.linalg.pinv(normal, 1e-10, hermitian=True) @ right
    return source
