"""Where the SEG-Y standard puts things. Bytes count from 1, as in the standard."""

import re
from dataclasses import dataclass
from enum import IntEnum

import segyio

TEXT_BYTES = 3200
FILE_HEADER_BYTES = 3600
TRACE_HEADER_BYTES = 240


class Trace(IntEnum):
    """The first byte of the trace header fields that are read or written."""

    NUMBER_IN_LINE = 1
    NUMBER_IN_FILE = 5
    CDP = 21
    NUMBER_IN_GATHER = 25
    IDENTIFICATION = 29
    OFFSET = 37
    RECEIVER_ELEVATION = 41
    ELEVATION_SCALAR = 69
    COORDINATE_SCALAR = 71
    SOURCE_X = 73
    SOURCE_Y = 77
    RECEIVER_X = 81
    RECEIVER_Y = 85
    COORDINATE_UNITS = 89
    DELAY = 109
    SAMPLES = 115
    INTERVAL = 117
    CDP_X = 181
    CDP_Y = 185
    INLINE = 189
    CROSSLINE = 193
    TIME_SCALAR = 215


# Name: first byte and ``struct`` code. Those from ``extended_samples`` to ``extended_interval``
# and from ``extra_trace_headers`` on exist only in revision 2.
BINARY_FIELDS = {
    "traces_per_ensemble": (3213, "h"),
    "interval": (3217, "h"),
    "samples": (3221, "H"),
    "format": (3225, "h"),
    "sorting": (3229, "h"),
    "measurement_system": (3255, "h"),
    "extended_samples": (3269, "i"),
    "extended_interval": (3273, "d"),
    "revision": (3501, "B"),
    "fixed_length": (3503, "h"),
    "extended_text_headers": (3505, "h"),
    "extra_trace_headers": (3507, "h"),
    "first_trace_offset": (3521, "Q"),
    "trailers": (3529, "i"),
}
FEET_SYSTEM = 2
DEAD_TRACE = 2
DUMMY_TRACE = 3


@dataclass(frozen=True)
class SampleFormat:
    """``dtype`` is None for a format that is not read."""

    name: str
    size: int
    dtype: str | None


IBM_FLOAT = 1
IEEE_FLOAT = 5
FLOATS = {"ibm": IBM_FLOAT, "ieee": IEEE_FLOAT}
FORMATS = {
    IBM_FLOAT: SampleFormat("4-byte IBM float", 4, "u4"),
    2: SampleFormat("4-byte integer", 4, "i4"),
    3: SampleFormat("2-byte integer", 2, "i2"),
    4: SampleFormat("4-byte fixed point with gain", 4, None),
    IEEE_FLOAT: SampleFormat("4-byte IEEE float", 4, "f4"),
    6: SampleFormat("8-byte IEEE float", 8, "f8"),
    7: SampleFormat("3-byte integer", 3, None),
    8: SampleFormat("1-byte integer", 1, "i1"),
    9: SampleFormat("8-byte integer", 8, "i8"),
    10: SampleFormat("4-byte unsigned integer", 4, "u4"),
    11: SampleFormat("2-byte unsigned integer", 2, "u2"),
    12: SampleFormat("8-byte unsigned integer", 8, "u8"),
    15: SampleFormat("3-byte unsigned integer", 3, None),
    16: SampleFormat("1-byte unsigned integer", 1, "u1"),
}


@dataclass(frozen=True)
class Field:
    byte: int
    size: int
    name: str


def _trace_fields() -> dict[int, Field]:
    names = {byte: name for name, byte in segyio.tracefield.keys.items()}
    starts = sorted(names)
    return {
        byte: Field(byte, end - byte, _in_words(names[byte]))
        for byte, end in zip(starts, [*starts[1:], TRACE_HEADER_BYTES + 1], strict=True)
    }


def _in_words(name: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", name).replace("_", " ").capitalize()
    return re.sub(r"\b(cdp|x|y|3d)\b", lambda found: found[0].upper(), words, flags=re.I)


TRACE_FIELDS = _trace_fields()


def standard_size(byte: int) -> int:
    """The width of the field that starts at a byte; 4 where the standard starts none."""
    return TRACE_FIELDS[byte].size if byte in TRACE_FIELDS else 4
