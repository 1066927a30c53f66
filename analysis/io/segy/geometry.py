"""Putting every trace in its place on a grid."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.io.segy.coordinates import grid_coordinates
from analysis.io.segy.file import SegyFile
from analysis.io.segy.gathers import gather_axis
from analysis.io.segy.numbering import Numbering, find_numbering
from analysis.io.segy.options import Options
from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.errors import Question, UserError
from analysis.model.seismic import GatherAxis, TraceOrder

# Absent lines get empty places as long as that at most doubles the axis.
MOST_PADDING = 2.0
MOST_CELLS_A_TRACE = 100
# More repeated positions than this share means misread headers rather than stray traces.
MOST_DUPLICATES = 0.25


@dataclass(frozen=True, eq=False)
class Geometry:
    """``index`` holds the number of the trace to read for each cell, or -1 for zeros.

    Its shape is (inlines, crosslines), with a third axis for gathers.
    """

    inlines: IntArray
    crosslines: IntArray
    index: IntArray
    live: BoolArray
    x_m: FloatArray | None
    y_m: FloatArray | None
    gather: GatherAxis | None
    numbering: Numbering
    order: TraceOrder


def locate(file: SegyFile, options: Options, warnings: list[str]) -> Geometry:
    """Needs only the trace headers, so it also serves to preview a choice of bytes."""
    numbering = find_numbering(file, options, warnings)
    blank = _blank(numbering, warnings)
    if blank.any():  # They borrow a neighbour's place, and are then passed over.
        usable = np.flatnonzero(~blank)
        lender = usable[np.searchsorted(usable, np.arange(file.count)).clip(max=len(usable) - 1)]
        numbering = replace(
            numbering, inline=numbering.inline[lender], crossline=numbering.crossline[lender]
        )
    inlines = _axis(numbering.inline, numbering.numbered)
    crosslines = _axis(numbering.crossline, numbering.numbered)
    rows = np.searchsorted(inlines, numbering.inline)
    columns = np.searchsorted(crosslines, numbering.crossline)
    cells: IntArray = rows * len(crosslines) + columns
    shape: tuple[int, ...] = (len(inlines), len(crosslines))
    gather = None
    if found := gather_axis(file, cells, options, warnings):
        gather, places = found
        shape += (len(gather.values),)
        cells = cells * len(gather.values) + places
    if math.prod(shape) > MOST_CELLS_A_TRACE * file.count:
        raise UserError(
            f"The {file.count:,} traces of {file.path.name} would be lost in a grid of "
            f"{' by '.join(map(str, shape))}. Check inline_byte, crossline_byte and offset_byte."
        )
    dead = _dead(file, warnings)
    index = _index(file, np.where(blank, -1, cells), dead, shape, options, warnings)
    any_trace = index.max(axis=2) if gather else index
    live = any_trace >= 0
    if not live.all():
        warnings.append(
            f"{np.count_nonzero(~live):,} of the grid's {live.size:,} positions have no trace."
        )
    x_m, y_m = grid_coordinates(file, numbering, any_trace, options, warnings)
    index = np.where(dead[index], -1, index)
    order = _order(rows, columns)
    return Geometry(inlines, crosslines, index, live, x_m, y_m, gather, numbering, order)


def _blank(numbering: Numbering, warnings: list[str]) -> BoolArray:
    """Padding traces often have empty headers. (0, 0) is a place only if its lines exist."""
    no_inline, no_crossline = numbering.inline == 0, numbering.crossline == 0
    if no_inline.all() or not np.array_equal(no_inline, no_crossline):
        return np.zeros(len(no_inline), bool)
    if no_inline.any():
        warnings.append(f"{no_inline.sum():,} traces have no line numbers and were left out.")
    return np.asarray(no_inline)


def _axis(numbers: IntArray, pad: bool) -> IntArray:
    present = np.unique(numbers)
    if len(present) < 3 or not pad:
        return present
    step = int(np.gcd.reduce(np.diff(present)))
    if (present[-1] - present[0]) // step + 1 > MOST_PADDING * len(present):
        return present
    return np.arange(present[0], present[-1] + 1, step)


def _dead(file: SegyFile, warnings: list[str]) -> BoolArray:
    dead = file.flagged_dead()
    if dead.all():
        warnings.append("Every trace is flagged dead (byte 29). The flag was ignored.")
        return ~dead
    if dead.any():
        warnings.append(f"{dead.sum():,} traces are flagged dead (byte 29) and were read as zeros.")
    return dead


def _index(
    file: SegyFile,
    cells: IntArray,
    dead: BoolArray,
    shape: tuple[int, ...],
    options: Options,
    warnings: list[str],
) -> IntArray:
    numbers = np.arange(file.count)
    keep = options.duplicates or "first"
    preferred = np.lexsort((numbers if keep == "first" else -numbers, dead))
    preferred = preferred[cells[preferred] >= 0]
    taken, first = np.unique(cells[preferred], return_index=True)
    repeated = len(preferred) - len(taken)
    if repeated > max(MOST_DUPLICATES * file.count, 1) and not options.duplicates:
        raise UserError(
            f"{repeated:,} of the {file.count:,} traces of {file.path.name} repeat a position. "
            "If the line numbers are in other bytes, use --set inline_byte=N --set "
            "crossline_byte=N; for gathers, --set offset_byte=N. To keep one trace at each "
            "position, use --set duplicates=first or last.",
            Question("duplicates", "Which trace at each position is kept?", ("first", "last")),
        )
    if repeated:
        warnings.append(
            f"{repeated:,} duplicate traces repeat a position. The {keep} at each was kept."
        )
    index = np.full(math.prod(shape), -1)
    index[taken] = preferred[first]
    return index.reshape(shape)


def _order(rows: IntArray, columns: IntArray) -> TraceOrder:
    down, across = np.sign(np.diff(rows)), np.sign(np.diff(columns))
    return TraceOrder(
        by_crossline=bool(np.count_nonzero(down) > np.count_nonzero(across)),
        inlines_fall=bool(down.sum() < 0),
        crosslines_fall=bool(across.sum() < 0),
    )
