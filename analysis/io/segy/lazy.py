"""A file's traces as an array that is read only where it is sliced."""

from typing import Any

import numpy as np

from analysis.io.segy.layout import Layout
from analysis.model.arrays import FloatArray, IntArray

READ_BYTES = 8_000_000


class TraceArray:
    """Takes integers and slices. ``index`` gives each cell's trace, or -1 for zeros."""

    dtype = np.dtype(np.float32)

    def __init__(
        self, layout: Layout, index: IntArray, samples: int, shifts: IntArray | None = None
    ) -> None:
        self.layout, self.index, self.shifts = layout, index, shifts
        self.shape: tuple[int, ...] = (*index.shape, samples)
        self.ndim = len(self.shape)

    def __getitem__(self, index: Any, /) -> FloatArray:
        *across, down = complete(index, self.ndim)
        numbers = np.asarray(self.index[tuple(across)])
        flat = numbers.ravel()
        kept = np.arange(self.shape[-1])[down].shape
        out = np.zeros((len(flat), *kept), np.float32)
        wanted = np.argsort(flat, kind="stable")[np.count_nonzero(flat < 0) :]
        step = max(1, READ_BYTES // (4 * self.shape[-1] + self.layout.header_bytes))
        for start in range(0, len(wanted), step):
            cells = wanted[start : start + step]
            out[cells] = self._traces(flat[cells])[:, down]
        return out.reshape((*numbers.shape, *kept))

    def _traces(self, numbers: IntArray) -> FloatArray:
        traces = self.layout.read(numbers)
        if self.shifts is None:
            return traces
        placed = np.zeros((len(numbers), self.shape[-1]), np.float32)
        samples = self.shifts[numbers, None] + np.arange(self.layout.samples)
        np.put_along_axis(placed, samples, traces, axis=1)
        return placed


def complete(index: Any, dimensions: int) -> tuple[Any, ...]:
    """An index with one entry for every axis."""
    parts = index if isinstance(index, tuple) else (index,)
    at = next((n for n, part in enumerate(parts) if part is Ellipsis), len(parts))
    before, after = parts[:at], parts[at + 1 :]
    return (*before, *[slice(None)] * (dimensions - len(before) - len(after)), *after)
