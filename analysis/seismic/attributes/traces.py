"""A batch of traces, with the transforms that several attributes share."""

from dataclasses import dataclass, field
from functools import cached_property
from math import factorial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import FloatArray

LEAST_PADDING = 128
# Instantaneous frequency is damped where the envelope falls below this share of its trace's RMS.
DAMPING = 0.01
# In depth a window in milliseconds has no meaning; it is counted in samples of this length.
NOMINAL_INTERVAL_S = 0.004
DERIVATIVE_REACH = 8


@dataclass(frozen=True)
class Tuning:
    """``window_ms`` of None takes the attribute's own default; in depth it is in metres."""

    window_ms: float | None = None
    frequency_hz: float = 30.0


@dataclass(frozen=True, eq=False)
class Traces:
    """Finite samples with the vertical axis last. ``interval`` is in seconds, or metres."""

    values: FloatArray
    interval: float
    in_time: bool = True
    tuning: Tuning = field(default_factory=Tuning)

    @property
    def samples(self) -> int:
        return int(self.values.shape[-1])

    def window(self, default_ms: float) -> int:
        """The window's length in samples: odd, so that it has a centre."""
        if self.tuning.window_ms is None:
            return self.span(default_ms)
        length = self.tuning.window_ms / (1000 if self.in_time else 1)
        return _odd(min(length / self.interval, 2 * self.samples))

    def span(self, length_ms: float) -> int:
        steps = length_ms / 1000 / (self.interval if self.in_time else NOMINAL_INTERVAL_S)
        return _odd(min(steps, 2 * self.samples))

    @cached_property
    def padded_length(self) -> int:
        """Zeros after the trace keep its end from wrapping round onto its start."""
        from scipy import fft

        return int(fft.next_fast_len(self.samples + max(self.samples // 8, LEAST_PADDING), True))

    @cached_property
    def frequencies(self) -> FloatArray:
        return np.fft.rfftfreq(self.padded_length, self.interval)

    @cached_property
    def spectrum(self) -> NDArray[Any]:
        """Without the mean, which padding would turn into a step."""
        from scipy import fft

        padded = np.zeros((*self.values.shape[:-1], self.padded_length), self.values.dtype)
        mean = self.values.mean(axis=-1, keepdims=True)
        np.subtract(self.values, mean, out=padded[..., : self.samples])
        return np.asarray(fft.rfft(padded))

    def filtered(self, response: NDArray[Any] | complex) -> FloatArray:
        from scipy import fft

        product = self.spectrum * np.asarray(response, self.spectrum.dtype)
        filtered = fft.irfft(product, self.padded_length, overwrite_x=True)
        return np.asarray(filtered[..., : self.samples])

    @cached_property
    def quadrature(self) -> FloatArray:
        return self.filtered(-1j)

    @cached_property
    def envelope(self) -> FloatArray:
        power = np.square(self.values)
        power += np.square(self.quadrature)
        return np.sqrt(power, out=power)

    @cached_property
    def phase_deg(self) -> FloatArray:
        return np.degrees(np.arctan2(self.quadrature, self.values))

    @cached_property
    def frequency_hz(self) -> FloatArray:
        """``(s q' - q s') / (2 pi (e^2 + damping^2))``, which needs no phase unwrapping."""
        turning = self.values * differentiate(self.quadrature)
        turning -= self.quadrature * differentiate(self.values)
        power = np.square(self.envelope)
        damped = power + DAMPING**2 * power.mean(axis=-1, keepdims=True)
        nyquist = 0.5 / self.interval
        hertz: FloatArray = ratio(turning, damped) / (2 * np.pi * self.interval)
        return hertz.clip(-nyquist, nyquist)


def _odd(steps: float) -> int:
    return max(3, 2 * round(steps / 2) + 1)


def ratio(top: FloatArray, bottom: FloatArray) -> FloatArray:
    """Zero where the divisor is."""
    return np.divide(top, bottom, out=np.zeros_like(top), where=bottom > 0)


def differentiate(values: FloatArray) -> FloatArray:
    """Change per sample, by a 17-point central difference.

    The three-point one is a third too low at 60 Hz and 4 ms; this is within 0.1 % there.

    >>> differentiate(3.0 * np.arange(5)).round(6)
    array([3., 3., 3., 3., 3.])
    """
    from scipy.ndimage import correlate1d

    n = DERIVATIVE_REACH
    ahead = np.array(
        [
            -((-1) ** k) * factorial(n) ** 2 / (k * factorial(n - k) * factorial(n + k))
            for k in range(1, n + 1)
        ]
    )
    widths = [*[(0, 0)] * (values.ndim - 1), (n, n)]
    extended = np.pad(values, widths, "reflect", reflect_type="odd")
    return np.asarray(correlate1d(extended, np.r_[-ahead[::-1], 0, ahead])[..., n:-n])


def running_mean(values: FloatArray, length: int) -> FloatArray:
    """Centred, over the samples that exist. Summed directly, so quiet zones stay exactly zero."""
    from scipy.ndimage import correlate1d

    box = np.ones(length)
    counts = correlate1d(np.ones(values.shape[-1], values.dtype), box, mode="constant")
    return np.asarray(correlate1d(values, box, mode="constant") / counts)
