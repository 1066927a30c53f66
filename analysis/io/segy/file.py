"""Headers and traces as the file holds them, with no meaning attached."""

import mmap
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis.io.segy.fields import (
    DEAD_TRACE,
    DUMMY_TRACE,
    FLOATS,
    FORMATS,
    TRACE_FIELDS,
    TRACE_HEADER_BYTES,
    Trace,
    standard_size,
)
from analysis.io.segy.layout import find_layout, open_file
from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.errors import UserError

SCAN_BYTES = 64_000_000
LINE_CHARACTERS = 80


class SegyFile:
    """Opening reads only the file headers. Nothing stays open between calls.

    ``text`` holds the textual headers in 80-character lines, ``binary`` the binary header's
    fields by name, and ``warnings`` what was assumed in finding the traces. ``floats``,
    ``ibm`` or ``ieee``, overrules a header that names the wrong one.
    """

    def __init__(
        self, path: str | Path, *, keep_truncated: bool = False, floats: str | None = None
    ) -> None:
        self.path = Path(path)
        self.warnings: list[str] = []
        self.layout, self.binary, texts = find_layout(self.path, keep_truncated, self.warnings)
        if floats and self.layout.format in FLOATS.values():
            self.layout = replace(self.layout, format=FLOATS[floats])
        self.text = "\n".join(
            text[start : start + LINE_CHARACTERS].rstrip()
            for text in texts
            for start in range(0, len(text), LINE_CHARACTERS)
        )
        self.count = self.layout.traces
        self.samples = self.layout.samples
        self.format_name = FORMATS[self.layout.format].name
        self.byte_order = "big-endian" if self.layout.order == ">" else "little-endian"
        self._columns: dict[tuple[int, int], IntArray] = {}

    def traces(self, numbers: Iterable[int] | None = None) -> FloatArray:
        """Samples, shape (traces, samples). Traces count from 0; the default is all of them."""
        wanted = np.arange(self.count) if numbers is None else np.fromiter(numbers, np.int64)
        return self.layout.read(wanted)

    def headers(self, numbers: Iterable[int]) -> dict[int, IntArray]:
        """Every standard field of a few traces, by its first byte."""
        rows = self.layout.raw(np.fromiter(numbers, np.int64))
        return {
            byte: rows[:, byte - 1 : byte - 1 + field.size]
            .copy()
            .view(f"{self.layout.order}i{field.size}")[:, 0]
            .astype(np.int64)
            for byte, field in TRACE_FIELDS.items()
        }

    def field(self, byte: int, size: int | None = None) -> IntArray:
        """One integer of every trace header. ``size`` is 2 or 4, by default the standard's."""
        key = (byte, size or standard_size(byte))
        self._scan([key])
        return self._columns[key].astype(np.int64)

    def scaled(self, byte: int, scalar_byte: int = Trace.COORDINATE_SCALAR) -> FloatArray:
        """A field times its scalar, where a negative scalar divides and 0 means 1."""
        scalar, values = self.field(scalar_byte), self.field(byte).astype(float)
        return np.asarray(values * np.maximum(scalar, 1) / np.maximum(-scalar, 1))

    def flagged_dead(self) -> BoolArray:
        return np.isin(self.field(Trace.IDENTIFICATION), (DEAD_TRACE, DUMMY_TRACE))

    def preload(self, first_bytes: Iterable[int]) -> None:
        """Fetch several fields in one pass over the file."""
        self._scan([(byte, standard_size(byte)) for byte in first_bytes])

    def _scan(self, keys: list[tuple[int, int]]) -> None:
        layout = self.layout
        columns = {k: np.empty(self.count, f"i{k[1]}") for k in keys if k not in self._columns}
        for byte, size in columns:
            if not 1 <= byte <= TRACE_HEADER_BYTES + 1 - size:
                raise UserError(
                    f"A {size}-byte field cannot start at byte {byte} of a trace header. "
                    f"Choose a byte from 1 to {TRACE_HEADER_BYTES + 1 - size}."
                )
        if not columns:
            return
        # The file is mapped a window at a time, so that its pages do not pile up in memory.
        step = max(1, SCAN_BYTES // layout.trace_bytes)
        with open_file(self.path) as file:
            for first in range(0, self.count, step):
                count = min(step, self.count - first)
                start = layout.first_trace + first * layout.trace_bytes
                lead = start % mmap.ALLOCATIONGRANULARITY
                length = lead + count * layout.trace_bytes
                with mmap.mmap(
                    file.fileno(), length, access=mmap.ACCESS_READ, offset=start - lead
                ) as window:
                    for (byte, size), column in columns.items():
                        column[first : first + count] = np.ndarray(
                            count,
                            f"{layout.order}i{size}",
                            window,
                            lead + byte - 1,
                            (layout.trace_bytes,),
                        )
        self._columns |= columns
