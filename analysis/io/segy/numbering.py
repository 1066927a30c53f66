"""Finding each trace's inline and crossline number, wherever the file keeps them."""

import itertools
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.io.segy.fields import Trace, standard_size
from analysis.io.segy.file import SegyFile
from analysis.io.segy.options import Options
from analysis.model.arrays import IntArray
from analysis.model.errors import Question, UserError

STANDARD = (int(Trace.INLINE), int(Trace.CROSSLINE))
# Where interpretation systems put the numbers before revision 1 gave them a place.
CUSTOMARY = ((9, 21), (5, 21), (221, 21))
# Other fields that could hold them. A grid found here may be shots and channels, so it is asked.
POSSIBLE = (1, 5, 9, 13, 17, 21, 25, 181, 185, 189, 193, 197, 221, 225, 233, 237)
# A survey fills at least this much of the rectangle around it.
LEAST_FILL = 0.05
CONVINCING_FILL = 0.5
PROBE_TRACES = 200_000


@dataclass(frozen=True, eq=False)
class Numbering:
    """``first_bytes`` is None where the numbers are not a survey's inlines and crosslines."""

    inline: IntArray
    crossline: IntArray
    first_bytes: tuple[int, int] | None = None
    numbered: bool = True


def find_numbering(file: SegyFile, options: Options, warnings: list[str]) -> Numbering:
    if options.traces_per_line:
        return _by_count(file, options.traces_per_line)
    if 0 in (options.inline_byte, options.crossline_byte):
        return _along_line(file, options)
    if options.inline_byte or options.crossline_byte:
        pair = (options.inline_byte or STANDARD[0], options.crossline_byte or STANDARD[1])
        chosen = _at(file, pair)
        if not (options.inline_byte and options.crossline_byte) and not _is_grid(chosen):
            chosen = _complete(file, options) or chosen
        return _checked(file, chosen, options, warnings)
    standard = _at(file, STANDARD)
    if _is_grid(standard, LEAST_FILL):
        return _checked(file, standard, options, warnings)
    for pair in [*_named_in_text(file), *CUSTOMARY]:
        if _is_grid(found := _at(file, pair)):
            warnings.append(
                f"Line numbers were read from bytes {pair[0]} (inline) and {pair[1]} (crossline), "
                "as the standard 189 and 193 hold no grid. To choose others, set inline_byte and "
                "crossline_byte."
            )
            return found
    repeats = _positions(standard) < file.count and not _in_gathers(file, standard, options)
    if standard.inline.any() or standard.crossline.any():
        if repeats:
            _ask_if_grid_elsewhere(file, options)
        if _positions(standard) > 1 or not repeats:
            return _checked(file, standard, options, warnings)
    else:
        _ask_if_grid_elsewhere(file, options)
    return _along_line(file, options)


def _at(file: SegyFile, pair: tuple[int, int]) -> Numbering:
    return Numbering(_line_field(file, pair[0]), _line_field(file, pair[1]), pair)


def _line_field(file: SegyFile, byte: int) -> IntArray:
    """Line numbers are four bytes wide, even over a pair of the standard's two-byte fields."""
    if byte <= 237 and standard_size(byte) == 2:
        wide = file.field(byte, 4)
        if np.abs(wide).max() < 2**16:
            return wide
    return file.field(byte)


def count_distinct(values: NDArray[Any]) -> int:
    """By sorting: ``np.unique`` hashes, which is far slower when most of the values differ."""
    ordered = np.sort(values)
    return int(np.count_nonzero(ordered[1:] != ordered[:-1])) + bool(len(ordered))


def _positions(numbering: Numbering) -> int:
    return count_distinct((numbering.inline << 32) + numbering.crossline)


def _counts(numbering: Numbering) -> tuple[int, int]:
    return len(np.unique(numbering.inline)), len(np.unique(numbering.crossline))


def _is_grid(numbering: Numbering, fill: float = CONVINCING_FILL) -> bool:
    """A staircase of n traces touches up to n + 1 lines; a grid has more traces than that."""
    inlines, crosslines = _counts(numbering)
    if min(inlines, crosslines) < 2:
        return False
    positions = _positions(numbering)
    return positions >= max(inlines + crosslines, fill * inlines * crosslines)


def _in_gathers(file: SegyFile, numbering: Numbering, options: Options) -> bool:
    """Whether the offset changes from trace to trace at the same position."""
    key = (numbering.inline << 32) + numbering.crossline
    order = np.argsort(key, kind="stable")
    same_place = np.diff(key[order]) == 0
    offsets = file.field(options.offset_byte or Trace.OFFSET)[order]
    return bool(same_place.any() and (np.diff(offsets)[same_place] != 0).mean() > 0.5)


def _named_in_text(file: SegyFile) -> list[tuple[int, int]]:
    after = r"(?: ?(?:number|no|nr)\b)?\W{0,24}(?:(?:in |at )?bytes?|position)\W{0,6}(\d{1,3})\b"
    found = [
        re.search(rf"\b(?:{name}){after}", file.text, re.I)
        for name in ("in-?line|iline", "cross-?line|x-?line")
    ]
    if found[0] and found[1] and all(1 <= int(f[1]) <= 237 for f in found if f):
        return [(int(found[0][1]), int(found[1][1]))]
    return []


def _grids_elsewhere(file: SegyFile, options: Options) -> list[tuple[int, int]]:
    """Pairs of fields that form a full grid, the one that changes more slowly first."""
    file.preload(POSSIBLE)
    offsets = file.field(options.offset_byte or Trace.OFFSET)[:PROBE_TRACES]
    columns = {byte: file.field(byte)[:PROBE_TRACES] for byte in POSSIBLE}
    columns = {
        byte: values
        for byte, values in columns.items()
        if 1 < len(np.unique(values)) <= len(values) / 2 and np.abs(values).max() < 100_000
    }
    changes = {byte: np.count_nonzero(np.diff(values)) for byte, values in columns.items()}
    pairs = []
    for slow, fast in itertools.permutations(columns, 2):
        numbering = Numbering(columns[slow], columns[fast])
        # A CDP against the trace's number within its gather is a 2D line of gathers.
        line_of_gathers = Trace.CDP in (slow, fast) and len(np.unique(offsets)) > 1
        if changes[slow] < changes[fast] and not line_of_gathers and _is_grid(numbering):
            pairs.append((slow, fast))
    return pairs


def _complete(file: SegyFile, options: Options) -> Numbering | None:
    """One of the two bytes is given: ask for the other if some field would make a grid of it."""
    given = options.inline_byte or options.crossline_byte
    others = [sum(pair) - given for pair in _grids_elsewhere(file, options) if given in pair]
    if not others:
        return None
    line = "crossline" if options.inline_byte else "inline"
    raise UserError(
        f"The {line} numbers of {file.path.name} are not in their standard place. "
        f"Give their byte too, probably --set {line}_byte={others[0]}.",
        Question(f"{line}_byte", f"Which byte holds the {line} number?", tuple(map(str, others))),
    )


def _ask_if_grid_elsewhere(file: SegyFile, options: Options) -> None:
    if pairs := _grids_elsewhere(file, options):
        slow, fast = pairs[0]
        raise UserError(
            f"{file.path.name} has no line numbers in bytes 189 and 193, but bytes {slow} and "
            f"{fast} form a grid. If they are the line numbers, use --set inline_byte={slow} "
            f"--set crossline_byte={fast}. To read it as one 2D line, use --set inline_byte=0.",
            Question(
                "inline_byte",
                "Which byte holds the inline number? 0 reads the file as a 2D line.",
                (*dict.fromkeys(str(pair[0]) for pair in pairs), "0"),
            ),
        )


def _checked(
    file: SegyFile, numbering: Numbering, options: Options, warnings: list[str]
) -> Numbering:
    inlines, crosslines = _counts(numbering)
    positions = _positions(numbering)
    if min(inlines, crosslines) == 1 or _is_grid(numbering, LEAST_FILL) or positions < 4:
        return numbering
    if positions < inlines + crosslines:
        warnings.append(
            "The traces follow a path across the survey's lines, so they were read as a 2D line."
        )
        return _along_line(file, options)
    where = " and ".join(map(str, numbering.first_bytes or ()))
    raise UserError(
        f"Bytes {where} of {file.path.name} do not look like line numbers: {positions:,} "
        f"positions would lie on {inlines:,} by {crosslines:,} lines. Give the right bytes with "
        "--set inline_byte=N --set crossline_byte=N, or --set inline_byte=0 for a 2D line.",
        Question("inline_byte", "Which byte holds the inline number? 0 reads a 2D line."),
    )


def _along_line(file: SegyFile, options: Options) -> Numbering:
    """By CDP where that tells the traces apart and keeps their order, else by counting them."""
    one = np.ones(file.count, np.int64)
    by_cdp = Numbering(one, file.field(Trace.CDP), numbered=False)
    steps = np.diff(by_cdp.crossline)
    in_order = (steps >= 0).all() or (steps <= 0).all()
    mostly_distinct = np.count_nonzero(steps) >= 0.9 * len(steps) and by_cdp.crossline.any()
    if (in_order and mostly_distinct) or _in_gathers(file, by_cdp, options):
        return by_cdp
    return Numbering(one, np.cumsum(one), numbered=False)


def _by_count(file: SegyFile, per_line: int) -> Numbering:
    if file.count % per_line:
        raise UserError(
            f"The {file.count:,} traces of {file.path.name} do not make whole lines of "
            f"{per_line:,}. Check traces_per_line."
        )
    inline, crossline = np.divmod(np.arange(file.count), per_line)
    return Numbering(inline + 1, crossline + 1)
