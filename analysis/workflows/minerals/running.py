"""Solving each well for its minerals, zone by zone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.petrophysics import assemblages, denoising, lithology, mineral_solver
from analysis.petrophysics.assemblages import GAS, GAS_END_POINT, KEROGEN, LOGS, WATER
from analysis.petrophysics.endpoints import FLUIDS, EndPoint
from analysis.petrophysics.interpretation import Logs
from analysis.petrophysics.proposals import barite_mud, gamma_log_of
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.endpoints import minerals_of
from analysis.workflows.common.hole import bad_hole_at
from analysis.workflows.common.plausible import plausible_logs
from analysis.workflows.common.selection import choose_wells, each_well, in_range
from analysis.workflows.common.zoning import Stretch, stretches
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.minerals.parameters import TOPIC, MineralParameters

UNITS = {"RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft", "U": "b/cm3", "GR": "API", "UGR": "API"}
POOR_MISFIT = 2.0
# Outside all zones, an assemblage is proposed for each stretch of this length.
WINDOW_M = 50.0


@dataclass(frozen=True)
class Model:
    """The minerals solved for over one depth range, and how well they fit."""

    well: str
    zone: str
    top_m: float
    base_m: float
    minerals: tuple[str, ...]
    origin: str
    gamma_log: str
    misfit: float


def components_of(project: Project) -> dict[str, EndPoint]:
    """Everything that can be asked for, by lower-case name."""
    table = {name.lower(): point for name, point in minerals_of(project).items()}
    return table | {GAS: table.get(GAS, GAS_END_POINT)}


def _known(names: Sequence[str], end_points: Mapping[str, EndPoint]) -> tuple[str, ...]:
    wanted = tuple(dict.fromkeys(name.lower() for name in names if name.lower() != WATER))
    if unknown := [name for name in wanted if name not in end_points]:
        raise UserError(
            f"There are no end points for {', '.join(unknown)}. Add them to the end-point table, "
            f"or choose from: {', '.join(name for name in end_points if name != WATER)}."
        )
    if names and not wanted:
        raise UserError("Name at least one mineral besides water.")
    return wanted


def _read(well: Well, params: MineralParameters, warnings: list[str]) -> Logs:
    needs = [{"U": "PEF", "UGR": "CGR"}.get(name, name) for name in params.logs if name != "GR"]
    for name in filter(None, [*needs, params.gamma_log]):
        well.curve(name)
    table = well.logs([], ["RHOB", "NPHI", "DT", "PEF", "GR", "CGR"])
    logs = plausible_logs(table, well.name, warnings)
    pef = np.where(logs["PEF"] <= params.barite_pef, logs["PEF"], np.nan)
    if not params.logs and barite_mud(logs["PEF"], params.barite_pef):
        warnings.append(f"{well.name}: PEF shows barite mud, so U is not fitted.")
        pef[:] = np.nan
    return logs | {"U": lithology.volumetric_pef(pef, logs["RHOB"])}


def _to_fit(read: Logs, params: MineralParameters, gamma: str) -> FloatArray:
    """The logs in the solver's order, with NaN for those that are not to be used."""
    logs = {**read, "GR": read[gamma], "UGR": read["GR"] - read["CGR"]}
    used = set(params.logs or LOGS) - ({"UGR"} if gamma == "GR" else set())
    table = np.column_stack([logs[name] for name in LOGS])
    table[:, [name not in used for name in LOGS]] = np.nan
    return denoising.within_beds(read["depth_m"], table, params.sigmas, params.smoothing_m)


def _require_support(
    where: str, minerals: Sequence[str], logs: FloatArray, responses: FloatArray, sigmas: FloatArray
) -> None:
    had = np.asarray(np.isfinite(logs).any(axis=0) & responses.any(axis=1))
    names = ", ".join(name for name, there in zip(LOGS, had, strict=True) if there)
    if len(minerals) > had.sum():
        raise UserError(
            f"{where}: {len(minerals)} minerals and water are more unknowns than the logs support. "
            f"With {names or 'no logs'}, at most {had.sum()} can be solved for: name fewer."
        )
    if not mineral_solver.resolves(responses[had], sigmas[had]):
        raise UserError(
            f"{where}: {names} cannot tell {', '.join(minerals)} and water apart, as one reads "
            "like a mix of the others. Leave one out, or check the end points."
        )


def _pieces(
    well: Well, params: MineralParameters, depth_m: FloatArray
) -> Iterator[tuple[Stretch, Sequence[str], str]]:
    """Each stretch with its minerals, if any were chosen, and where they come from."""
    for stretch in stretches(well, TOPIC, depth_m):
        chosen = {
            "given": params.minerals,
            "zone": stretch.for_zone.get("minerals", ()),
            "well": stretch.for_well.get("minerals", ()),
        }
        origin = next((origin for origin, names in chosen.items() if names), "proposed")
        if origin != "proposed" or stretch.zone:
            yield stretch, chosen.get(origin, ()), origin
            continue
        window = depth_m // WINDOW_M
        for number in np.unique(window[stretch.rows]):
            yield replace(stretch, rows=stretch.rows & (window == number)), (), origin


def _one_well(
    well: Well, params: MineralParameters, warnings: list[str]
) -> tuple[pd.DataFrame, list[Model]]:
    read = _read(well, params, warnings)
    depth, gamma = read["depth_m"], params.gamma_log or gamma_log_of(read)
    end_points = {WATER: FLUIDS[params.mud]} | components_of(well.project)
    responses = partial(
        assemblages.responses_of, end_points=end_points, uranium_free=gamma == "CGR"
    )
    sigmas, bad_hole = params.sigmas, bad_hole_at(well, depth)
    wanted, logs = in_range(well, params, depth), _to_fit(read, params, gamma)
    logged = wanted & assemblages.has_porosity_log(logs)
    if not logged.any():
        raise UserError(f"The solver needs RHOB, NPHI or DT. {well.name} has none in this range.")
    parts, models = [], []
    for stretch, names, origin in _pieces(well, params, depth):
        rows = stretch.rows & logged
        if not rows.any():
            continue
        minerals = _known(names, end_points)
        judged = stretch.rows & ~bad_hole if (rows & ~bad_hole).any() else stretch.rows
        certain = minerals or assemblages.evident({name: log[judged] for name, log in read.items()})
        if KEROGEN not in certain:
            logs[stretch.rows, LOGS.index("UGR")] = np.nan
        if not (minerals or params.logs) and assemblages.loose(logs[judged]):
            logs[stretch.rows, LOGS.index("DT")] = np.nan
        minerals = minerals or assemblages.propose(logs[judged], certain, responses, sigmas)
        components = [*minerals, WATER]
        if names:
            _require_support(well.name, minerals, logs[logged], responses(components), sigmas)
        solution = mineral_solver.solve(logs[rows], responses(components), sigmas)
        parts.append(_table(solution, components, rows))
        top, base = depth[rows][[0, -1]].tolist()
        misfit = parts[-1]["MISFIT"].median()
        models.append(Model(well.name, stretch.zone, top, base, minerals, origin, gamma, misfit))
    solved = pd.concat(parts).reindex(range(depth.size))
    if solved["MISFIT"].isna().all():
        raise UserError(
            f"{well.name} has no depth with enough logs for these minerals: name fewer."
        )
    if short := int(solved["MISFIT"][logged].isna().sum()):
        warnings.append(f"{well.name}: {short} depths have too few logs for their minerals.")
    solved.insert(0, "depth_m", depth)
    solved.insert(0, "well", well.name)
    measured = dict(zip(LOGS, logs.T, strict=True))
    return solved.assign(BAD_HOLE=bad_hole.view("i1"), **measured)[wanted], models


def _table(
    solution: mineral_solver.Solution, components: Sequence[str], rows: BoolArray
) -> pd.DataFrame:
    names = [f"{prefix}_{name.upper()}" for prefix in ("V", "SD") for name in components]
    names += [*(f"{log}_REBUILT" for log in LOGS), "MISFIT"]
    values = [solution.volumes, solution.uncertainty, solution.rebuilt, solution.misfit]
    return pd.DataFrame(np.column_stack(values), np.flatnonzero(rows), names)


def _columns(components: Sequence[str]) -> tuple[Column, ...]:
    return (
        *(
            Column(name=f"V_{c.upper()}", unit="v/v", description=f"Volume of {c}")
            for c in components
        ),
        *(
            Column(name=f"SD_{c.upper()}", unit="v/v", description=f"Uncertainty of {c}")
            for c in components
        ),
        *(
            Column(name=f"{log}_REBUILT", unit=unit, description=f"{log} from the minerals")
            for log, unit in UNITS.items()
        ),
        Column(name="MISFIT", description="RMS residual in units of each log's uncertainty"),
    )


def run(project: Project, params: MineralParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    wells = choose_wells(project, params, [], warnings)

    def work(well: Well) -> tuple[pd.DataFrame, list[Model]]:
        progress(wells.index(well) / len(wells), f"Solving {well.name}")
        return _one_well(well, params, warnings)

    parts = each_well(wells, work, warnings)
    curves = pd.concat([part[0] for part in parts], ignore_index=True)
    models = [model for part in parts for model in part[1]]
    used = {name for model in models for name in model.minerals}
    components = [*(name for name in components_of(project) if name in used), WATER]
    columns = _columns(components)
    names, solved = [column.name for column in columns], curves["MISFIT"].notna()
    # A mineral left out of a zone's model is absent there.
    curves.loc[solved, names] = curves.loc[solved, names].fillna(0.0)
    poor = float((curves["MISFIT"][solved] > POOR_MISFIT).mean())
    if poor > 0.2:
        warnings.append(
            f"The logs are poorly rebuilt at {poor:.0%} of the depths (misfit above "
            f"{POOR_MISFIT:g}). Check the minerals and the clay end points."
        )
    if any(model.origin == "proposed" for model in models):
        warnings.append("The minerals are proposed from the logs. Check them against the geology.")
    return Result(
        {
            "curves": curves[["well", "depth_m", *names, "BAD_HOLE", *LOGS]],
            "models": pd.DataFrame(vars(m) | {"minerals": ", ".join(m.minerals)} for m in models),
        },
        summary={
            "wells": list(dict.fromkeys(model.well for model in models)),
            "components": components,
            "samples": int(solved.sum()),
            "median_misfit": curves["MISFIT"].median(),
            "poorly_rebuilt": poor,
            "mean_volumes": {name: curves[f"V_{name.upper()}"].mean() for name in components},
        },
        warnings=warnings,
        columns=columns,
        details=models,
    )
