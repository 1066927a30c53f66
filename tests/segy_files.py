"""Tiny SEG-Y files packed byte by byte, independently of the project's writer."""

import math
import struct

import numpy as np

DTYPES = {
    2: "i4",
    3: "i2",
    5: "f4",
    6: "f8",
    8: "i1",
    9: "i8",
    10: "u4",
    11: "u2",
    12: "u8",
    16: "u1",
}
TWO_BYTE_FIELDS = {29, 69, 71, 89, 109, 115, 117, 215}
ROWS, COLUMNS = np.indices((3, 4)).reshape(2, -1)
# Sample k of the trace in row r and column c holds 30 r + 7 c + k + 1.
CUBE = (30 * ROWS + 7 * COLUMNS + 1)[:, None] + np.arange(5)
LINES = {189: 100 + 2 * ROWS, 193: 20 + COLUMNS}


def ibm_word(value):
    if value == 0:
        return 0
    exponent = math.floor(math.log2(abs(value)) / 4) + 1
    return (value < 0) << 31 | (exponent + 64) << 24 | round(abs(value) / 16**exponent * 2**24)


def pack(
    path,
    traces=CUBE,
    fields=LINES,
    *,
    binary=None,
    code=5,
    order=">",
    text="",
    extended=(),
    pick=None,
):
    """``fields`` maps a first byte to a value or one for each trace; ``pick`` reorders traces."""
    traces = np.asarray(traces)
    head = bytearray(text.ljust(3200).encode("cp037") + bytes(400))
    stated = {3217: 4000, 3221: traces.shape[1], 3225: code, 3505: len(extended), **(binary or {})}
    for byte, value in stated.items():
        struct.pack_into(f"{order}h", head, byte - 1, value)
    head += b"".join(block.ljust(3200).encode() for block in extended)
    for number in range(len(traces)) if pick is None else pick:
        header = bytearray(240)
        for byte, values in {115: traces.shape[1], **fields}.items():
            value = int(np.broadcast_to(values, len(traces))[number])
            struct.pack_into(order + "ih"[byte in TWO_BYTE_FIELDS], header, byte - 1, value)
        samples = [ibm_word(float(v)) for v in traces[number]] if code == 1 else traces[number]
        head += header + np.asarray(samples).astype(order + DTYPES.get(code, "u4")).tobytes()
    path.write_bytes(head)
    return path
