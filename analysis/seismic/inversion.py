"""Three ways from a stack to impedance. Each takes and gives m = ln Z, a block at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.seismic.direct_solver import DirectSolver
from analysis.seismic.resampling import filled
from analysis.seismic.wavelets import Wavelet, taper

DAMPINGS = np.logspace(-3, 0.5, 15)
_SPARSE_ITERATIONS = 30
_SPARSE_TRACES = 2048
# The seismic band ends where the amplitude spectrum falls below this share of its peak.
BAND_EDGE = 0.15

Keep = tuple[slice, slice]


class Method(Protocol):
    @property
    def halo(self) -> int:
        """The traces that a block needs on each side."""

    def invert(
        self, data: FloatArray, start: FloatArray, live: BoolArray, keep: Keep
    ) -> FloatArray:
        """From data and a starting model (rows, columns, samples): m at the traces to keep."""


@dataclass(frozen=True, eq=False)
class ModelBased:
    """Minimises ``|d - W D m / 2|^2 + a |m - m0|^2 + b |lateral gradient of (m - m0)|^2``."""

    solver: DirectSolver

    @property
    def halo(self) -> int:
        return self.solver.halo

    def invert(
        self, data: FloatArray, start: FloatArray, live: BoolArray, keep: Keep
    ) -> FloatArray:
        residual = self.solver.forward(start)
        np.subtract(data, residual, out=residual)
        return np.asarray(start[keep] + self.solver.solve(residual, live, keep))


def best_damping(solver: DirectSolver, residuals: FloatArray, wanted: FloatArray) -> float:
    """The damping that best turns residuals (wells, samples) into the wanted changes of m.

    Samples of ``wanted`` that are NaN do not count.
    """
    errors = [
        np.nansum((solver.damped(damping, 0.0).solve(residuals[None])[0] - wanted) ** 2)
        for damping in DAMPINGS
    ]
    return float(DAMPINGS[np.argmin(errors)])


class SparseSpike:
    """Minimises ``|d - W D m / 2|^2 + a |m - m0|^2 / 2 + a s c |D m|_1`` for each trace.

    The last term asks for few reflectors, and so for blocky impedance. ``c`` is the usual size of
    ``m - m0`` and ``s`` the sparsity. Solved by ADMM, whose linear step is one shared matrix.
    """

    halo = 0

    def __init__(self, solver: DirectSolver, contrast: float, sparsity: float) -> None:
        operator = solver.operator.astype(float) / np.sqrt(solver.weight)
        samples = operator.shape[1]
        self.threshold = contrast / 2
        self.rate = sparsity
        difference = np.diff(np.eye(samples), axis=0)
        normal = operator.T @ operator + np.eye(samples) / 2 + self.rate * difference.T @ difference
        inverse = np.linalg.inv(normal)
        self.solver = solver
        self._from_data = (operator @ inverse / np.sqrt(solver.weight)).astype(np.float32)
        self._from_steps = (self.rate * np.diff(inverse, axis=0)).astype(np.float32)

    def invert(
        self, data: FloatArray, start: FloatArray, live: BoolArray, keep: Keep
    ) -> FloatArray:
        shape = start[keep].shape
        traces, model = (part[keep].reshape(-1, shape[-1]) for part in (data, start))
        result = np.empty(model.shape, np.float32)
        for first in range(0, len(model), _SPARSE_TRACES):
            some = slice(first, first + _SPARSE_TRACES)
            result[some] = self._traces(traces[some], model[some])
        return result.reshape(shape)

    def _traces(self, data: FloatArray, start: FloatArray) -> FloatArray:
        smooth = start + (data - self.solver.forward(start)) @ self._from_data
        start_steps = np.diff(start)
        model, debt = smooth, np.zeros_like(start_steps)
        for _ in range(_SPARSE_ITERATIONS):
            proposed = np.diff(model) + debt
            debt = proposed.clip(-self.threshold, self.threshold)
            model = smooth + (proposed - 2 * debt - start_steps) @ self._from_steps
        return np.asarray(model)


@dataclass(frozen=True, eq=False)
class Coloured:
    """One filter that gives the seismic the spectrum of the wells' impedance, turned by -90°.

    After Lancaster and Whitcombe (2000). The band-limited result is added to the starting model.
    """

    operator: Wavelet
    halo = 0

    @classmethod
    def fit(
        cls,
        logs: Sequence[FloatArray],
        traces: Sequence[FloatArray],
        wanted: Sequence[FloatArray],
        seismic: Wavelet,
        low_hz: float,
    ) -> "Coloured":
        """``seismic`` has the data's spectrum. The wells give a power law for ln Z, then the
        scale and any further phase that best turn their traces into the wanted changes of m."""
        frequency, amplitude = seismic.spectrum()
        high_hz = max(band_top_hz(seismic), 2 * low_hz)
        slope = _spectral_slope(logs, frequency, (frequency >= low_hz) & (frequency <= high_hz))
        safe = np.maximum(frequency, frequency[1])
        band = (1 - 1 / (1 + (safe / low_hz) ** 8)) / (1 + (safe / high_hz) ** 8)
        gain = band * safe**slope * amplitude / (amplitude**2 + (BAND_EDGE * amplitude.max()) ** 2)
        half = min(round(2.5 / low_hz / seismic.interval_s), len(frequency) - 2)
        lags = np.arange(-half, half + 1)
        parts = np.array([np.fft.irfft(gain * turn)[lags] for turn in (-1j, 1)]) * taper(len(lags))
        filters = [cls(Wavelet(part, seismic.interval_s)) for part in parts]
        design = np.column_stack([each.relative(np.array(traces)).ravel() for each in filters])
        target = np.concatenate(wanted)
        known = np.isfinite(target)
        weights = np.linalg.lstsq(design[known], target[known], rcond=None)[0]
        return cls(Wavelet(weights @ parts, seismic.interval_s))

    def relative(self, data: FloatArray) -> FloatArray:
        from scipy.signal import fftconvolve

        kernel = self.operator.values.astype(data.dtype).reshape(*[1] * (data.ndim - 1), -1)
        return np.asarray(fftconvolve(data, kernel, "same", axes=-1))

    def invert(
        self, data: FloatArray, start: FloatArray, live: BoolArray, keep: Keep
    ) -> FloatArray:
        return np.asarray(start[keep] + self.relative(data[keep]))


def _spectral_slope(logs: Sequence[FloatArray], frequency: FloatArray, band: BoolArray) -> float:
    """The exponent of the power law that fits the logs' mean amplitude spectrum in a band."""
    power = np.zeros(len(frequency))
    for log in logs:
        known = np.flatnonzero(np.isfinite(log))
        run = filled(log[known[0] : known[-1] + 1])
        spectrum = np.abs(np.fft.rfft((run - run.mean()) * taper(len(run)))) ** 2
        power += np.interp(frequency / frequency[-1] / 2, np.fft.rfftfreq(len(run)), spectrum)
    return float(np.polyfit(np.log(frequency[band]), np.log(power[band] + 1e-30) / 2, 1)[0])


def band_top_hz(wavelet: Wavelet) -> float:
    """The highest frequency that the seismic holds to any useful degree."""
    frequency, amplitude = wavelet.spectrum()
    return float(frequency[amplitude >= BAND_EDGE * amplitude.max()][-1])
