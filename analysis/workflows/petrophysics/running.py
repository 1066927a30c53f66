"""Interpreting each well zone by zone, and summing up."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.learning.scores import regression_scores
from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.curve import Curve
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.petrophysics import summation
from analysis.petrophysics.interpretation import NET_CLASSES, POROSITY_SOURCES, Interpretation, Logs
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.endpoints import minerals_of
from analysis.workflows.common.hole import bad_hole_at
from analysis.workflows.common.lab import at_samples, lab_table
from analysis.workflows.common.plausible import plausible_logs
from analysis.workflows.common.selection import choose_wells, each_well, in_range, within
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.petrophysics.parameters import PetrophysicsParameters
from analysis.workflows.petrophysics.settling import Proposer, ZoneSettings, zone_settings

ALL_DEPTHS = "All depths"
COLUMNS = (
    *(
        Column(name=name, family=name, unit="v/v", description=FAMILIES[name].title)
        for name in summation.AVERAGED
    ),
    Column(name="PHID", unit="v/v", description="Total porosity from density"),
    Column(name="PHINC", unit="v/v", description="Total porosity from neutron"),
    Column(name="PHIS", unit="v/v", description="Total porosity from sonic"),
    Column(name="PHI2", unit="v/v", description="Secondary porosity"),
    Column(name="BVW", unit="v/v", description="Bulk volume of water"),
    Column(name="BVH", unit="v/v", description="Bulk volume of hydrocarbon"),
    Column(name="PHI_SOURCE", description="Logs behind PHIT", categories=POROSITY_SOURCES),
    Column(name="NET", description="Net flag", categories=NET_CLASSES),
)
_NEEDS = {
    "neutron-density": ("RHOB", "NPHI"),
    "density": ("RHOB",),
    "neutron": ("NPHI",),
    "sonic": ("DT",),
}


@dataclass(frozen=True, eq=False)
class _Interpreted:
    tables: dict[str, pd.DataFrame]
    zones: list[ZoneSettings]


def _interpret(
    well: Well, logs: Logs, params: PetrophysicsParameters
) -> tuple[dict[str, FloatArray], list[ZoneSettings]]:
    """The whole well, so that what is proposed does not depend on the depths asked for."""
    bad_hole = bad_hole_at(well, logs["depth_m"])
    proposer = Proposer(logs, ~bad_hole, minerals_of(well.project))
    zones = list(zone_settings(well, logs, params.given))
    curves: dict[str, FloatArray] = defaultdict(lambda: np.full(bad_hole.size, np.nan))
    for zone in zones:
        proposer.rock(zone)
        zone.check()
        values = zone.values
        needed = [*_NEEDS.get(values.porosity_method, ()), *_NEEDS.get(values.shale_method, ())]
        for name in needed + (
            [values.gamma_log] if zone.origins["gamma_log"] != "proposed" else []
        ):
            well.curve(name)
        for name, part in values.porosities(_rows(logs, zone.rows), bad_hole[zone.rows]).items():
            curves[name][zone.rows] = part
    proposer.water(zones, curves)
    for zone in zones:
        fluids = zone.values.fluids(logs["RT"][zone.rows], _rows(curves, zone.rows))
        for name, part in fluids.items():
            curves[name][zone.rows] = part
    return {column.name: curves[column.name] for column in COLUMNS}, zones


def _rows(curves: Logs, rows: BoolArray) -> dict[str, FloatArray]:
    return {name: values[rows] for name, values in curves.items()}


def _one_well(well: Well, params: PetrophysicsParameters, warnings: list[str]) -> _Interpreted:
    read = well.logs([], ["RHOB", "NPHI", "DT", "GR", "CGR", "RT", "PEF"])
    logs = plausible_logs(read, well.name, warnings)
    depth = logs["depth_m"]
    curves, zones = _interpret(well, logs, params)
    wanted = in_range(well, params, depth)
    if np.isnan(curves["VSH"][wanted]).all() and np.isnan(curves["PHIT"][wanted]).all():
        raise UserError(
            f"{well.name} has no gamma ray, density, neutron or sonic in this range. "
            "Choose other depths, or import those logs."
        )
    zones = [zone for zone in zones if (zone.rows & wanted).any()]
    warnings += [f"{well.name}: {text}" for text in _cautions(_rows(curves, wanted), zones)]
    if not well.datasets("logs", computed=False):
        warnings.append(f"{well.name} has logs only at sample depths, so thicknesses are rough.")
    tables = {
        "curves": pd.DataFrame({"depth_m": depth, **curves})[wanted],
        "zones": pd.DataFrame(_zone_rows(well, depth, curves, wanted)),
        "parameters": pd.DataFrame({"zone": z.zone, **asdict(z.values)} for z in zones),
        "core": _core(well, Curve("PHIT", depth[wanted], curves["PHIT"][wanted])),
    }
    for table in tables.values():
        table.insert(0, "well", well.name)
    return _Interpreted(tables, zones)


def _cautions(curves: Logs, zones: list[ZoneSettings]) -> Iterator[str]:
    porous = np.isfinite(curves["PHIT"])
    if not porous.any():
        yield "there is no RHOB, NPHI or DT here, so porosity and saturation are empty."
        return
    if unknown := int((porous & np.isnan(curves["VSH"])).sum()):
        yield f"{unknown} depths have no shale indicator and are taken as clean."
    if any("matrix" not in zone.origins for zone in zones):
        yield "the logs do not show the matrix, so sandstone is assumed."
    origins = {zone.origins.get("rw") for zone in zones}
    if np.isnan(curves["SW"]).all():
        yield "there is no RT here, so saturation and pay are empty."
    elif None in origins:
        yield f"no clean porous rock shows Rw, so {Interpretation.rw} ohm.m is assumed."
    elif "proposed" in origins:
        yield "Rw is proposed, taking the most conductive clean rock to be wet. Check it."


def _zone_rows(
    well: Well, depth_m: FloatArray, curves: Logs, wanted: BoolArray
) -> Iterator[dict[str, Any]]:
    thickness = summation.sample_thickness(depth_m)
    known = wanted & (np.isfinite(curves["PHIT"]) | np.isfinite(curves["VSH"]))
    names = dict.fromkeys(zone.name for zone in well.zones)
    masks = {name: known & within(well.zone(name), depth_m) for name in names}
    for name, rows in (masks | {ALL_DEPTHS: known}).items():
        if rows.any():
            extent = {"zone": name, "top_m": depth_m[rows][0], "base_m": depth_m[rows][-1]}
            yield extent | summation.summarise(_rows(curves, rows), thickness[rows])


def _core(well: Well, porosity: Curve) -> pd.DataFrame:
    """Core porosity beside the computed one. Core has no part in the calculation."""
    name = "CPOR" if well.points("CPOR") else "PHIT"
    core = lab_table(well, [name])
    pairs = {"depth_m": core["depth_m"], "CPOR": core[name], "PHIT": at_samples(porosity, core)}
    return pd.DataFrame(pairs).dropna()


def run(project: Project, params: PetrophysicsParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    wells = choose_wells(project, params, [], warnings)

    def work(well: Well) -> _Interpreted:
        progress(wells.index(well) / len(wells), f"Interpreting {well.name}")
        return _one_well(well, params, warnings)

    parts = each_well(wells, work, warnings)
    tables = {
        name: pd.concat([part.tables[name] for part in parts], ignore_index=True)
        for name in parts[0].tables
    }
    whole = tables["zones"][tables["zones"]["zone"] == ALL_DEPTHS]
    summary: dict[str, Any] = {
        "wells": whole["well"].tolist(),
        **whole[["gross_m", "net_m", "pay_m"]].sum(min_count=1).to_dict(),
    }
    if len(core := tables["core"]):
        summary["core"] = regression_scores(core["CPOR"], core["PHIT"])
    zones = [zone for part in parts for zone in part.zones]
    return Result(tables, summary=summary, warnings=warnings, columns=COLUMNS, details=zones)
