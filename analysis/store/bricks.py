"""Fast reads from an uncompressed Zarr array, by mapping its bricks into memory."""

import itertools
import json
import mmap
import os
from pathlib import Path
from typing import Any

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError


class BrickArray:
    """Takes integers and slices. Only the pages that hold the samples asked for are touched."""

    dtype = np.dtype("<f4")

    def __init__(self, path: Path) -> None:
        self.path = path
        layout = json.loads((path / "zarr.json").read_text())
        self.shape: tuple[int, ...] = tuple(layout["shape"])
        self.chunks: tuple[int, ...] = tuple(layout["chunk_grid"]["configuration"]["chunk_shape"])
        self.ndim = len(self.shape)

    def __getitem__(self, index: Any, /) -> FloatArray:
        index = index if isinstance(index, tuple) else (index,)
        index += (slice(None),) * (self.ndim - len(index))
        picked = [range(size)[part] for size, part in zip(self.shape, index, strict=True)]
        ranges = [part if isinstance(part, range) else range(part, part + 1) for part in picked]
        if any(part.step < 0 for part in ranges):
            raise IndexError("Stored volumes are read forwards.")
        out = np.empty([len(part) for part in ranges], dtype=np.float32)
        pieces = [_pieces(part, size) for part, size in zip(ranges, self.chunks, strict=True)]
        for piece in itertools.product(*pieces):
            numbers, inside, outside = zip(*piece, strict=True)
            out[outside] = self._brick(numbers)[inside]
        return out.reshape([len(part) for part in picked if isinstance(part, range)])

    def _brick(self, numbers: tuple[int, ...]) -> FloatArray:
        try:
            # A section touches hundreds of bricks, and a Path and a file object double the cost.
            descriptor = os.open(f"{self.path}/c.{'.'.join(map(str, numbers))}", os.O_RDONLY)
            try:
                mapped = mmap.mmap(descriptor, 0, access=mmap.ACCESS_READ)
            finally:
                os.close(descriptor)
            return np.frombuffer(mapped, self.dtype).reshape(self.chunks)
        except (OSError, ValueError) as error:
            raise UserError(
                "Part of a stored volume is missing or damaged. Import or compute it again."
            ) from error


def _pieces(wanted: range, brick: int) -> list[tuple[int, slice, slice]]:
    """For each brick along one axis: its number, the part to take, and where that part goes."""
    pieces = []
    done = 0
    while done < len(wanted):
        number, first = divmod(wanted[done], brick)
        count = min(len(range(first, brick, wanted.step)), len(wanted) - done)
        inside = slice(first, first + (count - 1) * wanted.step + 1, wanted.step)
        pieces.append((number, inside, slice(done, done + count)))
        done += count
    return pieces
