"""The field as the files that a contractor would deliver: LAS, CSV and SEG-Y."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.demo import interpretation, laboratory, layout, reflection, vsp
from analysis.demo.boreholes import STEP_M, trajectory
from analysis.demo.truth import DemoWell, Field
from analysis.demo.wireline import TOOLS
from analysis.io import segy
from analysis.model.seismic import GatherAxis, Volume

NULL = -999.25
SURVEY_STATION_M = 30.0
_HEADINGS = {
    "well": "Well",
    "name": "Formation",
    "label": "Label",
    "depth_m": "Depth (m)",
    "top_m": "Top (m)",
    "base_m": "Base (m)",
    "md_m": "MD (m)",
    "tvdss_m": "TVDSS (m)",
    "twt_ms": "TWT (ms)",
    "inclination_deg": "Inclination (deg)",
    "azimuth_deg": "Azimuth (deg)",
    "inline": "Inline",
    "crossline": "Crossline",
    "x_m": "X (m)",
    "y_m": "Y (m)",
    "fractures": "Fracture density (1/m)",
    "CPOR": "CPOR (v/v)",
    "CPERM": "CPERM (mD)",
    "CGD": "CGD (g/cm3)",
    "TOC": "TOC (wt%)",
    "S1": "S1 (mg/g)",
    "S2": "S2 (mg/g)",
    "S3": "S3 (mg/g)",
    "TMAX": "Tmax (degC)",
    "RO": "Ro (%)",
}


@dataclass(frozen=True)
class Delivery:
    """A written file, with what its own contents cannot tell the importer."""

    path: Path
    what: str
    well: str | None = None
    name: str | None = None


def write_files(
    folder: Path, seed: int, seismic: bool, progress: Callable[[float, str], None]
) -> list[Delivery]:
    folder.mkdir(parents=True, exist_ok=True)
    field, notice = Field(seed), f"{layout.NOTICE}, seed {seed}"
    written = []
    for index, plan in enumerate(layout.WELLS):
        progress(0.25 * index / len(layout.WELLS), "Drilling and logging the wells")
        written.append(Delivery(folder / f"{plan.name}.las", "the logs"))
        _write_las(written[-1].path, field.well(plan.name), notice)
    for name, table in _well_tables(field).items():
        written.append(Delivery(folder / f"{name}.csv", "tops, core and checkshots"))
        _write_csv(written[-1].path, table, notice)
    if seismic:
        written += _write_seismic(folder, field, notice, progress)
    return written


def _write_seismic(
    folder: Path, field: Field, notice: str, progress: Callable[[float, str], None]
) -> Iterator[Delivery]:
    progress(0.25, "Recording the VSPs")
    for well in field.wells:
        if well.plan.vsp:
            path = folder / f"{well.name}-vsp.sgy"
            notes = [
                notice,
                f"WELL: {well.name}",
                "Zero offset, source at sea level, depths are MD",
            ]
            segy.write(well.vsp().volume, path, notes)
            yield Delivery(path, "the VSPs", well.name, "vsp")

    clean = reflection.shoot(
        field.earth, lambda done: progress(0.3 + 0.5 * done, "Shooting the 3D")
    )
    progress(0.8, "Writing the 3D")
    recorded = reflection.with_noise(clean, field.seed)
    angles = GatherAxis("angle_deg", np.array(layout.ANGLES_DEG))
    notes = [notice, "Zero phase; an increase in impedance is a peak"]
    for name, volume in {
        "stack": Volume(field.survey, recorded.stack),
        "gathers": Volume(field.survey, recorded.gathers, gather=angles),
    }.items():
        segy.write(volume, folder / f"{name}.sgy", notes)
        yield Delivery(folder / f"{name}.sgy", f"the {name}")

    progress(0.9, "Picking horizons")
    survey = field.survey
    inline, crossline = np.meshgrid(survey.inlines, survey.crosslines, indexing="ij")
    x_m, y_m = np.round(layout.to_map(*layout.trace_positions()), 2)
    grid = {"inline": inline, "crossline": crossline, "x_m": x_m, "y_m": y_m}
    surfaces = {
        f"Top {name}": {"twt_ms": (1000 * twt_s).round(1)}
        for name, twt_s in interpretation.picked_horizons(field, recorded.stack).items()
    }
    surfaces["Fracture density"] = {"fractures": interpretation.fracture_map(field).round(2)}
    for name, values in surfaces.items():
        table = pd.DataFrame({key: column.ravel() for key, column in (grid | values).items()})
        _write_csv(folder / f"{name}.csv", table.dropna(), notice)
        yield Delivery(folder / f"{name}.csv", "horizons and maps")


def _well_tables(field: Field) -> dict[str, pd.DataFrame]:
    """One table for the whole field for each kind of well data."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for well in field.wells:
        hole, zones = well.hole, well.zones.values()
        stations_m = np.r_[np.arange(0, hole.depth_m[-1] - 1, SURVEY_STATION_M), hole.depth_m[-1]]
        path = trajectory(well.plan, stations_m)[["md_m", "inclination_deg", "azimuth_deg"]]
        shots = vsp.checkshots(hole)
        tables = {
            "tops": pd.DataFrame([{"name": zone.name, "top_m": zone.top_m} for zone in zones]),
            "paths": path.round(2),
            "checkshots": shots.assign(twt_ms=(1000 * shots.pop("twt_s")).round(1)),
            "rock-eval": well.rock_eval.drop(columns="fault"),
        }
        if well.plan.cored:
            tables["core"] = laboratory.core_plugs(hole, field.seed)
            tables["vugs"] = laboratory.vug_labels(hole)
            tables["lithology"] = laboratory.lithology_labels(hole)
        for name, table in tables.items():
            parts.setdefault(name, []).append(table.assign(well=well.name)[["well", *table]])
    return {name: pd.concat(tables) for name, tables in parts.items()}


def _write_csv(path: Path, table: pd.DataFrame, notice: str) -> None:
    text = table.rename(columns=_HEADINGS).to_csv(index=False, lineterminator="\n")
    path.write_text(f"# {notice}\n{text}", encoding="utf-8")


def _write_las(path: Path, well: DemoWell, notice: str) -> None:
    logs, header = well.logs, well.header
    tools = {name: TOOLS[name] for name in logs.columns[1:]}
    lines = [
        f"# {notice}",
        "~Version",
        "VERS. 2.0 : CWLS log ASCII standard",
        "WRAP. NO : One line for each depth",
        "~Well",
        f"STRT.m {logs['depth_m'].iloc[0]:.4f} : First depth",
        f"STOP.m {logs['depth_m'].iloc[-1]:.4f} : Last depth",
        f"STEP.m {STEP_M} : Step",
        f"NULL. {NULL} : Null value",
        f"WELL. {well.name} : Well",
        "FLD . Demo field (synthetic) : Field",
        f"XCOORD.m {header.x_m} : Wellhead easting",
        f"YCOORD.m {header.y_m} : Wellhead northing",
        "~Parameter",
        f"EKB.m {header.kb_m} : Kelly bushing above sea level",
        f"EGL.m {header.ground_m} : Ground above sea level",
        "~Curve",
        "DEPT.m : Measured depth below the kelly bushing",
        *(f"{name}.{tool.unit} : {tool.description}" for name, tool in tools.items()),
        "~Other",
        notice,
        "~ASCII",
    ]
    formats = ["%9.4f", *(f"%9.{max(tool.decimals, 2)}f" for tool in tools.values())]
    np.savetxt(path, logs.fillna(NULL).to_numpy(), formats, header="\n".join(lines), comments="")
