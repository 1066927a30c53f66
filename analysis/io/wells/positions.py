"""Where a well is: its head, from a header or a table of wells, and its path."""

import numpy as np
import pandas as pd

from analysis.io.wells.columns import Columns
from analysis.io.wells.depths import METRES, Ruler
from analysis.io.wells.kinds import unmapped
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.model.units import Unit, find_unit
from analysis.model.well import WellHeader

# Coordinates smaller than this are degrees, offsets from the well head, or blanked out.
LEAST_MAP_COORDINATE = 1000.0


def path_table(columns: Columns, ruler: Ruler) -> pd.DataFrame:
    """With ``x``, ``y`` and ``tvdss`` as well, which ``tidy_path`` makes relative to the head."""
    angles = columns.has("inclination", "azimuth")
    if not columns.has("depth") or not (angles or columns.first("tvd", "tvdss")):
        problem = "A well path needs measured depth, with inclination and azimuth or with TVD."
        raise unmapped(problem, columns, "inclination")
    return pd.DataFrame(
        {
            "md_m": ruler.metres("depth"),
            "inclination_deg": _degrees(columns, "inclination"),
            "azimuth_deg": _degrees(columns, "azimuth") % 360,
            "tvd_m": ruler.metres("tvd"),
            "east_m": ruler.metres("east"),
            "north_m": ruler.metres("north"),
            "x": ruler.metres("x", ruler.unit if not angles else METRES),
            "y": ruler.metres("y", ruler.unit if not angles else METRES),
            "tvdss": ruler.metres("tvdss"),
        }
    )


def _degrees(columns: Columns, role: str) -> FloatArray:
    column = columns.first(role)
    if column is None:
        return np.full(len(columns.fields[0].values), np.nan)
    unit = find_unit("angle", column.unit)
    return unit.to_internal(column.values) if unit else column.values


def tidy_path(table: pd.DataFrame, header: WellHeader) -> tuple[pd.DataFrame, WellHeader]:
    """One well's stations from the top down, and what they tell of its head."""
    table = table.sort_values("md_m", kind="stable").drop_duplicates("md_m")
    if (wild := table[(table["inclination_deg"] < 0) | (table["inclination_deg"] > 180)]).size:
        raise UserError(
            f"One of its inclinations is {wild['inclination_deg'].iloc[0]:g}°. "
            "Check that inclination and azimuth are not swapped."
        )
    first = table.iloc[0]
    tvdss = table["tvdss"] * (-1 if table["tvdss"].iloc[-1] < first["tvdss"] else 1)
    kb = float(np.nan_to_num(first["tvd_m"], nan=first["md_m"]) - tvdss.iloc[0])
    filled = {"tvd_m": table["tvd_m"].fillna(tvdss + kb)}
    for offset, axis in (("east_m", "x"), ("north_m", "y")):
        if table[offset].isna().all() and table[axis].abs().max() > 0:
            filled[offset] = table[axis] - first[axis]
    x = first["x"] - np.nan_to_num(first["east_m"])
    y = first["y"] - np.nan_to_num(first["north_m"])
    return table.assign(**filled).drop(columns=["x", "y", "tvdss"]), placed(header, x, y, kb)


def placed(
    header: WellHeader,
    x_m: float | None,
    y_m: float | None,
    kb_m: float | None = None,
    ground_m: float | None = None,
) -> WellHeader:
    """The header with whatever it lacks of these."""
    if (
        x_m is None
        or y_m is None
        or not np.isfinite(x_m + y_m)
        or max(abs(x_m), abs(y_m)) < LEAST_MAP_COORDINATE
    ):
        x_m = y_m = None
    given = {"x_m": x_m, "y_m": y_m, "kb_m": kb_m, "ground_m": ground_m}
    gained = {
        key: round(float(value), 4)
        for key, value in given.items()
        if value is not None and np.isfinite(value) and getattr(header, key) is None
    }
    return header.model_copy(update=gained)


def from_facts(header: WellHeader, ruler: Ruler) -> WellHeader:
    facts = ruler.columns.sheet.facts
    x, y = ruler.length(facts.x, METRES), ruler.length(facts.y, METRES)
    return placed(header, x, y, ruler.length(facts.kb), ruler.length(facts.ground))


def from_rows(header: WellHeader, ruler: Ruler, rows: IntArray) -> WellHeader:
    """From the first of these rows that has each figure."""

    def first(role: str, default: Unit | None = None) -> float | None:
        if not ruler.columns.has(role):
            return None
        values = ruler.metres(role, default)[rows]
        return next(iter(values[np.isfinite(values)]), None)

    ground, water = first("ground"), first("water_depth")
    ground = -water if water and ground is None else ground
    return placed(header, first("x", METRES), first("y", METRES), first("kb"), ground)
