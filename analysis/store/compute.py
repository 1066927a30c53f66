"""The one place where lazy arrays are computed: block by block, straight into Zarr bricks."""

import itertools
import math
import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.seismic import Sliceable

# Blocks grow to about this size before their halo. Smaller ones would repeat too much of it.
BLOCK_BYTES = 24_000_000
# Threads hold blocks of this size between them. Halos and temporaries take up to 15 times as much.
IN_HAND_BYTES = 72_000_000

Shape = tuple[int, ...]
# A run along every axis but the last: a block holds whole traces.
Region = tuple[slice, ...]
# The numbers of arrays that are computed together, and the part of them to compute.
Task = tuple[list[int], Region]
# Given rows and columns, gives each output there, as (rows, columns, samples).
JointFunction = Callable[[slice, slice], Sequence[FloatArray]]
# Called with the fraction done, and a few words on where the work runs, which may be none.
Report = Callable[[float, str], None]


@dataclass(frozen=True, eq=False)
class Output:
    """One output of a function of blocks. Stored together, outputs share each call of it."""

    shape: Shape
    compute: JointFunction
    number: int

    def __getitem__(self, index: Any, /) -> FloatArray:
        index = (*(index if isinstance(index, tuple) else (index,)), slice(None), slice(None))[:3]
        rows, columns = (np.arange(n)[part] for n, part in zip(self.shape, index[:2], strict=False))
        values = self.compute(*(slice(int(n.min()), int(n.max()) + 1) for n in (rows, columns)))
        by_row = values[self.number][rows - rows.min()]
        return np.asarray(by_row.take(columns - columns.min(), axis=-2)[..., index[2]])


@dataclass(frozen=True, eq=False)
class Job:
    """Arrays to store, with the shape of their bricks. Each gets a folder named by its number."""

    arrays: Sequence[Sliceable]
    bricks: Sequence[Shape]

    @property
    def size_bytes(self) -> int:
        return sum(map(stored_bytes, (array.shape for array in self.arrays), self.bricks))

    def tasks(self) -> list[Task]:
        groups: dict[int, list[int]] = {}
        for number, array in enumerate(self.arrays):
            source = array.compute if isinstance(array, Output) else array
            groups.setdefault(id(source), []).append(number)
        return [(group, region) for group in groups.values() for region in self._regions(group)]

    def _regions(self, group: list[int]) -> list[Region]:
        array, bricks = self.arrays[group[0]], self.bricks[group[0]]
        block = block_shape(array.shape, bricks, BLOCK_BYTES // len(group))
        # A block smaller than a Dask array's chunks would compute each chunk several times.
        chunks = getattr(array, "chunksize", block)
        block = tuple(
            max(n, math.ceil(c / b) * b) for n, c, b in zip(block, chunks, bricks, strict=False)
        )
        return list(itertools.product(*map(_runs, array.shape, block)))

    def task_bytes(self, task: Task) -> int:
        group, region = task
        traces = math.prod(part.stop - part.start for part in region)
        return 4 * len(group) * traces * self.arrays[group[0]].shape[-1]

    def prepare(self, folder: Path) -> None:
        import zarr

        for number, (array, bricks) in enumerate(zip(self.arrays, self.bricks, strict=True)):
            zarr.create_array(
                str(folder / str(number)),
                shape=array.shape,
                chunks=bricks,
                dtype="<f4",
                compressors=None,
                chunk_key_encoding={"name": "default", "separator": "."},
            )

    def perform(self, folder: Path, task: Task) -> None:
        """Safe to repeat, even at the same time, and to kill. It makes no folder."""
        group, region = task
        first = self.arrays[group[0]]
        outputs = first.compute(*region) if isinstance(first, Output) else [_read(first, region)]
        for number in group:
            array = self.arrays[number]
            values = outputs[array.number if isinstance(array, Output) else 0]
            wanted = (*(part.stop - part.start for part in region), array.shape[-1])
            if values.shape != wanted:
                raise ValueError(f"A block has the shape {values.shape}, and not {wanted}.")
            _write_bricks(folder / str(number), self.bricks[number], region, values)


# Carries out a job in a folder.
Engine = Callable[[Job, Path, Report], None]


def on_threads(job: Job, folder: Path, report: Report) -> None:
    import dask
    import dask.system
    import dask.threaded

    job.prepare(folder)
    tasks = job.tasks()
    graph = {("block", n): (partial(job.perform, folder, t),) for n, t in enumerate(tasks)}
    done = itertools.count(1)
    callbacks = [(None, None, None, lambda *_: report(next(done) / len(graph), ""), None)]
    fitting = max(1, IN_HAND_BYTES // max(map(job.task_bytes, tasks)))
    threads = dask.config.get("num_workers", None) or min(dask.system.CPU_COUNT, fitting)
    # A pool of its own, so that after an error no thread goes on writing.
    with ThreadPoolExecutor(threads) as pool:
        dask.threaded.get(graph, list(graph), pool=pool, callbacks=callbacks)


def stored_bytes(shape: Shape, bricks: Shape) -> int:
    """Bricks at the edges are padded."""
    return 4 * math.prod(math.ceil(n / b) * b for n, b in zip(shape, bricks, strict=True))


def block_shape(shape: Shape, bricks: Shape, most_bytes: int) -> Shape:
    """Traces along each axis: whole bricks, so that no two tasks write one file.

    Gathers are kept whole if they fit, and blocks near square, which keeps their halos small.

    >>> block_shape((1000, 1000, 250), (64, 64, 63), 24_000_000)
    (128, 128)
    >>> block_shape((1000, 1000, 40, 500), (64, 64, 1, 63), 24_000_000)
    (64, 64, 2)
    """
    count = max(1, most_bytes // (4 * math.prod(bricks[:-1]) * shape[-1]))
    available = [math.ceil(n / brick) for n, brick in zip(shape, bricks, strict=True)]
    gather = [min(count, n) for n in available[2:-1]]
    count //= math.prod(gather)
    down = min(available[0], max(math.isqrt(count), count // available[1]))
    return tuple(n * b for n, b in zip((down, count // down, *gather), bricks, strict=False))


def _runs(count: int, length: int) -> list[slice]:
    return [slice(first, min(first + length, count)) for first in range(0, count, length)]


def _read(array: Sliceable, region: Region) -> FloatArray:
    part = array[region]
    return np.asarray(part.compute(scheduler="sync") if hasattr(part, "dask") else part)


def _write_bricks(path: Path, bricks: Shape, region: Region, values: FloatArray) -> None:
    """Each brick is written outside the array and then renamed, so it is whole or absent."""
    corner = [*(part.start for part in region), 0]
    unfinished = path.with_name(f"brick-{uuid.uuid4().hex}")
    for piece in itertools.product(*map(_runs, values.shape, bricks)):
        brick = np.zeros(bricks, "<f4")
        brick[tuple(slice(part.stop - part.start) for part in piece)] = values[piece]
        numbers = ((c + p.start) // b for c, p, b in zip(corner, piece, bricks, strict=True))
        unfinished.write_bytes(brick.data)
        unfinished.replace(path / f"c.{'.'.join(map(str, numbers))}")
