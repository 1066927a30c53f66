"""The vertical axis: time or depth, its interval, and where each trace starts on it."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.io.segy.fields import FEET_SYSTEM, Trace
from analysis.io.segy.file import SegyFile
from analysis.io.segy.options import Options
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import Question, UserError
from analysis.model.units import METRES_PER_FOOT

# Seismic in time is hardly ever sampled more coarsely than this; depth steps often are.
COARSEST_USUAL_MS = 8.0
# Traces with different delays may spread over this many trace lengths.
MOST_SPREAD = 20

_SAYS_DEPTH = re.compile(
    r"domain\W{1,6}depth|depth[ -]domain|\bdepth min|type\W{1,4}depth|z[ -]?(axis|unit)\W{1,6}"
    r"(depth|m|ft|meters?|metres?|feet)\b|"
    r"vertical (axis|scale)\W{1,6}(is |in )?depth|(?<!water )\bdepth (volume|cube|step|sampl)|"
    r"sample (interval|rate)\W{1,8}[\d.]+ ?(m|ft|feet|met\w+)\b",
    re.I,
)
_SAYS_TIME = re.compile(
    r"domain\W{1,6}time|time[ -]domain|\btwt\b|sample (interval|rate)\W{1,8}[\d.]+ ?ms", re.I
)
_DECLARED = re.compile(r"^C ?\d+ +DOMAIN: (TIME|DEPTH)\b", re.M)


@dataclass(frozen=True, eq=False)
class VerticalAxis:
    """In seconds or metres. ``shifts`` gives each trace's first sample, where they differ."""

    start: float
    interval: float
    samples: int
    domain: Literal["time", "depth"]
    shifts: IntArray | None = None


def vertical_axis(file: SegyFile, options: Options, warnings: list[str]) -> VerticalAxis:
    interval = options.interval_ms or _interval(file, warnings)
    domain = options.domain or _domain(file, interval, warnings)
    scale = 1e-3 if domain == "time" else _depth_scale(file, options)
    delays, dead = _delays(file), file.flagged_dead()
    if not dead.all():  # The headers of dead traces are often empty.
        delays[dead] = delays[~dead].min()
    start = float(delays.min())
    steps = (delays - start) / interval
    if steps.max() > MOST_SPREAD * file.samples:
        if options.first_sample_ms is None:
            raise UserError(
                f"The start times of {file.path.name} (byte 109) run from {start:g} to "
                f"{delays.max():g}, too far apart to be real. Give the time of the first sample "
                "with --set first_sample_ms=0.",
                Question("first_sample_ms", "At what time is the first sample, in ms?"),
            )
    elif steps.any() and options.first_sample_ms is None:
        shifts = np.rint(steps).astype(np.int64)
        exact = np.allclose(steps, shifts, atol=1e-3)
        warnings.append(
            f"The traces start between {start:g} and {delays.max():g} (byte 109). They were placed "
            f"on one axis{'' if exact else ', to the nearest sample'}, with zeros outside each."
        )
        samples = file.samples + int(shifts.max())
        return VerticalAxis(start * scale, interval * scale, samples, domain, shifts)
    if options.first_sample_ms is not None:
        start = options.first_sample_ms
    return VerticalAxis(start * scale, interval * scale, file.samples, domain)


def _interval(file: SegyFile, warnings: list[str]) -> float:
    """In thousands of the header's unit: milliseconds, metres or feet."""
    extended = file.binary["extended_interval"]
    if 1e-3 < extended < 1e9:
        return extended / 1000
    stated = {int(file.binary["interval"]), *np.unique(file.field(Trace.INTERVAL)).tolist()} - {0}
    usable = sorted(value / 1000 for value in stated if value > 0)
    if len(usable) == 1:
        if len(stated) > 1:
            warnings.append(
                f"One header gives a negative sample interval. The other's {usable[0]:g} was used."
            )
        return usable[0]
    choices = tuple(f"{value:g}" for value in usable[:4])
    problem = (
        f"The headers of {file.path.name} disagree on the sample interval: "
        f"{' or '.join(choices)} ms."
        if usable
        else f"{file.path.name} gives no sample interval in its headers."
    )
    raise UserError(
        f"{problem} Give it with --set interval_ms=VALUE.",
        Question("interval_ms", "What is the sample interval, in ms?", choices),
    )


def _domain(file: SegyFile, interval: float, warnings: list[str]) -> Literal["time", "depth"]:
    """The standard has no field for it before revision 2, so the words around the data decide."""
    if declared := _DECLARED.search(file.text):
        return "depth" if declared[1] == "DEPTH" else "time"
    in_text = _SAYS_DEPTH.search(file.text)
    in_name = re.search(r"(?<![a-z])depth(?![a-z])", file.path.stem, re.I)
    coarse = interval > COARSEST_USUAL_MS
    if not (in_text or in_name):
        if coarse:
            warnings.append(
                f"Read as time, though {interval:g} ms is a coarse interval. "
                "If it is in depth, import it with --set domain=depth."
            )
        return "time"
    where = "textual header" if in_text else "name"
    if _SAYS_TIME.search(file.text) or not (in_text or coarse):
        raise UserError(
            f"{file.path.name} could be in time or in depth: its {where} mentions depth, and the "
            "rest does not confirm it. Say which with --set domain=time or --set domain=depth.",
            Question("domain", "Is the vertical axis time or depth?", ("time", "depth")),
        )
    warnings.append(
        f"Read as depth, as the file's {where} says. If it is in time, use --set domain=time."
    )
    return "depth"


def _depth_scale(file: SegyFile, options: Options) -> float:
    unit = options.depth_unit or {1: "m", FEET_SYSTEM: "ft"}.get(
        int(file.binary["measurement_system"])
    )
    if unit is None:
        raise UserError(
            f"{file.path.name} is in depth and does not say whether in metres or feet. "
            "Say which with --set depth_unit=m or --set depth_unit=ft.",
            Question("depth_unit", "What is the unit of depth?", ("m", "ft")),
        )
    return METRES_PER_FOOT if unit == "ft" else 1.0


def _delays(file: SegyFile) -> FloatArray:
    # Before revision 1 the scalar's bytes were free for other uses.
    if np.isin(np.abs(file.field(Trace.TIME_SCALAR)), (0, 1, 10, 100, 1000, 10000)).all():
        return file.scaled(Trace.DELAY, Trace.TIME_SCALAR)
    return file.field(Trace.DELAY).astype(float)
