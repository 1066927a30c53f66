"""How a file is laid out: byte order, sample format, and where each trace starts."""

import re
import struct
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from analysis.io.segy.fields import (
    BINARY_FIELDS,
    FILE_HEADER_BYTES,
    FORMATS,
    IBM_FLOAT,
    IEEE_FLOAT,
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    Trace,
)
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import Question, UserError

SUFFIXES = (".sgy", ".segy", ".seg", ".su")
MOST_TRACES = 100_000_000
MOST_SAMPLES = 1_000_000
MOST_TEXT_HEADERS = 10_000
# OpendTect and Petrel mark undefined samples with 1e30 or the largest float.
NULL_FROM = 0.99e30
# An IBM float is a 24-bit fraction times this, by its first byte: a sign and a power of 16.
_IBM_SCALE = np.outer([1, -1], 16.0 ** (np.arange(128) - 64) / 2**24).ravel()


@dataclass(frozen=True)
class Layout:
    """``order`` is ``>`` for big-endian and ``<`` for little-endian."""

    path: Path
    order: str
    format: int
    samples: int
    first_trace: int
    header_bytes: int = TRACE_HEADER_BYTES
    traces: int = 0

    @property
    def trace_bytes(self) -> int:
        return self.header_bytes + self.samples * FORMATS[self.format].size

    def raw(self, numbers: IntArray) -> np.ndarray[Any, np.dtype[np.uint8]]:
        """Whole records, headers included. Neighbours in the file are fetched in one read."""
        rows = np.empty((len(numbers), self.trace_bytes), np.uint8)
        starts = np.flatnonzero(np.diff(numbers, prepend=-2) != 1).tolist()
        with open_file(self.path) as file:
            for start, stop in zip(starts, [*starts[1:], len(numbers)], strict=False):
                file.seek(self.first_trace + int(numbers[start]) * self.trace_bytes)
                if file.readinto(rows[start:stop].data) < rows[start:stop].size:  # type: ignore[attr-defined]
                    raise UserError(f"{self.path.name} changed while it was read. Try again.")
        return rows

    def read(self, numbers: IntArray) -> FloatArray:
        """The samples of some traces as float32, shape (traces, samples). Nulls become NaN."""
        stored = self.raw(numbers)[:, self.header_bytes :]
        coded = stored.view(f"{self.order}{FORMATS[self.format].dtype}")
        values: FloatArray
        with np.errstate(over="ignore", invalid="ignore"):
            if self.format == IBM_FLOAT:
                values = ((coded & 0xFFFFFF) * _IBM_SCALE[coded >> 24]).astype(np.float32)
                # A careless conversion from IEEE leaves zeros as 2^-127, reviving dead traces.
                values[np.abs(values) < np.finfo(np.float32).tiny] = 0
            else:
                values = coded.astype(np.float32)
            if values.size and not -NULL_FROM < values.min() <= values.max() < NULL_FROM:
                values[~(np.abs(values) < NULL_FROM)] = np.nan
        return values


def open_file(path: Path) -> BinaryIO:
    try:
        return path.open("rb")
    except OSError as error:
        raise UserError(f"{path.name} cannot be opened: {error.strerror}.") from error


def is_segy(path: str | Path) -> bool:
    """By its ending, or else by a binary header that names a sample format."""
    path = Path(path)
    if path.suffix.lower() in SUFFIXES:
        return True
    with open_file(path) as file:
        head = file.read(FILE_HEADER_BYTES)
    if len(head) < FILE_HEADER_BYTES or _byte_order(head) is None:
        return False
    text = decode_text(head[:TEXT_BYTES])
    return sum(c.isascii() for c in text) > 0.95 * TEXT_BYTES and head[:TEXT_BYTES].count(0) < 800


def decode_text(block: bytes) -> str:
    """A textual header, as EBCDIC or ASCII, whichever gives more plain characters."""
    readings = (block.decode("latin-1"), block.decode("cp037"))
    text = max(readings, key=lambda t: len(re.findall(r"[A-Za-z0-9 ]", t)))
    return "".join(c if c.isprintable() else " " for c in text)


def _byte_order(head: bytes) -> str | None:
    at = BINARY_FIELDS["format"][0] - 1
    return next((o for o in "><" if struct.unpack_from(f"{o}h", head, at)[0] in FORMATS), None)


def _binary_header(head: bytes, order: str) -> dict[str, float]:
    binary = {
        name: struct.unpack_from(order + code, head, byte - 1)[0]
        for name, (byte, code) in BINARY_FIELDS.items()
    }
    # Little-endian writers differ on whether the two revision bytes are swapped.
    if order == "<" and head[3500] < head[3501]:
        binary["revision"] = head[3501]
    if binary["revision"] != 2:
        for name in ("extended_samples", "extended_interval", "extra_trace_headers"):
            binary[name] = 0
        binary["first_trace_offset"] = binary["trailers"] = 0
    elif not binary["extra_trace_headers"]:  # Revision 2.0 gave this field four bytes.
        binary["extra_trace_headers"] = struct.unpack_from(f"{order}i", head, 3506)[0]
    return binary


def find_layout(
    path: Path, keep_truncated: bool, warnings: list[str]
) -> tuple[Layout, dict[str, float], list[str]]:
    """The layout, the binary header, and each textual header."""
    with open_file(path) as file:
        size = file.seek(0, 2)
        file.seek(0)
        head = file.read(FILE_HEADER_BYTES)
        if path.suffix.lower() == ".su":
            layouts = [Layout(path, order, IEEE_FLOAT, 0, 0) for order in "<>"]
            options = [replace(one, samples=_samples_in_header(file, one, 0)) for one in layouts]
            layout = _fit(file, options, size, keep_truncated, warnings)
            return layout, dict.fromkeys(BINARY_FIELDS, 0), []
        order = _checked_order(path, head)
        binary = _binary_header(head, order)
        texts = [decode_text(head[:TEXT_BYTES]), *_extended_text(file, binary, size)]
        first = int(binary["first_trace_offset"]) or FILE_HEADER_BYTES + TEXT_BYTES * len(texts[1:])
        header_bytes = TRACE_HEADER_BYTES * (1 + max(0, int(binary["extra_trace_headers"])))
        samples = int(binary["extended_samples"] or binary["samples"])
        stated = Layout(path, order, int(binary["format"]), samples, min(first, size), header_bytes)
        options = [stated, replace(stated, samples=_samples_in_header(file, stated, 0))]
        if binary["revision"] == 0:  # The count of extended headers was then an unassigned field.
            options.append(replace(stated, first_trace=FILE_HEADER_BYTES))
        end = size - TEXT_BYTES * max(0, int(binary["trailers"]))
        layout = _fit(file, options, end, keep_truncated, warnings)
    if layout.samples != samples:
        warnings.append(
            f"The binary header gives {samples} samples a trace, which does not fit the file. "
            f"The trace headers' {layout.samples} does, and was used."
        )
    return layout, binary, texts if layout.first_trace > FILE_HEADER_BYTES else texts[:1]


def _checked_order(path: Path, head: bytes) -> str:
    if len(head) < FILE_HEADER_BYTES:
        raise UserError(
            f"{path.name} has {len(head)} bytes, fewer than the 3600 of a SEG-Y file's headers. "
            "It is cut short or not SEG-Y. Copy or export it again."
        )
    order = _byte_order(head)
    if order is None:
        raise UserError(
            f"{path.name} is not SEG-Y, or its binary header is damaged: bytes 3225-3226 name no "
            "sample format. Export it again as SEG-Y."
        )
    code = struct.unpack_from(f"{order}h", head, BINARY_FIELDS["format"][0] - 1)[0]
    if FORMATS[code].dtype is None:
        raise UserError(
            f"{path.name} holds samples in format {code} ({FORMATS[code].name}), which is not "
            "supported. Export it again with 4-byte IEEE or IBM floats."
        )
    return order


def _extended_text(file: BinaryIO, binary: dict[str, float], size: int) -> list[str]:
    """A count of -1 means that they run until an ``EndText`` stanza."""
    count = int(binary["extended_text_headers"])
    room = min((size - FILE_HEADER_BYTES) // TEXT_BYTES, MOST_TEXT_HEADERS)
    texts = []
    for _ in range(room if count == -1 else count if count <= room else 0):
        texts.append(decode_text(file.read(TEXT_BYTES)))
        if count == -1 and re.match(r"\(\(\s*seg\s*:\s*endtext", texts[-1], re.I):
            return texts
    return [] if count == -1 else texts


def _samples_in_header(file: BinaryIO, layout: Layout, trace: int) -> int:
    file.seek(layout.first_trace + trace * layout.trace_bytes + Trace.SAMPLES - 1)
    return int.from_bytes(file.read(2), "big" if layout.order == ">" else "little")


def _fit(
    file: BinaryIO, options: list[Layout], end: int, keep_truncated: bool, warnings: list[str]
) -> Layout:
    """The first reading of the headers under which whole traces fill the file."""
    name = options[0].path.name
    if end - options[0].first_trace < TRACE_HEADER_BYTES:
        raise UserError(f"{name} has headers but no traces. Export it again with its data.")
    options = [option for option in options if 0 < option.samples <= MOST_SAMPLES]
    if not options:
        raise UserError(
            f"{name} gives no usable number of samples a trace (1 to {MOST_SAMPLES:,}) in its "
            "headers. Export it again."
        )
    options = [replace(o, traces=(end - o.first_trace) // o.trace_bytes) for o in options]
    whole = [o for o in options if (end - o.first_trace) % o.trace_bytes == 0]

    def confirmed(option: Layout) -> bool:
        probes = {0, min(1, option.traces - 1), option.traces - 1}
        return option.traces > 0 and all(
            _samples_in_header(file, option, trace) == option.samples for trace in probes
        )

    # A wrong length can divide the file size by chance, so the trace headers have the first say.
    layout = next(filter(confirmed, [*whole, *options]), (whole or options)[0])
    if layout.traces > MOST_TRACES:
        raise UserError(f"{name} has over {MOST_TRACES:,} traces, the limit. Export it in parts.")
    if layout not in whole:
        _check_truncated(file, layout, keep_truncated)
        warnings.append(f"The file is truncated. Its {layout.traces:,} whole traces were kept.")
    return layout


def _check_truncated(file: BinaryIO, layout: Layout, keep: bool) -> None:
    name = layout.path.name
    if layout.traces == 0:
        raise UserError(f"{name} is truncated inside its first trace. Copy or export it again.")
    if _samples_in_header(file, layout, 0) != _samples_in_header(file, layout, layout.traces - 1):
        raise UserError(
            f"The traces of {name} differ in length, or the file is damaged. "
            "Export it again with traces of one length."
        )
    if not keep:
        raise UserError(
            f"{name} is truncated: it ends part-way through trace {layout.traces + 1:,}. Copy it "
            f"again, or keep its {layout.traces:,} whole traces with --set truncated=keep.",
            Question("truncated", "The file is cut short. Keep its whole traces?", ("keep",)),
        )
