"""A zero- or near-offset VSP in SEG-Y, as one trace for each receiver depth."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from analysis.io.segy import SegyFile, vertical_axis
from analysis.io.segy.fields import Trace
from analysis.io.segy.options import Options
from analysis.io.vsp_depths import SOURCE_SURFACE_BYTE, Depths, VspOptions, receiver_depths
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.dataset import Draft
from analysis.model.errors import Question, UserError
from analysis.model.seismic import GatherAxis, Survey, Volume
from analysis.model.units import METRES_PER_FOOT
from analysis.model.well import WellHeader

SETTINGS = {
    name: field.description or ""
    for name, field in VspOptions.model_fields.items()
    if name not in Options.model_fields
}
# A VSP is read whole. Anything larger is a walkaway or a surface survey.
MOST_SAMPLES = 100_000_000
SOURCE_DEPTH_BYTE = 49
# Trace identification codes: dead, dummy and auxiliary; vertical; the other components.
NOT_RECEIVERS = (*range(2, 11), *range(18, 22))
VERTICAL = (12, 15)
NOT_VERTICAL = (11, 13, 14, 16, 17)
# Repeated shots at one level correlate at least this well; different components do not.
ALIKE = 0.8
# An unlabelled VSP spans this many metres or feet, and its arrivals follow depth this closely.
_SHORTEST_SPREAD = 100.0
_IN_STEP = 0.8
_PROBED = 200
_SAYS_VSP = re.compile(r"(?<![a-z])z?o?vsp(?![a-z])|vertical seismic profil", re.I)


def is_vsp(path: str | Path) -> bool:
    """Whether a SEG-Y file stays in one place, and calls itself a VSP or is recorded like one."""
    file = SegyFile(path, keep_truncated=True)
    if file.count < 3 or not (_SAYS_VSP.search(f"{file.path.stem}\n{file.text}") or _sinks(file)):
        return False
    return np.unique(file.field(Trace.CDP_X)).size < max(file.count / 2, 2)


def _sinks(file: SegyFile) -> bool:
    """Whether the receivers span a well's depth, and the deeper hear the strongest event later."""
    if file.count * file.samples > MOST_SAMPLES:
        return False
    depth = np.abs(file.scaled(Trace.RECEIVER_ELEVATION, Trace.ELEVATION_SCALAR))
    if np.ptp(depth) < _SHORTEST_SPREAD or np.ptp(file.field(Trace.INLINE)):
        return False
    places = [x + step for x in (Trace.SOURCE_X, Trace.RECEIVER_X) for step in (0, 4)]
    if np.ptp(depth) < max(np.ptp(file.scaled(byte)) for byte in places):
        return False
    some = np.argsort(depth)[np.unique(np.linspace(0, file.count - 1, _PROBED).astype(int))]
    arrival = np.abs(np.nan_to_num(file.traces(some))).argmax(axis=1)
    return bool(np.ptp(arrival) and np.corrcoef(depth[some], arrival)[0, 1] > _IN_STEP)


def read(
    path: str | Path,
    *,
    kind: str | None = None,
    well: str | None = None,
    name: str | None = None,
    settings: Mapping[str, Any] | None = None,
) -> list[Draft]:
    """One draft of kind ``vsp``, with depth increasing. With no ``well``, the file names it."""
    options = VspOptions.parse(settings).model_copy(update={"domain": "time"})
    file = SegyFile(path, keep_truncated=options.truncated == "keep")
    if file.count * file.samples > MOST_SAMPLES:
        raise UserError(
            f"{file.path.name} has {file.count:,} traces, too many for a zero-offset VSP. "
            "Import one shot position, or import it as seismic."
        )
    warnings = list(file.warnings)
    axis = vertical_axis(file, options, warnings)
    traces = np.zeros((file.count, axis.samples), np.float32)
    first = np.zeros(file.count, int) if axis.shifts is None else axis.shifts
    np.put_along_axis(traces, first[:, None] + np.arange(file.samples), file.traces(), axis=1)

    live = _live(file, traces, warnings)
    arrival_s = axis.interval * np.abs(traces[live]).argmax(axis=1)
    depths = receiver_depths(file, live, arrival_s, options, warnings)
    placed = depths.depth_m > 0
    if not placed.all():
        warnings.append(f"Left out {_traces((~placed).sum())} with a depth of zero.")
    depth_m, level = np.unique(depths.depth_m[placed].round(3), return_inverse=True)
    if len(depth_m) < 3:
        raise UserError(
            f"{file.path.name} has live traces at only {len(depth_m)} depths. A VSP needs three "
            "or more. If the depths are in another header, use --set depth_byte=N."
        )
    groups = [live[placed][level == number] for number in range(len(depth_m))]
    groups = _one_component(file, traces, groups, options, warnings)
    depth_m = depth_m[[group.size > 0 for group in groups]]
    groups = [group for group in groups if group.size]
    stacked = np.array([_stack(traces[group]) for group in groups], np.float32)

    one = np.ones(1, int)
    survey = Survey(
        one, one, axis.samples, axis.start, axis.interval, one[None] > 0, numbered=False
    )
    if not well:
        warnings.append(f"No well was named, so the VSP is given to a well {file.path.stem}.")
    meta = {
        "traces": file.count,
        "levels": len(depth_m),
        "top_m": float(depth_m[0]),
        "base_m": float(depth_m[-1]),
        "depth_byte": depths.byte,
        "depth_unit": depths.unit,
        **_source(file, np.array([g[0] for g in groups]), depth_m, depths, options, warnings),
        "text_header": "\n".join(file.text.splitlines()[:40]),
    }
    return [
        Draft(
            "vsp",
            name or file.path.stem,
            Volume(survey, stacked[None, None], gather=GatherAxis("depth_m", depth_m)),
            WellHeader(name=well or file.path.stem),
            meta=meta,
            warnings=tuple(warnings),
            source=file.path.name,
        )
    ]


def _traces(count: int) -> str:
    return "1 trace" if count == 1 else f"{count} traces"


def _live(file: SegyFile, traces: FloatArray, warnings: list[str]) -> IntArray:
    code = file.field(Trace.IDENTIFICATION)
    # Some contractors number the components in this field, where 2 and 3 mean dead and dummy.
    numbered = len(set(np.bincount(code.clip(0))[1:].tolist())) == 1 and code.min() == 1
    flagged = np.isin(code, NOT_RECEIVERS) & (not numbered)
    dead = flagged | ~np.isfinite(traces).all(axis=1) | (traces == traces[:, :1]).all(axis=1)
    if (~dead).sum() < 3:
        raise UserError(
            f"{file.path.name} has {(~dead).sum()} live traces of {file.count}. "
            "A VSP needs three or more."
        )
    if dead.any():
        warnings.append(f"Left out {_traces(dead.sum())}: dead, damaged or auxiliary.")
    return np.flatnonzero(~dead)


def _one_component(
    file: SegyFile,
    traces: FloatArray,
    groups: list[IntArray],
    options: VspOptions,
    warnings: list[str],
) -> list[IntArray]:
    """At each level, the traces of the vertical component: by request, by code, or by strength."""
    code = file.field(Trace.IDENTIFICATION)
    usual = int(np.bincount([len(group) for group in groups]).argmax())
    full = np.array([group for group in groups if len(group) == usual])
    kept = groups
    if options.component not in (None, "all"):
        place = int(options.component or 1) - 1
        if place >= usual:
            raise UserError(
                f"component={options.component} cannot be used: the levels of {file.path.name} "
                f"have {_traces(usual)} each.",
                Question("component", "Which trace?", tuple(str(n + 1) for n in range(usual))),
            )
        kept = _in_place(groups, usual, place)
    elif options.component is None and np.isin(code, VERTICAL).any():
        kept = [group[~np.isin(code[group], NOT_VERTICAL)] for group in groups]
        if np.isin(code, NOT_VERTICAL).any():
            warnings.append("Kept the vertical component, as byte 29 marks it.")
    elif options.component is None and usual > 1:
        height = np.abs(traces[full]).max(axis=-1)
        share = np.median(height / height.max(axis=1, keepdims=True), axis=0)
        likeness = np.median([_likeness(traces[group]).min() for group in full])
        if likeness < ALIKE or share.min() < 0.5:
            place = int(share.argmax())
            kept = _in_place(groups, usual, place)
            warnings.append(
                f"Each level has {usual} unlike traces, taken to be components. Number "
                f"{place + 1} is the strongest and was kept as the vertical. "
                "To choose, use --set component=N, or all to stack them."
            )
    if lost := sum(group.size == 0 for group in kept):
        warnings.append(f"Left out {lost} of {len(kept)} levels, where a component is missing.")
    if repeated := sum(len(group) > 1 for group in kept):
        warnings.append(f"Stacked the repeated traces at {repeated} of {len(kept)} levels.")
    return kept


def _in_place(groups: list[IntArray], usual: int, place: int) -> list[IntArray]:
    """One component by its place in each level. A level with some missing cannot be told."""
    return [group[:0] if len(group) % usual else group[place::usual] for group in groups]


def _likeness(traces: FloatArray) -> FloatArray:
    """The correlation of each trace with each other, around their strongest arrival."""
    shaped = traces / np.abs(traces).max(axis=1, keepdims=True)
    middle = int(np.abs(shaped).sum(axis=0).argmax())
    near = shaped[:, max(middle - 40, 0) : middle + 40].astype(float)
    near /= np.linalg.norm(near, axis=1, keepdims=True) + 1e-300
    return np.asarray(near @ near.T)


def _stack(traces: FloatArray) -> FloatArray:
    """The mean of those repeats that resemble the best. A misfire would only blur the pulse."""
    if len(traces) == 1:
        return np.asarray(traces[0])
    likeness = _likeness(traces)
    # Between two unlike traces, the one whose arrival stands highest above its background wins.
    clarity = np.abs(traces).max(axis=1) / traces.astype(float).std(axis=1)
    best = np.lexsort((clarity, (likeness >= ALIKE).sum(axis=1)))[-1]
    return np.asarray(traces[likeness[best] >= min(ALIKE, likeness[best, best])].mean(axis=0))


def _source(
    file: SegyFile,
    numbers: IntArray,
    depth_m: FloatArray,
    depths: Depths,
    options: VspOptions,
    warnings: list[str],
) -> dict[str, Any]:
    """The source's horizontal distance from each level, and its elevation, where they are given."""
    metres = METRES_PER_FOOT if depths.unit == "ft" else 1.0
    byte = options.offset_byte or Trace.OFFSET
    offset_m = np.abs(file.field(byte)[numbers]) * metres * (byte != depths.byte)
    if not options.offset_byte and np.ptp(offset_m) > 0.8 * np.ptp(depth_m):
        warnings.append("Byte 37 grows as depth does, so it was not taken as the source offset.")
        offset_m *= 0
    source, receiver = (
        (file.scaled(x) + 1j * file.scaled(x + 4))[numbers]
        for x in (Trace.SOURCE_X, Trace.RECEIVER_X)
    )
    if not offset_m.any() and source.all() and receiver.all():
        offset_m = np.abs(source - receiver) * metres
    facts: dict[str, Any] = {"offsets_m": offset_m.round(2).tolist()} if offset_m.any() else {}
    surface, below = (
        file.scaled(byte, Trace.ELEVATION_SCALAR)[numbers] * metres
        for byte in (SOURCE_SURFACE_BYTE, SOURCE_DEPTH_BYTE)
    )
    if (surface.any() or below.any()) and np.ptp(surface - below) < 0.1 * np.ptp(depth_m):
        facts["source_elevation_m"] = float(np.median(surface - below))
    return facts
