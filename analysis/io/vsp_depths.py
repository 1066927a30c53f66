"""Finding the receiver depth of each trace of a VSP, which SEG-Y gives no field of its own."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import Field

from analysis.io.segy import TRACE_FIELDS, Options, SegyFile
from analysis.io.segy.fields import FEET_SYSTEM, Trace
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import Question, UserError
from analysis.model.units import METRES_PER_FOOT

# In order of preference: the receiver's elevation, the other heights, the offset, the rest.
DEPTH_BYTES = (41, *range(45, 69, 4), 37, *range(181, 241, 4), *range(73, 89, 4), 9, 13, 17, 21)
SOURCE_SURFACE_BYTE = 45
DEEPEST_M = 13_000.0
# Along-hole speeds of the direct arrival that a well can show, deviated ones included.
PLAUSIBLE_M_S = (1000.0, 8000.0)
_SCALARS = (0, 1, 10, 100, 1000, 10000)
_SAYS_UNIT = re.compile(r"(?:depth|unit)[^\n]{0,40}?\b(feet|ft|met(?:er|re)s?|m)\b", re.I)


class VspOptions(Options):
    depth_byte: int | None = Field(
        None, ge=1, le=239, description="First trace header byte of a VSP's receiver depth."
    )
    depth_scale: float | None = Field(
        None, gt=0, description="What to multiply that header by, in place of the file's scalar."
    )
    depths: str | None = Field(
        None, description="Receiver depths in file order, a trace or a level each; or FIRST:STEP."
    )
    depth_table: str | None = Field(
        None, description="A text file beside the SEG-Y whose last column holds those depths."
    )
    component: Literal["1", "2", "3", "4", "all"] | None = Field(
        None, description="Which trace of each level to keep; all stacks them."
    )


@dataclass(frozen=True, eq=False)
class Depths:
    """One depth for each live trace. ``byte`` is None where they came from a table."""

    depth_m: FloatArray
    unit: str
    byte: int | None


def receiver_depths(
    file: SegyFile, live: IntArray, arrival_s: FloatArray, options: VspOptions, warnings: list[str]
) -> Depths:
    """The header that grows with the arrival time as a depth would, unless the user says which."""
    stated = options.depth_unit or _stated_unit(file)
    unit = stated or "m"
    metres = METRES_PER_FOOT if unit == "ft" else 1.0
    byte = None
    depth_m: FloatArray
    if options.depths or options.depth_table:
        depth_m = np.abs(_listed(file, options)[live]) * metres
    else:
        byte, depth_m = _from_headers(file, live, arrival_s, metres, options, warnings)
    if depth_m.max() > DEEPEST_M:
        raise UserError(
            f"The receiver depths of {file.path.name} reach {depth_m.max():,.0f} m, deeper than "
            "any well. Correct them with --set depth_scale=FACTOR, depth_unit or depth_byte.",
            Question("depth_scale", "What should the depth header be multiplied by?"),
        )
    speed = _speed(depth_m, arrival_s)
    if stated is None and _plausible(speed * METRES_PER_FOOT) and speed > PLAUSIBLE_M_S[1]:
        unit, depth_m = "ft", depth_m * METRES_PER_FOOT
        warnings.append(
            f"The file states no depth unit. Feet were taken: in metres the first arrival would "
            f"travel at {speed:,.0f} m/s. If that is wrong, use --set depth_unit=m."
        )
    elif stated is None:
        warnings.append(
            f"The file states no depth unit. Metres were taken, in which the first arrival travels "
            f"at about {abs(speed):,.0f} m/s. If they are feet, use --set depth_unit=ft."
        )
    elif not _plausible(speed):
        warnings.append(
            f"With these depths the first arrival travels at about {speed:,.0f} m/s, which no "
            "rock does. Check depth_byte, depth_scale, depth_unit and the order of the depths."
        )
    return Depths(depth_m, unit, byte)


def depth_headers(file: SegyFile) -> list[int]:
    """The bytes that vary from trace to trace and are no mere counter."""
    file.preload([*DEPTH_BYTES, Trace.ELEVATION_SCALAR, Trace.COORDINATE_SCALAR])
    distinct = {byte: np.unique(file.field(byte, 4)) for byte in DEPTH_BYTES}
    return [
        byte
        for byte, values in distinct.items()
        if len(values) > 1 and (byte == Trace.RECEIVER_ELEVATION or np.median(np.diff(values)) > 1)
    ]


def _from_headers(
    file: SegyFile,
    live: IntArray,
    arrival_s: FloatArray,
    metres: float,
    options: VspOptions,
    warnings: list[str],
) -> tuple[int, FloatArray]:
    varying = depth_headers(file)
    readings = {
        byte: _reading(file, byte, live, arrival_s, metres, options.depth_scale)
        for byte in ([options.depth_byte] if options.depth_byte else varying)
    }
    # The unit may yet turn out to be feet, so speeds up to 3.3 times too high still count.
    fitting = [
        byte
        for byte, depth_m in readings.items()
        if depth_m.max() * METRES_PER_FOOT < DEEPEST_M
        and PLAUSIBLE_M_S[0] < _speed(depth_m, arrival_s) < PLAUSIBLE_M_S[1] / METRES_PER_FOOT
    ]
    standard = [Trace.RECEIVER_ELEVATION.value] if Trace.RECEIVER_ELEVATION in varying else []
    byte = options.depth_byte or next(iter(fitting + standard), None)
    if byte is None or np.ptp(readings[byte]) == 0:
        problem = "No trace header of {} looks like a receiver depth."
        if byte:
            problem = f"Byte {byte} is the same in every trace of {{}}, so it is not the depth."
        others = f" Bytes that vary: {', '.join(map(str, varying))}." if varying else ""
        raise UserError(
            f"{problem.replace('{}', file.path.name)}{others} Name the byte with "
            "--set depth_byte=N, or give the depths with --set depth_table=FILE or "
            "--set depths=FIRST:STEP.",
            Question("depth_byte", "Which header byte holds the depth?", tuple(map(str, varying)))
            if varying
            else Question("depths", "What are the depths, in file order? A list, or FIRST:STEP."),
        )
    depth_m = readings[byte]
    if not options.depth_byte:
        rivals = [str(b) for b in fitting if not np.allclose(readings[b], depth_m, atol=1.0)]
        if rivals or byte != Trace.RECEIVER_ELEVATION:
            name = f" ({TRACE_FIELDS[byte].name.lower()})" if byte in TRACE_FIELDS else ""
            also = f" Byte {' or '.join(rivals)} could also be it." if rivals else ""
            warnings.append(
                f"Receiver depth was read from byte {byte}{name}.{also} "
                "If that is wrong, use --set depth_byte=N."
            )
    return byte, depth_m


def _reading(
    file: SegyFile,
    byte: int,
    live: IntArray,
    arrival_s: FloatArray,
    metres: float,
    scale: float | None,
) -> FloatArray:
    """A header as depths in metres, with the first width and scalar that make sense."""
    sizes = [4, None] if byte in DEPTH_BYTES else [None]
    factors = [np.full(live.size, scale or 1.0)]
    if scale is None:
        scalars = [Trace.ELEVATION_SCALAR, Trace.COORDINATE_SCALAR]
        height = Trace.RECEIVER_ELEVATION <= byte < Trace.ELEVATION_SCALAR
        for scalar_byte in scalars[:1] if height else scalars[::-1]:
            scalar = file.field(scalar_byte)[live]
            if height or np.isin(np.abs(scalar), _SCALARS).all():
                factors.insert(0, np.maximum(scalar, 1) / np.maximum(-scalar, 1))
    readings = [file.field(byte, size)[live] * metres * f for size in sizes for f in factors]
    sensible = (r for r in readings if _plausible(abs(_speed(r, arrival_s)), METRES_PER_FOOT))
    values = next(sensible, readings[0])
    if byte == Trace.RECEIVER_ELEVATION and values.max() > 0 and _speed(values, arrival_s) < 0:
        # True elevations, of a well that starts above the datum.
        surface = file.scaled(SOURCE_SURFACE_BYTE, Trace.ELEVATION_SCALAR)[live] * metres
        if (surface >= values).all():
            return np.asarray(surface - values)
    return np.asarray(np.abs(values))


def _speed(depth_m: FloatArray, arrival_s: FloatArray) -> float:
    """The median speed between traces half the survey apart; 0 if they arrive together."""
    order = np.argsort(depth_m)
    half = len(order) // 2
    upper, lower = order[:half], order[len(order) - half :]
    apart = depth_m[lower] > depth_m[upper]
    if not apart.any():
        return 0.0
    steps_s, steps_m = ((v[lower] - v[upper])[apart] for v in (arrival_s, depth_m))
    slowness = float(np.median(steps_s / steps_m))
    return 1 / slowness if slowness else 0.0


def _plausible(speed_m_s: float, leeway: float = 1.0) -> bool:
    return PLAUSIBLE_M_S[0] < speed_m_s < PLAUSIBLE_M_S[1] / leeway


def _stated_unit(file: SegyFile) -> str | None:
    if unit := {1: "m", FEET_SYSTEM: "ft"}.get(int(file.binary["measurement_system"])):
        return unit
    said = {"ft" if word[0] in "fF" else "m" for word in _SAYS_UNIT.findall(file.text)}
    return said.pop() if len(said) == 1 else None


def _listed(file: SegyFile, options: VspOptions) -> FloatArray:
    """The user's depths, repeated to one a trace."""
    source = options.depth_table or "depths"
    try:
        if options.depth_table:
            values = _table(file.path.parent / Path(options.depth_table).name)
        elif ":" in (text := options.depths or ""):
            first, step = map(float, text.split(":"))
            values = first + step * np.arange(file.count)
        else:
            values = np.array(re.split(r"[\s,;]+", text.strip()), dtype=float)
    except OSError as error:
        raise UserError(
            f"The depth table {source} cannot be read: {error.strerror}. "
            f"It must be in the same folder as {file.path.name}."
        ) from error
    except ValueError as error:
        raise UserError(f"{source} must hold only depths, or FIRST:STEP.") from error
    if not np.isfinite(values).all() or values.size < 2 or file.count % values.size:
        raise UserError(
            f"{source} gives {np.isfinite(values).sum()} depths, but {file.path.name} has "
            f"{file.count} traces. Give one for each trace, or one for each level."
        )
    return np.repeat(values, file.count // values.size)


def _table(path: Path) -> FloatArray:
    lines = path.read_text("utf-8-sig", errors="replace").splitlines()
    rows = [re.split(r"[\s,;]+", line.strip(" \t,;")) for line in lines]
    return np.array([row[-1] for row in rows if re.match(r"[-+.]?\d", row[0])], dtype=float)
