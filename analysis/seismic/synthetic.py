"""The convolutional model: from impedance to a seismic trace."""

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.seismic.resampling import filled
from analysis.seismic.wavelets import Wavelet

# Central differences of the twelfth order. The usual two-point difference would shift the trace by
# half a sample, and the three-point one would lose a quarter of 50 Hz in 4 ms data.
_HALF_STENCIL = np.array([6 / 7, -15 / 56, 5 / 63, -1 / 56, 1 / 385, -1 / 5544])
_STENCIL = np.r_[-_HALF_STENCIL[::-1], 0.0, _HALF_STENCIL]


def gardner_density(velocity_m_s: FloatArray) -> FloatArray:
    """``0.31 Vp^0.25`` in g/cm3, after Gardner et al. (1974)."""
    return np.asarray(0.31 * velocity_m_s**0.25)


def reflectivity(log_impedance: FloatArray) -> FloatArray:
    """Band-limited reflectivity of one anti-aliased log of ln Z; zero where that is missing.

    It is half the change of ln Z in a sample, the small-contrast form of (Z2 - Z1) / (Z2 + Z1).
    """
    padded = np.pad(filled(log_impedance), len(_HALF_STENCIL), mode="edge")
    return np.where(np.isfinite(log_impedance), np.correlate(padded, _STENCIL, "valid") / 2, 0.0)


def convolve(series: FloatArray, wavelet: Wavelet) -> FloatArray:
    half = len(wavelet.values) // 2
    return np.convolve(series, wavelet.values)[half : half + len(series)]


def forward_operator(wavelet: Wavelet, samples: int) -> FloatArray:
    """The matrix ``W D / 2`` that turns ln Z into a trace: (samples, samples)."""
    from scipy.ndimage import convolve1d

    rows = np.arange(samples)
    derivative = np.zeros((samples, samples))
    for lag, weight in enumerate(_STENCIL, -len(_HALF_STENCIL)):
        np.add.at(derivative, (rows, (rows + lag).clip(0, samples - 1)), weight / 2)
    return np.asarray(convolve1d(derivative, wavelet.values, axis=0, mode="constant"))


def correlation(first: FloatArray, second: FloatArray) -> float:
    """Pearson's r over the samples that both have; zero if either is constant."""
    use = np.isfinite(first) & np.isfinite(second)
    if use.sum() < 3:
        return 0.0
    a, b = first[use] - first[use].mean(), second[use] - second[use].mean()
    scale = np.linalg.norm(a) * np.linalg.norm(b)
    return float(a @ b / scale) if scale > 0 else 0.0
