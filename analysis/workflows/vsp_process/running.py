"""From a stored VSP to its picks, wavefields, velocities and checkshots."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.attenuation import echoes, velocity, wavefields
from analysis.attenuation.conditioning import conditioned
from analysis.attenuation.gather import Gather
from analysis.attenuation.picking import Picks
from analysis.attenuation.wavefields import Wavefields
from analysis.model.arrays import BoolArray
from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.vsp_process.first_breaks import first_breaks, require_levels
from analysis.workflows.vsp_process.geometry import locate_levels
from analysis.workflows.vsp_process.parameters import ProcessParameters

MEDIAN_LEVELS = 15
MEDIAN_SPAN_M = 150.0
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
    require_levels(well, live, "are not dead")
    clean, removed = conditioned(raw.select(live))
    if removed:
        warnings.append(f"Removed from the VSP of {well.name}: {' and '.join(removed)}.")
    levels, picks = first_breaks(well, dataset, raw, clean, params, warnings)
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
