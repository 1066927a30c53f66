"""Simultaneous inversion of angle stacks to Zp, Zs and density.

Every trace shares one convolutional operator, so a Fourier transform in time leaves a system of
three unknowns at each frequency. Its singular vectors uncouple those, and a cosine transform
uncouples the traces. Models are ln Zp, ln Zs and ln density, shaped (..., 3, samples).
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.seismic import Sliceable
from analysis.rockphysics.angles import unmuted
from analysis.rockphysics.avo import fatti_weights
from analysis.rockphysics.background import Background
from analysis.seismic.direct_solver import halo_traces, smooth_modes
from analysis.seismic.wavelets import Wavelet

ComplexArray = NDArray[np.complexfloating]

# Above the starting model's cut, the power of ln Z falls as frequency to minus this.
COLOUR = 1.2
VS_VP_LIMITS = (0.25, 0.7)
# Traces are extended by this much, so that their ends do not meet in the transform.
PADDING_S = 0.3
# A few wells cannot show that data, or a difference between stacks, is free of noise. So the misfit
# is at least this share of the data, and only this share of its correlation between stacks counts.
LEAST_NOISE = 0.02
SHARED_NOISE = 0.8
MUTE_ITERATIONS = 16
STRIP_TRACES = 192


class AngleOperator:
    """Fatti's reflectivity convolved with a wavelet for each stack.

    ``angles_deg`` holds, for each stack, the angles that were averaged into it.
    """

    def __init__(
        self, angles_deg: Sequence[FloatArray], wavelets: Sequence[Wavelet], samples: int
    ) -> None:
        from scipy.fft import next_fast_len

        self.angles_deg, self.samples = angles_deg, samples
        self.interval_s = wavelets[0].interval_s
        padding = max(round(PADDING_S / self.interval_s), *(len(w.values) for w in wavelets))
        self.size = 2 * next_fast_len((samples + padding + 1) // 2, real=True)
        self.radians = 2 * np.pi * np.fft.rfftfreq(self.size)
        self.spectra = np.array([wavelet.transform(self.size) for wavelet in wavelets])

    def forward(self, model: FloatArray, background: FloatArray | None = None) -> FloatArray:
        """The stacks (..., stacks, samples) that a model predicts, with Vs/Vp from a background."""
        from scipy.fft import irfft, rfft

        series = reflectivities(self.angles_deg, model, background)
        # A step between two samples belongs half a sample later, and understates high frequencies.
        centring = np.exp(-0.5j * self.radians) / np.sinc(self.radians / (2 * np.pi))
        transform = rfft(series, self.size)
        transform *= (self.spectra * centring).astype(np.complex64)
        return np.asarray(irfft(transform, self.size)[..., : self.samples])


def stack_weights(angles_deg: Sequence[FloatArray], vs_vp: float) -> FloatArray:
    return np.array([fatti_weights(angles, vs_vp).mean(axis=0) for angles in angles_deg])


def reflectivities(
    angles_deg: Sequence[FloatArray], model: FloatArray, background: FloatArray | None = None
) -> FloatArray:
    """Each stack's coefficient between one sample and the next: (..., stacks, samples - 1)."""
    steps = np.diff(model).astype(np.float32, copy=False)
    ratio = _vs_vp_squared(model if background is None else background)
    # Vs/Vp enters Fatti's form only as a factor on the step in ln(shear modulus).
    rigidity = (2 * steps[..., 1, :] - steps[..., 2, :]) * (ratio[..., 1:] + ratio[..., :-1]) / 2
    steps[..., 1, :] = (rigidity + steps[..., 2, :]) / 2
    return stack_weights(angles_deg, 1.0).astype(np.float32) @ steps


def _vs_vp_squared(model: FloatArray) -> FloatArray:
    return np.asarray(np.clip(np.exp(model[..., 1, :] - model[..., 0, :]), *VS_VP_LIMITS) ** 2)


class SimultaneousSolver:
    """The likeliest model, given Gaussian noise and Gaussian scatter about a starting model.

    ``noise`` is the covariance between stacks of white noise as strong as the real noise is in
    the wavelet's band. ``smoothing`` is the length, in traces, over which the change is held
    together where the data is weak.
    """

    def __init__(
        self,
        operator: AngleOperator,
        background: Background,
        noise: FloatArray,
        smoothing: float = 0.0,
    ) -> None:
        self.operator, self.smoothing, self.vs_vp = operator, smoothing, background.vs_vp
        frequency = operator.radians / (2 * np.pi * operator.interval_s) / background.cut_hz
        power = (1 + frequency**2) ** (-COLOUR / 2)
        power /= np.mean(power * (frequency**8 / (1 + frequency**8)) ** 2)
        mixing = np.sqrt(power)[:, None, None] * background.mixing
        whiten = np.linalg.inv(np.linalg.cholesky(noise))
        response = (1j * operator.radians * operator.spectra).T[:, :, None]
        system = whiten @ (response * stack_weights(operator.angles_deg, self.vs_vp)) @ mixing
        left, gain, right = np.linalg.svd(system, full_matrices=False)
        seen = gain**2 / (1 + gain**2)
        project = _adjoint(left) @ whiten
        self._analysis = (project * (gain / (1 + gain**2))[:, :, None]).astype(np.complex64)
        self._synthesis = (mixing @ _adjoint(right)).astype(np.complex64)
        self._coupling = (smoothing**2 * (1 - seen)).astype(np.float32)
        # The inverse covariance of the data, which tells what unrecorded samples would have held.
        precision = whiten.T @ whiten - _adjoint(project) @ (seen[:, :, None] * project)
        self._precision = (precision * np.trace(noise)).astype(np.complex64)
        self._ends, self._extension = self._end_predictor()
        band = (np.abs(operator.spectra) ** 2).sum(axis=0)
        shares = np.einsum("f,fk,fkp->p", band / band.sum(), seen, np.abs(right) ** 2)
        # In the wavelet's band, the share of each property's own variation that the data decides.
        self.resolution = dict(zip(("zp", "zs", "density"), shares.tolist(), strict=True))

    @property
    def halo(self) -> int:
        return halo_traces(self.smoothing)

    def solve(
        self,
        stacks: Sliceable,
        start: FloatArray,
        keep: tuple[slice, slice] = (slice(None), slice(None)),
    ) -> FloatArray:
        """The model for a block of stacks (rows, columns, stacks, samples), read a strip at a time.

        Zeros at the ends of a trace are mutes, and traces that are all zero are missing. Neither
        has a say. Only the traces in ``keep`` are returned, which leaves a halo behind.
        """
        live = np.empty(start.shape[:2], bool)
        modes = np.empty((*live.shape, *self._coupling.T.shape), np.complex64)
        for strip in strips(*start.shape[:2]):
            modes[strip], live[strip] = self._to_modes(np.asarray(stacks[strip]), start[strip])
        if self.smoothing and live.size > 1:
            flat = modes.reshape(*live.shape, -1).view(np.float32)
            smooth_modes(flat, self._coupling.T.repeat(2), None if live.all() else live)
        modes, model = modes[keep], start[keep].astype(np.float32)
        for strip in strips(*model.shape[:2]):
            model[strip] += self._to_change(modes[strip], model[strip])
        return model

    def _to_modes(self, stacks: FloatArray, start: FloatArray) -> tuple[ComplexArray, BoolArray]:
        from scipy.fft import rfft

        samples = self.operator.samples
        recorded = unmuted(stacks)
        live = np.asarray(recorded.any(axis=(-2, -1)))
        residual = np.zeros((*stacks.shape[:-1], self.operator.size), np.float32)
        np.subtract(stacks, self.operator.forward(start), residual[..., :samples], where=recorded)
        partial = live & ~recorded.all(axis=(-2, -1))
        if partial.any():
            residual[partial] = self._fill_mutes(residual[partial], recorded[partial])
        ends = residual[..., self._ends].reshape(live.size, -1)
        residual[..., samples:] = (ends @ self._extension).reshape(*stacks.shape[:-1], -1)
        return _apply(self._analysis, rfft(residual)), live

    def _to_change(self, modes: ComplexArray, start: FloatArray) -> FloatArray:
        from scipy.fft import irfft

        change = irfft(_apply(self._synthesis, modes))[..., : self.operator.samples]
        # The operator took one Vs/Vp for all. As far as the data decides the shear change, and not
        # the trend, the starting model's own ratio sets its true size.
        rigidity = 2 * change[..., 1, :] - change[..., 2, :]
        rigidity *= 1 + self.resolution["zs"] * (self.vs_vp**2 / _vs_vp_squared(start) - 1)
        change[..., 1, :] = (rigidity + change[..., 2, :]) / 2
        return np.asarray(change)

    def _end_predictor(self) -> tuple[IntArray, FloatArray]:
        """The samples near a trace's ends, and the matrix that continues them into the padding."""
        size, samples = self.operator.size, self.operator.samples
        kernel = np.fft.irfft(self._precision.astype(complex), size, axis=0)
        index, padding = np.arange(samples), np.arange(samples, size)
        ends = index[np.minimum(index, index[::-1]) < padding.size // 2]

        def between(first: IntArray, second: IntArray) -> FloatArray:
            blocks = kernel[(first[:, None] - second) % size].transpose(2, 0, 3, 1)
            return np.asarray(blocks.reshape(kernel.shape[1] * first.size, -1))

        predictor = -np.linalg.solve(between(padding, padding), between(padding, ends))
        return ends, predictor.T.astype(np.float32)

    def _fill_mutes(self, residual: FloatArray, recorded: BoolArray) -> FloatArray:
        """The likeliest values of unrecorded samples, by conjugate gradients trace by trace."""
        from scipy.fft import irfft, rfft

        free = np.ones(residual.shape, np.float32)
        free[..., : self.operator.samples] = ~recorded

        def weigh(values: FloatArray) -> FloatArray:
            return np.asarray(
                free * irfft(_apply(self._precision, rfft(values)), self.operator.size)
            )

        def dot(first: FloatArray, second: FloatArray) -> FloatArray:
            return np.asarray(np.einsum("tas,tas->t", first, second)[:, None, None] + 1e-30)

        scale = np.sqrt(dot(residual, residual))
        filled = residual / scale
        direction = slope = -weigh(filled)
        steepness = dot(slope, slope)
        for _ in range(MUTE_ITERATIONS):
            curvature = weigh(direction)
            step = steepness / dot(direction, curvature)
            filled, slope = filled + step * direction, slope - step * curvature
            before, steepness = steepness, dot(slope, slope)
            direction = slope + steepness / before * direction
        return filled * scale


def noise_covariance(
    misfits: FloatArray, stacks: FloatArray, wavelets: Sequence[Wavelet], fold: float = 1.0
) -> FloatArray:
    """The solver's ``noise``, from synthetic-to-seismic misfits (stacks, samples) at wells.

    What the stacks have in common comes from the tie and the wavelets, and stays. The rest is
    taken as random, and falls with the ``fold`` of traces that lateral smoothing averages.
    """
    values, count = np.nan_to_num(misfits), np.maximum(np.isfinite(misfits).sum(axis=1), 1)
    covariance = values @ values.T / np.sqrt(np.outer(count, count))
    floor = LEAST_NOISE**2 * np.nansum(stacks**2, axis=1) / count
    covariance = SHARED_NOISE * covariance + np.diag(
        (1 - SHARED_NOISE) * np.diag(covariance) + floor
    )
    strengths, patterns = np.linalg.eigh(covariance)
    strengths[:-1] /= fold
    power = np.array([wavelet.spectrum()[1] for wavelet in wavelets]) ** 2
    crowding = np.sqrt(np.mean(power**2, axis=1)) / np.mean(power, axis=1)
    return np.asarray((patterns * strengths) @ patterns.T * np.outer(crowding, crowding))


def strips(rows: int, columns: int) -> list[tuple[slice, slice]]:
    """Pieces of a block that are small enough to stay in the processor's cache."""
    down = max(1, STRIP_TRACES // columns)
    return [
        (slice(row, min(row + down, rows)), slice(column, min(column + STRIP_TRACES, columns)))
        for row in range(0, rows, down)
        for column in range(0, columns, STRIP_TRACES)
    ]


def _adjoint(matrices: ComplexArray) -> ComplexArray:
    return matrices.conj().swapaxes(1, 2)


def _apply(matrices: ComplexArray, spectra: ComplexArray) -> ComplexArray:
    """One matrix a frequency (frequencies, out, in), on spectra (..., in, frequencies)."""
    columns = np.ascontiguousarray(matrices.T)
    result = spectra[..., :1, :] * columns[0]
    for index in range(1, len(columns)):
        result += spectra[..., index : index + 1, :] * columns[index]
    return np.asarray(result)
