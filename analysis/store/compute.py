"""The one place where lazy arrays are computed: block by block, straight into Zarr bricks."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from analysis.model.seismic import Sliceable

BLOCK_BYTES = 64_000_000


def store_array(
    data: Sliceable, path: Path, bricks: tuple[int, ...], progress: Callable[[float], None]
) -> None:
    import dask.array as da
    import zarr
    from dask.callbacks import Callback

    target = zarr.create_array(
        str(path),
        shape=data.shape,
        chunks=bricks,
        dtype="<f4",
        compressors=None,
        chunk_key_encoding={"name": "default", "separator": "."},
        config={"write_empty_chunks": True},
    )
    # Each block covers whole bricks, so that no two tasks write one file.
    if isinstance(data, da.Array):
        sizes = [math.ceil(c / b) * b for c, b in zip(data.chunksize, bricks, strict=True)]
        lazy = data.rechunk(tuple(sizes))
    else:
        lazy = da.from_array(data, chunks=_block_shape(data.shape, bricks), name=False)

    def report(key: Any, result: Any, graph: Any, state: Any, worker: Any) -> None:
        done = len(state["finished"])
        progress(done / (done + sum(len(state[k]) for k in ("ready", "waiting", "running"))))

    with Callback(posttask=report):
        da.store(lazy.astype("float32"), target, lock=False, scheduler="threads")


def _block_shape(shape: tuple[int, ...], bricks: tuple[int, ...]) -> tuple[int, ...]:
    """Whole traces, in as many bricks across as fit in a block."""
    column_bytes = 4 * bricks[0] * bricks[1] * math.prod(shape[2:])
    return (bricks[0], bricks[1] * max(1, BLOCK_BYTES // column_bytes), *shape[2:])
