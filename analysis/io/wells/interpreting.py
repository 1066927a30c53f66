"""A sheet to drafts, one for each well in it."""

from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np
import pandas as pd

from analysis.io.sheet import Sheet, ask
from analysis.io.wells import checkshots, depths, intervals, kinds, measurements, positions
from analysis.io.wells.columns import DEPTH_ROLES, TIME_ROLES, Columns, assign
from analysis.io.wells.depths import Ruler
from analysis.io.wells.hints import Hints
from analysis.io.wells.naming import Group, split_by_well
from analysis.model.dataset import Column, Draft, Kind
from analysis.model.errors import UserError
from analysis.model.units import Unit, find_unit
from analysis.model.well import WellHeader

# A calibrated log gives a time at every sample; a level this often carries all of it.
LEVEL_SPACING_M = 1.0


@dataclass
class Contents:
    """What a file holds. A table of wells gives ``heads`` and no data sets."""

    drafts: list[Draft] = field(default_factory=list)
    heads: list[WellHeader] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*(w for d in self.drafts for w in d.warnings), *self.notes]))


def understand(sheet: Sheet, hints: Hints, warnings: list[str]) -> tuple[Columns, str]:
    """The part that each column plays, and the kind of the table."""
    columns = assign(sheet, hints, warnings)
    kind = hints.kind or sheet.kind
    if turned := kinds.tops_as_rows(columns, kind, hints.stem):
        return assign(turned, hints, warnings), "tops"
    if not sheet.named:
        kinds.name_by_position(columns, kind, warnings)
    if sheet.indexed and not columns.first(*DEPTH_ROLES):
        raise UserError(
            f"It is recorded against {sheet.fields[0].name}, which is not a depth, and has no "
            "depth curve. Export it against depth."
        )
    kind = kind or kinds.detect(columns, hints)
    if kind != kinds.HEADS and not columns.first(*DEPTH_ROLES):
        raise kinds.unmapped("No column is recognised as depth.", columns, "depth")
    return columns, kind


def interpret(sheet: Sheet, hints: Hints) -> Contents:
    warnings = list(sheet.warnings)
    columns, kind = understand(sheet, hints, warnings)
    if kind == kinds.HEADS:
        return _heads(columns, hints, warnings)
    groups = split_by_well(columns, hints, kind, warnings)
    drafts = _drafts(columns, cast(Kind, kind), groups, hints, warnings)
    if kind == "logs" and columns.first("twt", "owt"):
        drafts += _checkshots_in_logs(columns, groups, hints, drafts[0])
    return Contents(drafts)


def _drafts(
    columns: Columns, kind: Kind, groups: list[Group], hints: Hints, warnings: list[str]
) -> list[Draft]:
    unit = depths.stated_unit(columns, hints, warnings)
    if unit is None and (inferred := depths.inferred_unit(columns, groups, hints)):
        unit = inferred[0]
        warnings.append(depths.assumed(*inferred))
    table, curves, ruler = _table(columns, kind, unit, hints, warnings)
    meta: dict[str, Any] = {"depth_unit": ruler.unit.symbol}
    if kind == "labels":
        meta["column"] = intervals.naming_column(columns, kind).name
    usable = (
        table.filter(["depth_m", "top_m", "md_m", "tvdss_m", "tvd_m"])
        .notna()
        .any(axis=1)
        .to_numpy()
    )
    if not usable.all():
        warnings.append(f"Rows with no depth were left out: {int((~usable).sum())}.")
    drafts = []
    for header, rows in groups:
        rows = rows[usable[rows]]
        if not rows.size:
            continue
        own = list(warnings)
        header = positions.from_facts(header, ruler) if len(groups) == 1 else header
        if kind in ("logs", "samples"):
            header = positions.from_rows(
                header, ruler, rows[np.argsort(table["depth_m"].to_numpy()[rows])]
            )
        part = table if len(rows) == len(table) else table.iloc[rows]
        part, header = _tidy(part, kind, header, hints, own)
        if len(part):
            name = hints.name or hints.stem
            drafts.append(
                Draft(kind, name, part.reset_index(drop=True), header, curves, meta, tuple(own))
            )
    if not drafts:
        raise UserError("None of its rows is complete. Check that it is the right file.")
    return drafts


def _table(
    columns: Columns, kind: Kind, unit: Unit | None, hints: Hints, warnings: list[str]
) -> tuple[pd.DataFrame, tuple[Column, ...], Ruler]:
    if kind == "checkshots":
        reading = checkshots.settle(columns, unit, hints, warnings)
        ruler = Ruler(columns, reading.depth_unit)
        return checkshots.checkshot_table(columns, ruler, reading, hints, warnings), (), ruler
    if unit is None:
        raise depths.unknown(columns)
    ruler = Ruler(columns, unit)
    if kind == "path":
        return positions.path_table(columns, ruler), (), ruler
    if kind in ("tops", "labels"):
        return intervals.interval_table(columns, ruler, kind), (), ruler
    if columns.sheet.indexed and (depth := columns.first(*DEPTH_ROLES)):
        measurements.check_extent(columns, warnings)
        if depth is not columns.fields[0]:
            warnings.append(
                f"It is recorded against {columns.fields[0].name}; depths come from {depth.name}."
            )
    return *measurements.curve_table(columns, ruler, hints, kind == "samples", warnings), ruler


def _tidy(
    table: pd.DataFrame, kind: Kind, header: WellHeader, hints: Hints, warnings: list[str]
) -> tuple[pd.DataFrame, WellHeader]:
    if kind == "path":
        return (
            positions.tidy_path(table.dropna(subset="md_m"), header)
            if table["md_m"].count()
            else (table[:0], header)
        )
    if kind == "checkshots":
        heights = (table["tvd_m"] - table["tvdss_m"]).dropna()
        if header.kb_m is None and len(heights) and heights.max() - heights.min() < 1:
            header = header.model_copy(update={"kb_m": round(float(heights.median()), 2)})
        known = hints.find(header)
        kb_m = known.header.kb_m if known and header.kb_m is None else header.kb_m
        return checkshots.tidy(table, kb_m, hints, warnings), header
    if kind in ("tops", "labels"):
        return intervals.tidy(table, kind, warnings), header
    return measurements.in_depth_order(
        table.dropna(subset="depth_m"), kind == "samples", warnings
    ), header


def _checkshots_in_logs(
    columns: Columns, groups: list[Group], hints: Hints, logs: Draft
) -> list[Draft]:
    """A log with a travel-time curve is a time-depth relation too."""
    settings = {**hints.settings, "depth_unit": logs.meta["depth_unit"]}
    try:
        drafts = _drafts(
            columns, "checkshots", groups, replace(hints, settings=settings, overrule=True), []
        )
    except UserError:
        return []
    time = columns.first(*TIME_ROLES) or columns.fields[0]
    note = f"Its {time.name} curve was also imported as checkshots."
    thinned = []
    for draft in drafts:
        table = cast(pd.DataFrame, draft.data)
        keep = ~(table["md_m"].fillna(table["tvdss_m"]) // LEVEL_SPACING_M).duplicated()
        keep.iloc[-1] = True
        header = draft.well and positions.placed(draft.well, None, None, _kb(table))
        thinned.append(
            replace(draft, data=table[keep].reset_index(drop=True), well=header, warnings=(note,))
        )
    return thinned


def _kb(checkshots: pd.DataFrame) -> float | None:
    """Near the surface a hole is vertical, so the two depths differ by the rig's height."""
    first = checkshots.iloc[0]
    return float(first["md_m"] - first["tvdss_m"]) if first["tvdss_m"] < 100 else None


def _heads(columns: Columns, hints: Hints, warnings: list[str]) -> Contents:
    if not columns.first("well", "uwi"):
        if not columns.has("name"):
            raise kinds.unmapped("No column names the wells.", columns, "well")
        columns.roles["well"] = columns.roles.pop("name")
    groups = split_by_well(columns, hints, kinds.HEADS, warnings)
    unit = depths.stated_unit(columns, hints, warnings)
    height = columns.first("kb", "ground", "water_depth")
    spellings = [c.unit for c in (height, columns.first("x")) if c]
    unit = unit or next(
        filter(None, (find_unit("length", spelling) for spelling in spellings)), None
    )
    if unit is None and height:
        theirs = {well.depth_unit for header, _ in groups if (well := hints.find(header))} - {""}
        unit = find_unit("length", theirs.pop()) if len(theirs) == 1 else None
        if unit is None:
            raise ask(
                f"{height.name} has no unit, and could be in metres or feet.", depths.DEPTH_UNIT
            )
        warnings.append(depths.assumed(unit, "the logs of these wells are"))
    ruler = Ruler(columns, unit or depths.METRES)
    heads = [positions.from_rows(header, ruler, rows) for header, rows in groups]
    if columns.has("x", "y") and all(head.x_m is None for head in heads):
        warnings.append(
            "Its coordinates look like degrees and were left out. Give map coordinates."
        )
    return Contents(heads=heads, notes=warnings)
