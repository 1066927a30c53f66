"""What varies across the traces at one position: angle or offset."""

import re

import numpy as np

from analysis.io.segy.fields import FEET_SYSTEM, Trace
from analysis.io.segy.file import SegyFile
from analysis.io.segy.options import Options
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import Question, UserError
from analysis.model.seismic import GatherAxis
from analysis.model.units import METRES_PER_FOOT

# No spread is as short as this in metres, and no useful angle larger in degrees.
LARGEST_ANGLE_DEG = 70
_DECLARED = re.compile(r"^C ?\d+ +GATHERS: (ANGLE|OFFSET) IN BYTE 37, TIMES (\d+)", re.M)


def gather_axis(
    file: SegyFile, cells: IntArray, options: Options, warnings: list[str]
) -> tuple[GatherAxis, IntArray] | None:
    """The axis and each trace's place on it, or None for a stack. ``cells`` are the positions."""
    byte = options.offset_byte or int(Trace.OFFSET)
    stored = file.field(byte)
    order = np.lexsort((stored, cells))
    steps = np.diff(stored[order])[np.diff(cells[order]) == 0]
    folds = np.bincount(cells)
    if np.count_nonzero(steps) < np.count_nonzero(folds) / 2:
        return None
    values: FloatArray = stored.astype(float)
    if len(np.unique(stored)) > 2 * folds.max():
        width = float(np.median(steps[steps > 0]))
        values = stored.min() + width * np.rint((stored - stored.min()) / width)
        warnings.append(
            f"The offsets differ from gather to gather. They were put in bins {width:g} wide."
        )
    kind = options.gather_axis
    if declared := _DECLARED.search(file.text):
        kind = kind or ("angle" if declared[1] == "ANGLE" else "offset")
        values = values / max(int(declared[2]), 1)
    axis, places = np.unique(values, return_inverse=True)
    if (kind or _guess(file, axis, byte, warnings)) == "offset":
        feet = file.binary["measurement_system"] == FEET_SYSTEM
        return GatherAxis("offset_m", axis * (METRES_PER_FOOT if feet else 1.0)), places
    if np.abs(axis).max() >= 90:
        if np.abs(axis).max() >= 9000 or np.abs(axis).max() < 900:
            raise UserError(
                f"Byte {byte} of {file.path.name} runs to {axis[-1]:g}, which is not an angle in "
                "degrees. Give the right byte with --set offset_byte=N."
            )
        axis = axis / 100
        warnings.append(f"The angles in byte {byte} were read as hundredths of a degree.")
    return GatherAxis("angle_deg", axis), places


def _guess(file: SegyFile, axis: FloatArray, byte: int, warnings: list[str]) -> str:
    span = f"{axis[0]:g} to {axis[-1]:g}"
    if np.abs(axis).max() <= LARGEST_ANGLE_DEG:
        warnings.append(
            f"Byte {byte} runs from {span} and was read as the angle in degrees. "
            "If it is the offset, use --set gather_axis=offset."
        )
        return "angle"
    if re.search(r"angle[ _-]gather", f"{file.text} {file.path.stem}", re.I):
        raise UserError(
            f"{file.path.name} mentions angle gathers, but byte {byte} runs from {span}. "
            "Say which it holds with --set gather_axis=angle or --set gather_axis=offset.",
            Question("gather_axis", "Do the gathers vary by angle or offset?", ("angle", "offset")),
        )
    return "offset"
