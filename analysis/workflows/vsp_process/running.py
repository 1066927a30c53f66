"""From a stored VSP to its picks, wavefields, velocities and checkshots."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.attenuation import echoes, picking, velocity, wavefields
from analysis.attenuation.conditioning import conditioned
from analysis.attenuation.gather import Gather, running_median
from analysis.attenuation.picking import Picks
from analysis.attenuation.wavefields import Wavefields
from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.vsp_process.edits import Edits
from analysis.workflows.vsp_process.geometry import locate_levels
from analysis.workflows.vsp_process.parameters import ProcessParameters

FEWEST_LEVELS = 3
MEDIAN_LEVELS = 15
MEDIAN_SPAN_M = 150.0
# An arrival that correlates less than this with its neighbours' is noise, or another event.
LEAST_MATCH = 0.8
# The largest sample of pure noise stands three to four deviations high.
LEAST_CLARITY = 4.5
SAME_LEVEL_M = 0.5
CHECKSHOTS_NAME = "vsp-picks"


@dataclass(frozen=True, eq=False)
class Processed:
    """``raw`` holds every level. The others hold those that ``used`` marks.

    ``direct`` is the start of the flattened gather, less the upgoing waves. Unlike the downgoing
    field, which is a median across levels, it still holds each level's own pulse.
    """

    vsp: str
    raw: Gather
    used: BoolArray
    picks: Picks
    fields: Wavefields
    direct: Gather
    median_levels: int

    def wavefield(self, name: str) -> Gather:
        gather: Gather = self.direct if name == "direct" else getattr(self.fields, name)
        return gather


def wells_with_vsp(project: Project) -> list[Well]:
    wells = [well for well in project.wells() if well.datasets("vsp")]
    if not wells:
        raise UserError(
            "The project has no VSP. Import one in the Data tab, or with "
            "`lithoscope import PROJECT FILE --kind vsp --well NAME`."
        )
    return wells


def find_vsp(well: Well, name: str | None) -> Dataset:
    datasets = well.datasets("vsp")
    if not datasets:
        raise UserError(f"{well.name} has no VSP. Import one with --kind vsp --well NAME.")
    named = [d for d in datasets if name is None or d.name.lower() == name.lower()]
    if not named:
        names = ", ".join(dataset.name for dataset in datasets)
        raise UserError(f"{well.name} has no VSP called {name}. It has: {names}.")
    return named[-1]


def run(project: Project, params: ProcessParameters, progress: Progress) -> Result:
    wells = [project.well(params.well)] if params.well else wells_with_vsp(project)
    if len(wells) > 1:
        raise UserError(f"Set well to one of: {', '.join(well.name for well in wells)}.")
    well, warnings = wells[0], list[str]()
    dataset = find_vsp(well, params.vsp)
    volume = project.volume(dataset)
    if volume.gather is None:
        raise UserError(f"{dataset.name} has no receiver depths. Import it again as a VSP.")
    survey = volume.survey
    raw = Gather(volume.gather.values, volume.read(0, 0), survey.start, survey.interval)

    progress(0.1, "Picking first breaks")
    live = np.isfinite(raw.traces).all(axis=1) & (np.ptp(raw.traces, axis=1) > 0)
    _require_levels(well, live, "are not dead")
    clean, removed = conditioned(raw.select(live))
    if removed:
        warnings.append(f"Removed from the VSP of {well.name}: {' and '.join(removed)}.")
    levels, picks = _picked(well, dataset, raw, clean, params, warnings)
    used = levels["used"].to_numpy()
    gather = clean.select(used[live])
    spanning = round(MEDIAN_SPAN_M / float(np.median(np.diff(gather.depth_m))))
    median_levels = (params.median_levels or min(max(MEDIAN_LEVELS, spanning), 201)) | 1
    progress(0.4, "Separating wavefields")
    picks, direct = echoes.direct_arrivals(gather, picks, levels["edited"].to_numpy()[used])
    levels.loc[used, "pick_ms"] = 1000 * picks.time_s
    fields = wavefields.separate(gather, picks, median_levels)

    geometry = locate_levels(well, dataset, raw.depth_m, params, warnings)
    below_m = geometry.below_source_m[used]
    time_s = picks.time_s - params.source_delay_ms / 1000
    vertical_s = velocity.vertical_time_s(time_s, below_m, geometry.offset_m[used])
    twt_s = 2 * (vertical_s + geometry.static_s)
    levels = levels.assign(tvdss_m=geometry.tvdss_m, offset_m=geometry.offset_m).join(
        pd.DataFrame(
            {
                "vertical_ms": 1000 * vertical_s,
                "twt_ms": 1000 * twt_s,
                "v_interval_m_s": velocity.interval_velocity_m_s(
                    below_m, vertical_s, median_levels // 5 | 3
                ),
                "v_average_m_s": below_m / np.where(vertical_s > 0, vertical_s, np.nan),
                "v_rms_m_s": velocity.rms_velocity_m_s(below_m, vertical_s),
            },
            index=np.flatnonzero(used),
        )
    )
    # Each first break is a reflection from the receiver's own depth, so it belongs at its TWT.
    upgoing = fields.upgoing
    upgoing = upgoing.cut(2 * picks.time_s - twt_s, 0.0, float(upgoing.time_s[-1]))
    stack = wavefields.corridor_stack(upgoing, twt_s / 2, params.corridor_ms / 1000)
    checkshots = pd.DataFrame(
        {"md_m": gather.depth_m, "tvdss_m": geometry.tvdss_m[used], "twt_s": twt_s}
    )[velocity.rising_levels(twt_s)]
    return Result(
        tables={
            "levels": levels,
            "corridor": pd.DataFrame({"twt_ms": 1000 * upgoing.time_s, "amplitude": stack}),
        },
        summary={
            "well": well.name,
            "vsp": dataset.name,
            "levels": len(used),
            "levels_used": int(used.sum()),
            "levels_edited": int(levels["edited"].sum()),
            "event": picks.event,
            "dominant_hz": 1 / picks.period_s,
            "median_levels": median_levels,
        },
        warnings=warnings,
        drafts=(Draft("checkshots", CHECKSHOTS_NAME, checkshots, well.header),),
        details=Processed(
            dataset.name, raw, used, picks, replace(fields, upgoing=upgoing), direct, median_levels
        ),
    )


def _picked(
    well: Well,
    dataset: Dataset,
    raw: Gather,
    clean: Gather,
    params: ProcessParameters,
    warnings: list[str],
) -> tuple[pd.DataFrame, Picks]:
    """A row for every level, and the picks of those that are used. ``clean`` has the live ones."""
    live = np.isin(raw.depth_m, clean.depth_m)
    auto = picking.pick(clean, params.event)
    time_s, sign, match = np.full((3, len(live)), np.nan)
    time_s[live], sign[live], match[live] = auto.time_s, auto.sign, auto.match
    note = np.where(live, np.where(match < LEAST_MATCH, "unlike its neighbours", ""), "dead")
    note = note.astype(object)
    note[(note == "") & _cut_short(raw, time_s, auto.period_s)] = "at the edge of the record"
    early = _too_early(auto.time_s, auto.period_s)
    if early.mean() < 0.25:
        note[np.flatnonzero(live)[early]] = "earlier than the levels above"
    if (note[live] == "").mean() < 0.5 or _clarity(clean.traces) < LEAST_CLARITY:
        raise UserError(
            f"No direct arrival runs through the VSP of {well.name}: most levels are noise, or "
            "unlike their neighbours. Check the depth header and the component, and that a "
            "vibrator record has been correlated."
        )
    edited = np.zeros(len(live), bool)
    changes = Edits.load(well, dataset.name).by_depth | dict.fromkeys(params.exclude_m)
    for depth_m, edit_s in changes.items():
        level = int(np.abs(raw.depth_m - depth_m).argmin())
        if abs(raw.depth_m[level] - depth_m) > SAME_LEVEL_M:
            warnings.append(f"The VSP of {well.name} has no level at {depth_m:g} m to change.")
        elif live[level]:
            edited[level], note[level] = True, "left out" if edit_s is None else ""
            time_s[level] = time_s[level] if edit_s is None else edit_s
    used = note == ""
    _require_levels(well, used, "have a usable pick")
    if (unusable := ~used & ~edited).any():
        warnings.append(
            f"{unusable.sum()} of {len(used)} levels in {well.name} have no usable first break "
            f"({_some(raw.depth_m[unusable])} m) and are left out."
        )
    picks = Picks(time_s[used], sign[used], match[used], auto.period_s)
    if (turned := used & (sign != (1 if picks.event == "peak" else -1))).any():
        note[turned] = "polarity reversed"
        warnings.append(
            f"Reversed polarity was corrected in {well.name} at {_some(raw.depth_m[turned])} m."
        )
    if np.corrcoef(raw.depth_m[used], picks.time_s)[0, 1] <= 0:
        raise UserError(
            f"First breaks in {well.name} do not get later with depth. Import the VSP again with "
            "the right depth_byte, or with its depths in the order of its traces."
        )
    table = {"well": well.name, "depth_m": raw.depth_m, "pick_ms": 1000 * time_s}
    return pd.DataFrame(
        table | {"match": match, "used": used, "edited": edited, "note": note}
    ), picks


def _clarity(traces: FloatArray) -> float:
    """How far the largest sample of a typical trace stands above its background's deviation."""
    size = np.abs(traces - np.median(traces, axis=1, keepdims=True))
    return float(np.median(size.max(axis=1) / (np.median(size, axis=1) / 0.6745 + 1e-30)))


def _too_early(time_s: FloatArray, period_s: float) -> BoolArray:
    return time_s < np.maximum.accumulate(np.minimum(time_s, running_median(time_s, 9))) - period_s


def _cut_short(raw: Gather, time_s: FloatArray, period_s: float) -> BoolArray:
    """Arrivals whose pulse the record does not hold whole."""
    return (time_s < raw.start_s + period_s / 4) | (time_s > raw.time_s[-1] - period_s)


def _require_levels(well: Well, levels: BoolArray, what: str) -> None:
    if levels.sum() < FEWEST_LEVELS:
        raise UserError(
            f"Only {levels.sum()} levels of the VSP of {well.name} {what}. "
            f"It needs {FEWEST_LEVELS} or more."
        )


def _some(depth_m: FloatArray) -> str:
    return ", ".join(f"{depth:.0f}" for depth in depth_m[:5]) + ", …" * (len(depth_m) > 5)
