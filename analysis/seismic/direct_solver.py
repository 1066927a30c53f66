"""Damped least squares for a whole block of traces that share one operator, solved directly."""

import copy
import math

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray

# Eigenvalues below this share of the largest are rounding noise: the data says nothing of them.
_NEGLIGIBLE = 1e-7
_MODES_AT_ONCE = 64
# A trace's pull on its neighbours falls by e every ``smoothing`` traces, or faster.
_HALO_LENGTHS = 5.0


class DirectSolver:
    """Minimises ``|r - G x|^2 + a |x|^2 + b |lateral gradient of x|^2`` over a block of traces.

    ``x`` is the change to a starting model and ``r`` the data that this model leaves unexplained.
    The eigenvectors of ``G'G`` uncouple the samples and a cosine transform uncouples the traces,
    which leaves one division. ``a`` is ``damping`` times the largest eigenvalue, and
    ``b = a smoothing^2``, so ``smoothing`` is a length in traces.

    ``operator`` is any (data, unknowns) matrix, so several angles and properties can be stacked in
    it. ``spread`` gives each unknown's expected size relative to the others.
    """

    def __init__(
        self,
        operator: FloatArray,
        damping: float,
        smoothing: float = 0.0,
        spread: FloatArray | None = None,
    ) -> None:
        spread = np.ones(operator.shape[1]) if spread is None else spread
        scaled = (operator * spread).astype(np.float32)
        eigenvalues, vectors = np.linalg.eigh(scaled.T @ scaled)
        kept = eigenvalues > _NEGLIGIBLE * eigenvalues[-1]
        self.operator = operator.astype(np.float32)
        self.damping, self.smoothing = damping, smoothing
        self._eigenvalues = eigenvalues[kept]
        self._analysis = scaled @ vectors[:, kept]
        self._synthesis = np.ascontiguousarray((vectors[:, kept].T * spread), dtype=np.float32)

    def damped(self, damping: float, smoothing: float) -> "DirectSolver":
        """The same operator with other weights, without decomposing it again."""
        twin = copy.copy(self)
        twin.damping, twin.smoothing = damping, smoothing
        return twin

    @property
    def weight(self) -> float:
        """``a``."""
        return float(self.damping * self._eigenvalues[-1])

    @property
    def halo(self) -> int:
        return halo_traces(self.smoothing)

    def forward(self, model: FloatArray) -> FloatArray:
        """The data (..., data) that a model (..., unknowns) predicts."""
        return _product(model, self.operator.T)

    def solve(
        self,
        residual: FloatArray,
        live: BoolArray | None = None,
        keep: tuple[slice, slice] = (slice(None), slice(None)),
    ) -> FloatArray:
        """The change (rows, columns, unknowns) for a residual (rows, columns, data).

        Traces that are not ``live`` have no say: the smoothing is renormalised around them.
        Only the traces in ``keep`` are returned, which leaves a halo behind.
        """
        modes = _product(residual, self._analysis)
        modes /= self._eigenvalues + self.weight
        if self.smoothing and modes.shape[0] * modes.shape[1] > 1:
            coupling = self.weight * self.smoothing**2 / (self._eigenvalues + self.weight)
            smooth_modes(modes, coupling, None if live is None or live.all() else live)
        return _product(modes[keep], self._synthesis)


def halo_traces(smoothing: float) -> int:
    """How many traces a block must overlap its neighbours for seams to stay under 0.1 %."""
    return math.ceil(_HALO_LENGTHS * smoothing) + (2 if smoothing else 0)


def smooth_modes(modes: FloatArray, coupling: FloatArray, live: BoolArray | None) -> None:
    """Tie each mode (rows, columns, modes) to its neighbours, in place, by its own coupling."""
    from scipy.fft import dctn, idctn

    down, across = (2 - 2 * np.cos(np.pi * np.arange(n) / n) for n in modes.shape[:2])
    roughness = (down[:, None] + across)[..., None].astype(np.float32)
    axes = [axis for axis in (0, 1) if modes.shape[axis] > 1]
    if live is not None:
        modes[~live] = 0
        presence = dctn(live[..., None].astype(np.float32), axes=axes)
    for first in range(0, modes.shape[-1], _MODES_AT_ONCE):
        some = np.s_[..., first : first + _MODES_AT_ONCE]
        gain = 1 / (1 + roughness * coupling[some])
        modes[some] = idctn(dctn(modes[some], axes=axes) * gain, axes=axes, overwrite_x=True)
        if live is not None:
            modes[some] /= np.maximum(idctn(presence * gain, axes=axes), 1e-4)


def _product(traces: FloatArray, matrix: FloatArray) -> FloatArray:
    flat = np.asarray(traces, dtype=np.float32).reshape(-1, traces.shape[-1])
    return np.asarray(flat @ matrix).reshape(*traces.shape[:-1], -1)
