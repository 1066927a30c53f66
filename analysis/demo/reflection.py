"""The 3D survey: a stack and angle gathers, convolved from exact reflection coefficients."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter

from analysis.demo import gridding, layout
from analysis.demo.chance import stream
from analysis.demo.earth import REGIONAL_Q, Columns, Earth
from analysis.demo.elastic import Elastic
from analysis.model.arrays import FloatArray

NOISE = 0.25
GAIN = 10_000.0
# Processing has balanced amplitudes at this frequency, so absorption tilts the spectrum about it.
BALANCED_HZ = 25.0
_OVERSAMPLING = 2
_FINE_S = layout.INTERVAL_S / _OVERSAMPLING
_FINE_SAMPLES = layout.SAMPLES * _OVERSAMPLING + 40
_FFT_SAMPLES = 512
_T_STAR_STEP_S = 0.003


@dataclass(frozen=True, eq=False)
class Seismic:
    """``stack`` is (inlines, crosslines, samples); ``gathers`` has angles before samples."""

    stack: FloatArray
    gathers: FloatArray


def wavelet_spectrum(frequency_hz: FloatArray) -> FloatArray:
    """Zero phase, at half amplitude near 7 and 50 Hz."""
    low_cut = 1 - np.exp(-((frequency_hz / 8) ** 3))
    return np.asarray(low_cut * np.exp(-((frequency_hz / 56) ** 3)))


def wavelet(half_length: int = 32) -> FloatArray:
    """What a reflection coefficient of one looks like away from the gas, centred."""
    pulse = fft.irfft(wavelet_spectrum(fft.rfftfreq(_FFT_SAMPLES, layout.INTERVAL_S)))
    return np.asarray(GAIN * np.roll(pulse, half_length)[: 2 * half_length + 1] / pulse[0])


def zoeppritz(upper: Elastic, lower: Elastic, angle_deg: float) -> FloatArray:
    """The exact P-P reflection coefficient; its real part beyond the critical angle.

    In the notation of Aki and Richards, Quantitative Seismology.
    """
    ray2 = (float(np.sin(np.radians(angle_deg))) / upper.vp) ** 2
    p1, p2, s1, s2 = (
        np.emath.sqrt(1 / (velocity * velocity) - ray2)
        for velocity in (upper.vp, lower.vp, upper.vs, lower.vs)
    )
    d = 2 * (lower.density * lower.vs**2 - upper.density * upper.vs**2)
    b, c = lower.density - d * ray2, upper.density + d * ray2
    a = b - upper.density
    e, f = b * p1 + c * p2, b * s1 + c * s2
    g, h = a - d * p1 * s2, a - d * p2 * s1
    numerator = (b * p1 - c * p2) * f - (a + d * p1 * s2) * h * ray2
    return np.asarray((numerator / (e * f + g * h * ray2)).real)


def shoot(earth: Earth, progress: Callable[[float], None] = lambda fraction: None) -> Seismic:
    """The survey without noise. The stack is the response at normal incidence."""
    sections = []
    for columns in gridding.inlines(earth):
        sections.append(_section(columns, REGIONAL_Q[earth.structure.formation]))
        progress(len(sections) / len(layout.INLINES))
    traces = np.array(sections, dtype=np.float32)
    return Seismic(traces[:, :, 0], traces[:, :, 1:])


def _section(columns: Columns, regional_q: FloatArray) -> FloatArray:
    """Shape (crosslines, 1 + angles, samples)."""
    beds = columns.elastic
    vp, vs, density, loss = (
        gridding.average_in_time(columns, values, _FINE_S, _FINE_SAMPLES + 1)
        for values in (beds.vp, beds.vs, beds.density, 1 / columns.q - 1 / regional_q)
    )
    upper = Elastic(vp[:, :-1], vs[:, :-1], density[:, :-1])
    lower = Elastic(vp[:, 1:], vs[:, 1:], density[:, 1:])
    reflectivity = np.stack([zoeppritz(upper, lower, a) for a in (0.0, *layout.ANGLES_DEG)], 1)

    # Processing has undone the regional Q. Each reflection keeps the extra t* above it, and is
    # shared between the two nearest of a few wavelets.
    steps = np.cumsum(loss[:, None, :-1], axis=-1) * (_FINE_S / _T_STAR_STEP_S)
    frequency = fft.rfftfreq(_FFT_SAMPLES, layout.INTERVAL_S)
    spectrum = np.zeros((*reflectivity.shape[:2], frequency.size), np.complex64)
    for step in range(int(np.ceil(steps.max())) + 1):
        share = np.maximum(1 - np.abs(steps - step), 0)
        part = fft.rfft(reflectivity * share, _FFT_SAMPLES * _OVERSAMPLING)[..., : frequency.size]
        tilt = np.exp(-np.pi * (frequency - BALANCED_HZ) * step * _T_STAR_STEP_S)
        spectrum += part * tilt.astype(np.float32)
    pulse = wavelet_spectrum(frequency)
    # A boundary lies half a fine sample below the sample above it.
    spectrum *= GAIN * pulse / fft.irfft(pulse)[0] * np.exp(-1j * np.pi * frequency * _FINE_S)
    return np.asarray(fft.irfft(spectrum)[..., : layout.SAMPLES])


def with_noise(clean: Seismic, seed: int) -> Seismic:
    rng = stream(seed, "seismic noise")
    stack = _noisy(clean.stack, rng)
    angles = [_noisy(clean.gathers[:, :, index], rng) for index in range(len(layout.ANGLES_DEG))]
    return Seismic(stack, np.stack(angles, axis=2))


def _noisy(signal: FloatArray, rng: np.random.Generator) -> FloatArray:
    """Noise in the signal's own band, partly shared by neighbouring traces as after migration."""
    white = gaussian_filter(
        rng.standard_normal(signal.shape, np.float32), (0.5, 0.5, 0), mode="wrap"
    )
    band = wavelet_spectrum(fft.rfftfreq(layout.SAMPLES, layout.INTERVAL_S)).astype(np.float32)
    noise = fft.irfft(fft.rfft(white) * band)
    return np.asarray(signal + noise * (NOISE * np.sqrt(np.mean(signal**2)) / noise.std()))
