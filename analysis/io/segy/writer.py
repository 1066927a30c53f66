"""Writing a volume as SEG-Y, a block at a time: big-endian IEEE floats, standard byte positions."""

import math
import struct
import uuid
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from analysis.io.segy.fields import (
    BINARY_FIELDS,
    DEAD_TRACE,
    FILE_HEADER_BYTES,
    IEEE_FLOAT,
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    Trace,
    standard_size,
)
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.model.seismic import Survey, Volume

BLOCK_BYTES = 32_000_000
INT16_MAX = 2**15 - 1
INT32_MAX = 2**31 - 1


def write(
    volume: Volume,
    path: str | Path,
    notes: Sequence[str] = (),
    progress: Callable[[float], None] = lambda fraction: None,
) -> None:
    """Traces go in the order they were imported in; positions without a trace are left out.

    ``notes`` are added to the textual header. The file appears only once it is complete.
    """
    path = Path(path)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    headers = _TraceHeaders(volume)
    total, done = max(1, int(volume.survey.live.sum())), 0
    try:
        with partial.open("wb") as file:
            file.write(_text_header(volume, headers, notes) + _binary_header(volume))
            for rows, columns, traces in _blocks(volume):
                file.write(headers.records(rows, columns, traces, done).data)
                done += len(rows)
                progress(done / total)
        partial.replace(path)
    except OSError as error:
        raise UserError(f"{path} could not be written: {error.strerror or error}.") from error
    finally:
        partial.unlink(missing_ok=True)


def _blocks(volume: Volume) -> Iterator[tuple[IntArray, IntArray, FloatArray]]:
    """Rows, columns and samples of the live positions, in file order."""
    survey, order = volume.survey, volume.survey.order
    directions = (-1 if order.inlines_fall else 1, -1 if order.crosslines_fall else 1)
    lines = [np.arange(n)[::way] for n, way in zip(survey.shape, directions, strict=False)]
    slow, fast = lines[::-1] if order.by_crossline else lines
    positions = max(1, BLOCK_BYTES // (4 * math.prod(volume.data.shape[2:])))
    slow_step = max(1, positions // len(fast))
    for line in range(0, len(slow), slow_step):
        for trace in range(0, len(fast), positions):
            outer, inner = np.meshgrid(
                slow[line : line + slow_step], fast[trace : trace + positions], indexing="ij"
            )
            rows, columns = (inner, outer) if order.by_crossline else (outer, inner)
            live = survey.live[rows, columns]
            if live.any():
                rows, columns = rows[live], columns[live]
                top, left = int(rows.min()), int(columns.min())
                block = volume.read(slice(top, rows.max() + 1), slice(left, columns.max() + 1))
                yield rows, columns, block[rows - top, columns - left]


def _in_header_units(survey: Survey) -> tuple[float, float]:
    """The start in ms or metres, and the interval in thousandths of that."""
    scale = 1000 if survey.domain == "time" else 1
    return survey.start * scale, survey.interval * scale * 1000


def _factor(values: Any, largest: int, finest: int) -> int:
    """The power of ten that makes whole numbers of the values, as far as a field holds them."""
    values, factor = np.nan_to_num(np.asarray(values, float)), 1
    while (
        factor < finest
        and np.abs(values * factor - np.rint(values * factor)).max() > 1e-6
        and np.abs(values).max() * factor * 10 <= largest
    ):
        factor *= 10
    return factor


def _short(value: float) -> int:
    """A two-byte field's value, or 0 where only a revision 2 field can hold it."""
    return round(value) if value <= INT16_MAX else 0


class _TraceHeaders:
    def __init__(self, volume: Volume) -> None:
        self.volume, survey = volume, volume.survey
        start, interval = _in_header_units(survey)
        self.xy_factor = (
            1 if survey.x_m is None else _factor([survey.x_m, survey.y_m], INT32_MAX, 100)
        )
        self.gather_factor = _factor(volume.gather.values, INT32_MAX, 100) if volume.gather else 1
        if volume.gather and volume.gather.kind == "offset_m":
            self.gather_factor = 1
        time_factor = _factor(start, INT16_MAX, 10_000)
        if abs(start) > INT16_MAX:
            raise UserError(f"SEG-Y cannot hold a first sample at {start:g}. Cut the volume.")
        self.constant = {
            Trace.COORDINATE_SCALAR: -self.xy_factor if self.xy_factor > 1 else 1,
            Trace.COORDINATE_UNITS: 1,
            Trace.DELAY: round(start * time_factor),
            Trace.TIME_SCALAR: -time_factor if time_factor > 1 else 0,
            Trace.SAMPLES: _short(survey.samples),
            Trace.INTERVAL: _short(interval),
        }
        self.dtype = np.dtype(
            {
                "names": [*(field.name for field in Trace), "samples"],
                "formats": [*(f">i{standard_size(f)}" for f in Trace), (">f4", survey.samples)],
                "offsets": [*(field - 1 for field in Trace), TRACE_HEADER_BYTES],
            }
        )

    def records(self, rows: IntArray, columns: IntArray, traces: FloatArray, done: int) -> Any:
        survey, gather = self.volume.survey, self.volume.gather
        traces = traces.reshape(len(rows), -1, survey.samples)
        records = np.zeros(traces.shape[:2], self.dtype)
        records["samples"] = traces
        numbers = done * traces.shape[1] + 1 + np.arange(records.size).reshape(records.shape)
        inline, crossline = survey.inlines[rows, None], survey.crosslines[columns, None]
        dead = ~traces.any(axis=-1) & (not self.volume.classes)
        fields: dict[Trace, Any] = {
            **self.constant,
            Trace.NUMBER_IN_LINE: numbers,
            Trace.NUMBER_IN_FILE: numbers,
            Trace.CDP: crossline,
            Trace.NUMBER_IN_GATHER: 1 + np.arange(traces.shape[1]),
            Trace.IDENTIFICATION: np.where(dead, DEAD_TRACE, 1),
        }
        if survey.numbered:
            fields |= {Trace.INLINE: inline, Trace.CROSSLINE: crossline}
        if survey.x_m is not None and survey.y_m is not None:
            x, y = (
                np.rint(np.nan_to_num(values[rows, columns, None]) * self.xy_factor)
                for values in (survey.x_m, survey.y_m)
            )
            fields |= {Trace.CDP_X: x, Trace.CDP_Y: y, Trace.SOURCE_X: x, Trace.SOURCE_Y: y}
        if gather and gather.kind == "depth_m":
            fields[Trace.RECEIVER_ELEVATION] = -np.rint(gather.values * self.gather_factor)
            fields[Trace.ELEVATION_SCALAR] = -self.gather_factor if self.gather_factor > 1 else 1
        elif gather:
            fields[Trace.OFFSET] = np.rint(gather.values * self.gather_factor)
        for field, values in fields.items():
            records[field.name] = values
        return records.view(np.uint8)


def _text_header(volume: Volume, headers: _TraceHeaders, notes: Sequence[str]) -> bytes:
    survey = volume.survey
    start, interval = _in_header_units(survey)
    unit = "MS" if survey.domain == "time" else "M"
    lines = [
        "Written by Lithoscope",
        f"QUANTITY: {volume.quantity}",
        *([f"UNIT: {volume.unit}"] if volume.unit else []),
        f"DOMAIN: {survey.domain.upper()}",
        f"FIRST SAMPLE: {start:g} {unit}, SAMPLE INTERVAL: {interval / 1000:g} {unit}, "
        f"SAMPLES: {survey.samples}",
        "INLINE BYTE 189, CROSSLINE BYTE 193" if survey.numbered else "2D LINE, CDP BYTE 21",
    ]
    if survey.x_m is not None:
        lines.append("X BYTE 181, Y BYTE 185, SCALAR BYTE 71, METRES")
    if volume.gather and volume.gather.kind == "depth_m":
        lines.append("VSP, RECEIVER ELEVATION IN BYTE 41, SCALAR BYTE 69, METRES")
    elif volume.gather:
        what = "ANGLE" if volume.gather.kind == "angle_deg" else "OFFSET"
        lines.append(f"GATHERS: {what} IN BYTE 37, TIMES {headers.gather_factor}")
    lines += [f"CLASS {code}: {name}" for code, name in enumerate(volume.classes)]
    for note in notes:
        lines += [" ".join(note.split())[start : start + 76] for start in range(0, len(note), 76)]
    lines = [*lines, *[""] * 38][:38]
    lines += ["SEG-Y_REV2.0" if _needs_revision_2(survey) else "SEG Y REV1", "END TEXTUAL HEADER"]
    text = "".join(f"C{n:2d} {line}"[:80].ljust(80) for n, line in enumerate(lines, 1))
    return text.encode("cp037", "replace")


def _needs_revision_2(survey: Survey) -> bool:
    interval = _in_header_units(survey)[1]
    return abs(interval - _short(interval)) > 1e-6 or survey.samples > INT16_MAX


def _binary_header(volume: Volume) -> bytes:
    survey = volume.survey
    interval = _in_header_units(survey)[1]
    values: dict[str, float] = {
        "traces_per_ensemble": _short(len(volume.gather.values)) if volume.gather else 1,
        "interval": _short(interval),
        "samples": _short(survey.samples),
        "format": IEEE_FLOAT,
        "sorting": 2 if volume.gather else 4,
        "measurement_system": 1,
        "revision": 1,
        "fixed_length": 1,
    }
    if _needs_revision_2(survey):
        values |= {"revision": 2, "extended_samples": survey.samples, "extended_interval": interval}
    header = bytearray(FILE_HEADER_BYTES)
    for name, value in values.items():
        byte, code = BINARY_FIELDS[name]
        struct.pack_into(f">{code}", header, byte - 1, value)
    return bytes(header[TEXT_BYTES:])
