"""Map coordinates of the traces."""

import numpy as np

from analysis.io.segy.fields import FEET_SYSTEM, Trace
from analysis.io.segy.file import SegyFile
from analysis.io.segy.numbering import Numbering, count_distinct
from analysis.io.segy.options import Options
from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.model.units import METRES_PER_FOOT

GEOGRAPHIC_UNITS = (2, 3, 4)
# A step this many times the usual one is a jump to another line.
JUMP = 3.0


def grid_coordinates(
    file: SegyFile, numbering: Numbering, index: IntArray, options: Options, warnings: list[str]
) -> tuple[FloatArray, FloatArray] | tuple[None, None]:
    """Easting and northing of each cell. ``index`` gives its trace, or -1 where it has none."""
    live = index >= 0
    found = _from_headers(file, numbering, index[live], options)
    if found is None:
        warnings.append("The traces have no map coordinates. If they do, set x_byte and y_byte.")
        return None, None
    if np.isin(file.field(Trace.COORDINATE_UNITS), GEOGRAPHIC_UNITS).all() and not options.xy_unit:
        warnings.append(
            "The coordinates are marked as latitude and longitude (byte 89) and were left out. "
            "If they are projected, use --set xy_unit=m or ft."
        )
        return None, None
    unit = options.xy_unit or ("ft" if file.binary["measurement_system"] == FEET_SYSTEM else "m")
    if unit == "ft":
        found = found * METRES_PER_FOOT
        warnings.append("The coordinates were converted from feet to metres.")
    if not numbering.numbered:
        _warn_of_folding(found, warnings)
    grid = np.full((*index.shape, 2), np.nan)
    grid[live] = np.where(_stated(found)[:, None], found, np.nan)
    _fill(grid)
    return grid[..., 0].copy(), grid[..., 1].copy()


def _stated(points: FloatArray) -> BoolArray:
    """(0, 0) means "not given", unless the survey itself lies around the origin."""
    zero = np.count_nonzero(points, axis=1) == 0
    others = points[~zero]
    far = others.size > 0 and np.abs(others).max(axis=1).min() > np.ptp(others, axis=0).max()
    return ~zero if far else np.ones(len(points), bool)


def _from_headers(
    file: SegyFile, numbering: Numbering, traces: IntArray, options: Options
) -> FloatArray | None:
    def pair(x_byte: int, y_byte: int) -> FloatArray:
        return np.column_stack([file.scaled(x_byte)[traces], file.scaled(y_byte)[traces]])

    if options.x_byte and options.y_byte:
        return pair(options.x_byte, options.y_byte)
    if options.x_byte or options.y_byte:
        raise UserError("Set x_byte and y_byte together.")
    source = pair(Trace.SOURCE_X, Trace.SOURCE_Y)
    receiver = pair(Trace.RECEIVER_X, Trace.RECEIVER_Y)
    candidates: list[FloatArray] = [
        (source + receiver) / 2 if source.any() and receiver.any() else source + receiver
    ]
    if not {Trace.CDP_X, Trace.CDP_Y} & set(numbering.first_bytes or ()):
        candidates.insert(0, pair(Trace.CDP_X, Trace.CDP_Y))
    # Older files keep other things in these bytes; real positions differ from trace to trace.
    for points in candidates:
        if points.any() and count_distinct(points[:, 0] + 1j * points[:, 1]) > len(points) / 2:
            return points
    return None


def _warn_of_folding(points: FloatArray, warnings: list[str]) -> None:
    steps = np.hypot(*np.diff(points, axis=0).T)
    jumps = np.flatnonzero(steps > JUMP * np.median(steps)) + 1 if steps.size else steps
    if jumps.size and np.array_equal(jumps, np.arange(jumps[0], len(points), jumps[0])):
        warnings.append(
            f"Read as a 2D line, but the position jumps after every {jumps[0]} traces. "
            f"If it is a cube, import it with --set traces_per_line={jumps[0]}."
        )


def _fill(grid: FloatArray) -> None:
    """Give cells without a position one: along a line by interpolation, in 3D from a plane."""
    known = np.isfinite(grid[..., 0])
    if known.all():
        return
    cells = np.stack([*np.indices(known.shape), np.ones(known.shape)], axis=-1)
    if 1 in known.shape:
        along = cells[..., 0] + cells[..., 1]
        for axis in (0, 1):
            grid[~known, axis] = np.interp(along[~known], along[known], grid[known, axis])
    else:
        grid[~known] = cells[~known] @ np.linalg.lstsq(cells[known], grid[known])[0]
