"""Logs as they would read with another fluid in the pores, and what that does to a reflection."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.rockphysics import avo, shear
from analysis.rockphysics.elastic import Elastic
from analysis.rockphysics.fluids import wood
from analysis.rockphysics.gassmann import Flag, substitute
from analysis.rockphysics.minerals import MINERALS, hill
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.rock_logs import PAY_POROSITY, PAY_SHALE, RockLogs
from analysis.workflows.common.rock_parameters import (
    FluidParameters,
    GrainParameters,
    ReservoirParameters,
)
from analysis.workflows.common.selection import WellParameters, choose_wells, each_well, in_range
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

ANGLES_DEG = np.arange(0.0, 41.0)
COLUMNS = (
    Column(name="VP", family="VP", unit="m/s", description="Vp with the new fluid"),
    Column(name="VS", family="VS", unit="m/s", description="Vs with the new fluid"),
    Column(name="RHOB", family="RHOB", unit="g/cm3", description="Density with the new fluid"),
    Column(name="SW_AFTER", unit="v/v", description="Water saturation with the new fluid"),
    Column(name="FLAG", description="Substitution", categories={f: f.label for f in Flag}),
)


class SubstitutionParameters(GrainParameters, FluidParameters, ReservoirParameters, WellParameters):
    fluid: Literal["brine", "oil", "gas"] = parameter("gas", "The new fluid.", label="New fluid")
    sw_after: float = parameter(
        0.2, "Water left beside the new oil or gas.", label="Sw after", unit="v/v", ge=0, le=1
    )
    sw_before: float | None = parameter(
        None, "In place of a saturation curve.", label="Sw before", unit="v/v", ge=0, le=1
    )
    vsh_cutoff: float = parameter(
        PAY_SHALE, "Shalier rock is left as it is.", label="VSH at most", unit="v/v", ge=0, le=1
    )
    porosity_cutoff: float = parameter(
        PAY_POROSITY, "Tighter rock is left.", label="PHIT at least", unit="v/v", ge=0, le=0.4
    )
    interface_m: float | None = parameter(
        None,
        "The reflector whose AVO is shown. Default: where the change sets in most sharply.",
        label="Reflector",
        unit="m",
    )
    window_m: float = parameter(
        15.0, "Averaged on each side of the reflector.", label="Window", unit="m", ge=1, le=200
    )
    vp: str | None = parameter(None, "In place of the measured sonic.", label="Vp curve")
    vs: str | None = parameter(None, "In place of the measured shear.", label="Vs curve")
    density: str | None = parameter(None, "In place of the measured RHOB.", label="Density curve")


@dataclass(frozen=True, eq=False)
class _Substituted:
    tables: dict[str, pd.DataFrame]
    summary: dict[str, Any]
    whole: pd.DataFrame


def _mineral_bulk(logs: RockLogs, params: SubstitutionParameters) -> FloatArray:
    if params.minerals or params.fractions:
        moduli = [params.grains().bulk_gpa, MINERALS["clay"].bulk_gpa]
        return hill([1 - logs.shale, logs.shale], moduli)
    return shear.mineral_bulk(logs.fractions_with(logs.shale))


def _one_well(well: Well, params: SubstitutionParameters, warnings: list[str]) -> _Substituted:
    logs = RockLogs(well, params, params, warnings, (params.vp, params.vs, params.density))
    before, wanted = logs.elastic, in_range(well, params, logs.depth_m)
    if not np.isfinite(before.zp + logs.porosity)[wanted].any():
        raise UserError(f"{well.name} has no depth with sonic, density and porosity in this range.")
    if params.sw_before is None:
        water = logs.reservoir.curve("SW").at(logs.depth_m).clip(0, 1)
    else:
        water = np.full(logs.depth_m.size, params.sw_before)
    if np.isnan(water).all():
        warnings.append(f"{well.name} has no saturation or resistivity, and is taken to be wet.")
        water = np.ones(water.size)
    new_water = 1.0 if params.fluid == "brine" else params.sw_after
    brine, old, new = (
        params.pore_fluid(name, warnings) for name in ("brine", logs.hydrocarbon, params.fluid)
    )
    left = ~wanted | (logs.shale > params.vsh_cutoff) | (logs.porosity < params.porosity_cutoff)
    after, flags = substitute(
        before,
        np.where(left, 0.0, logs.porosity),
        _mineral_bulk(logs, params),
        wood(brine, old, water),
        wood(brine, new, new_water),
        params.critical_porosity,
    )
    done = flags == Flag.SUBSTITUTED
    if not params.hydrocarbon and (water[done] < 0.7).any():
        warnings.append(f"{well.name}: the hydrocarbon in place is taken to be {logs.hydrocarbon}.")
    warnings += [f"{well.name}: {text}" for text in _cautions(flags[wanted])]
    curves = pd.DataFrame(
        {"depth_m": logs.depth_m, "VP": after.vp, "VS": after.vs, "RHOB": after.density}
        | {"VP_BEFORE": before.vp, "VS_BEFORE": before.vs, "RHOB_BEFORE": before.density}
        | {"SW_BEFORE": water, "SW_AFTER": np.where(done, new_water, water)}
        | {"PHIT": logs.porosity, "VSH": logs.shale, "FLAG": flags}
    )
    reflections, facts = _reflector(logs, after, params, warnings)
    tables = {"curves": curves[wanted], "avo": reflections}
    for table in tables.values():
        table.insert(0, "well", well.name)
    summary = {
        "hydrocarbon": logs.hydrocarbon,
        "curves": logs.reservoir.sources,
        "change_percent": _changes(before, after, changed(curves)),
        **facts,
    }
    return _Substituted(tables, summary, curves)


def changed(curves: pd.DataFrame) -> BoolArray:
    """Where the new fluid is not the one that was already there."""
    return np.asarray((curves["RHOB"] - curves["RHOB_BEFORE"]).abs() > 1e-3)


def _cautions(flags: IntArray) -> list[str]:
    counts = np.bincount(flags, minlength=len(Flag))
    causes = [
        f"{counts[f]} ({f.label.lower()})" for f in Flag if f > Flag.MISSING_INPUT and counts[f]
    ]
    texts = [f"depths left unchanged as unphysical: {', '.join(causes)}."] if causes else []
    if counts[Flag.MISSING_INPUT] > 0.05 * flags.size:
        texts.append(f"{counts[Flag.MISSING_INPUT]} depths lack an input, and are unchanged.")
    return texts if counts[Flag.SUBSTITUTED] else [*texts, "no depth could be substituted."]


def _changes(before: Elastic, after: Elastic, done: BoolArray) -> dict[str, float]:
    return {
        name: float(100 * np.mean(getattr(after[done], name) / getattr(before[done], name) - 1))
        for name in ("vp", "vs", "density", "zp", "vp_vs")
        if done.any()
    }


def _sharpest_onset(depth_m: FloatArray, change: FloatArray, window_m: float) -> float:
    total = np.r_[0, np.cumsum(np.nan_to_num(change))]
    above, here, below = (np.searchsorted(depth_m, depth_m + k * window_m) for k in (-1, 0, 1))
    onset = total[below] - 2 * total[here] + total[above]
    covered = depth_m >= depth_m[np.isfinite(change)][0] + window_m / 2
    return float(depth_m[np.where(covered, onset, -np.inf).argmax()])


def _layer(rock: Elastic, rows: BoolArray) -> Elastic:
    """The long-wave average of thin beds (Backus): the harmonic mean of each modulus."""
    part = rock[rows]
    rigidity = 1 / np.mean(1 / part.shear_gpa)
    p_wave = 1 / np.mean(1 / (part.bulk_gpa + 4 / 3 * part.shear_gpa))
    return Elastic.from_moduli(p_wave - 4 / 3 * rigidity, rigidity, float(np.mean(part.density)))


def _reflector(
    logs: RockLogs, after: Elastic, params: SubstitutionParameters, warnings: list[str]
) -> tuple[pd.DataFrame, dict[str, Any]]:
    depth, before, at = logs.depth_m, logs.elastic, params.interface_m
    if at is None:
        at = _sharpest_onset(depth, np.abs(after.zp / before.zp - 1), params.window_m)
    near = (np.abs(depth - at) <= params.window_m) & np.isfinite(before.zp + before.zs)
    upper, lower = near & (depth < at), near & (depth >= at)
    if not (upper.any() and lower.any()):
        warnings.append(f"{logs.well.name} has no logs on both sides of {at:g} m, so no AVO curve.")
        return pd.DataFrame(columns=["angle_deg", "before", "after"], dtype=float), {}
    table, facts = pd.DataFrame({"angle_deg": ANGLES_DEG}), {}
    for name, rock in (("before", before), ("after", after)):
        table[name] = curve = avo.zoeppritz(_layer(rock, upper), _layer(rock, lower), ANGLES_DEG)
        a, b = avo.intercept_gradient(ANGLES_DEG, curve)
        facts[name] = {"intercept": a, "gradient": b, "class": avo.avo_class(a, b)}
    return table, {"interface_m": at, "avo": facts}


def run(project: Project, params: SubstitutionParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    params.grains()
    wells = choose_wells(project, params, [], warnings)
    parts = each_well(wells, lambda well: _one_well(well, params, warnings), warnings)
    tables = {
        name: pd.concat([part.tables[name] for part in parts], ignore_index=True)
        for name in parts[0].tables
    }
    counts = np.bincount(tables["curves"]["FLAG"], minlength=len(Flag))
    summary = {
        "fluid": params.fluid,
        "flags": {flag.name.lower(): int(counts[flag]) for flag in Flag},
        "wells": {part.tables["curves"]["well"].iloc[0]: part.summary for part in parts},
    }
    wholes = [part.whole for part in parts]
    return Result(tables, summary=summary, warnings=warnings, columns=COLUMNS, details=wholes)


WORKFLOW = Workflow(
    "fluid-substitution",
    "Velocities and density with another pore fluid, by Gassmann, and the AVO response.",
    SubstitutionParameters,
    run,
)
