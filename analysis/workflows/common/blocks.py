"""Lazy volumes that are computed a block of whole traces at a time."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.seismic import Sliceable, Survey
from analysis.store.volumes import brick_shape

# Blocks grow to about this size before their halo. Smaller ones would repeat too much of it.
BLOCK_BYTES = 24_000_000

# Given rows and columns of the survey, gives (rows, columns, samples). It must be picklable.
BlockFunction = Callable[[slice, slice], FloatArray]


def lazy_blocks(survey: Survey, compute: BlockFunction) -> Sliceable:
    """Each block reads what it needs for itself, so that no block waits in memory for another."""
    import dask.array as da
    from dask import delayed

    rows, columns, _ = brick_shape(survey.shape)
    bricks = max(1, BLOCK_BYTES // (4 * rows * columns * survey.samples))
    down = 1 if survey.shape[0] <= rows else math.isqrt(bricks) if survey.shape[1] > 1 else bricks
    chunks = da.core.normalize_chunks((rows * down, columns * (bricks // down), -1), survey.shape)
    # As one node of the graph, the function and its arrays travel to each worker only once.
    shared = delayed(partial(compute), traverse=False)
    lazy: Sliceable = da.map_blocks(
        _block, shared, chunks=chunks, meta=np.empty((0, 0, 0), np.float32)
    )
    return lazy


def _block(compute: BlockFunction, block_info: Any = None) -> FloatArray:
    rows, columns, _ = block_info[None]["array-location"]
    return compute(slice(*rows), slice(*columns))


def with_halo(
    survey: Survey, rows: slice, columns: slice, halo: int
) -> tuple[tuple[slice, slice], tuple[slice, slice]]:
    """A block widened by a halo within the survey, and where the block lies in the wider one."""
    wide, inner = [], []
    for part, count in zip((rows, columns), survey.shape[:2], strict=True):
        start, stop, _ = part.indices(count)
        first = max(start - halo, 0)
        wide.append(slice(first, min(stop + halo, count)))
        inner.append(slice(start - first, stop - first))
    return (wide[0], wide[1]), (inner[0], inner[1])
