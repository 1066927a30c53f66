"""The traces of a VSP, and the two operations that all its processing is built from."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.model.arrays import BoolArray, FloatArray

# A Kaiser-windowed sinc this long is flat to 1e-4 up to three quarters of Nyquist. A shorter one
# would dull high frequencies by an amount that changes from level to level, and so mimic Q.
_HALF_TAPS = 12
_KAISER_BETA = 8.0


@dataclass(frozen=True, eq=False)
class Gather:
    """``traces`` has shape (levels, samples), with depth increasing."""

    depth_m: FloatArray
    traces: FloatArray
    start_s: float
    interval_s: float

    @property
    def time_s(self) -> FloatArray:
        return self.start_s + self.interval_s * np.arange(self.traces.shape[1], dtype=float)

    def select(self, levels: BoolArray) -> "Gather":
        return Gather(self.depth_m[levels], self.traces[levels], self.start_s, self.interval_s)

    def cut(self, origin_s: FloatArray, start_s: float, end_s: float) -> "Gather":
        """Each trace from ``start_s`` to ``end_s``, counted from its own ``origin_s``.

        Shifts are exact to a fraction of a sample. What lies outside the record is zero.
        """
        first = round(start_s / self.interval_s)
        samples = round(end_s / self.interval_s) - first + 1
        position = (origin_s - self.start_s) / self.interval_s + first
        whole = np.floor(position).astype(int)
        distance = np.arange(1 - _HALF_TAPS, _HALF_TAPS + 1) - (position - whole)[:, None]
        taper = np.i0(_KAISER_BETA * np.sqrt(1 - (distance / _HALF_TAPS) ** 2))
        kernels = np.sinc(distance) * taper / np.i0(_KAISER_BETA)
        index = whole[:, None] + np.arange(1 - _HALF_TAPS, samples + _HALF_TAPS)
        inside = (index >= 0) & (index < self.traces.shape[1])
        pieces = np.take_along_axis(self.traces, np.where(inside, index, 0), axis=1) * inside
        traces = np.array([np.correlate(p, k) for p, k in zip(pieces, kernels, strict=True)])
        return Gather(self.depth_m, traces, first * self.interval_s, self.interval_s)


def neighbours(values: np.ndarray, levels: int) -> np.ndarray:
    """Each level's run of neighbours, along a new last axis. Runs at the ends are mirrored."""
    half = min(levels // 2, len(values) - 1)
    padded = np.pad(values, [(half, half)] + [(0, 0)] * (values.ndim - 1), mode="reflect")
    return sliding_window_view(padded, 2 * half + 1, axis=0)


def running_median(values: FloatArray, levels: int) -> FloatArray:
    """The median across neighbouring levels, which lie along the first axis.

    >>> running_median(np.array([1.0, 1, 9, 1, 1]), 3).tolist()
    [1.0, 1.0, 1.0, 1.0, 1.0]
    """
    runs = neighbours(values, levels)
    middle = runs.shape[-1] // 2
    # A few levels at a time, because sorting copies every run.
    blocks = (np.array(runs[first : first + 16], order="C") for first in range(0, len(runs), 16))
    return np.concatenate([np.sort(block)[..., middle].copy() for block in blocks])


def flat_top(time_s: FloatArray, start_s: float, end_s: float, taper: float) -> FloatArray:
    """A window about time zero, whose outer share ``taper`` on each side is a half cosine."""
    reach = np.where(time_s < 0, time_s / start_s, time_s / end_s)
    return np.asarray(0.5 - 0.5 * np.cos(np.pi * np.clip((1 - reach) / max(taper, 1e-9), 0, 1)))
