"""Logs and samples: curves against depth."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.io.sheet import Field
from analysis.io.tables.headings import role_of
from analysis.io.wells.columns import DEPTH_ROLES, Columns, listed
from analysis.io.wells.curves import MOST_CLASSES, CurveReader
from analysis.io.wells.depths import Ruler
from analysis.io.wells.hints import Hints
from analysis.model.dataset import TABLE_COLUMNS, Column
from analysis.model.errors import UserError

_IDENTIFIER = re.compile(r"(.*[ _])?(id|no|nr|number|sample)\.?", re.I)


def curve_table(
    columns: Columns, ruler: Ruler, hints: Hints, samples: bool, warnings: list[str]
) -> tuple[pd.DataFrame, tuple[Column, ...]]:
    """Every row of the sheet, with ``depth_m`` and a column a curve."""
    index = next(role for role in ("depth", "top", "base", "tvd", "tvdss") if columns.has(role))
    depth = ruler.metres(index)
    if index in ("tvd", "tvdss"):
        warnings.append(
            f"It has no measured depth, so {columns.roles[index].name} stands in for it. "
            "That is right only for a vertical well measured from the same level."
        )
    if (depth < 0).any() and not (depth > 0).any():
        depth = -depth
        warnings.append("Its depths are all negative and were read as positive downward.")
    table = {"depth_m": depth}
    taken = [index, "alias"] + [
        r
        for r in ("well", "uwi")
        if not columns.sheet.indexed or (r in columns.roles and columns.roles[r].is_text)
    ]
    if samples:
        top, base = ruler.metres("top" if columns.has("top") else index), ruler.metres("base")
        base = np.where(base >= top, base, np.nan)
        if not columns.has("depth", "top"):
            table["depth_m"] = np.where(np.isfinite(base), (top + base) / 2, depth)
        table |= {"top_m": np.where(np.isfinite(base), top, np.nan), "base_m": base}
        taken += ["top", "base"]
    reader = CurveReader(hints, samples, columns.sheet.facts.neutron_matrix, warnings)
    fields = [_renamed(f) for f in columns.besides(*taken) if not (samples and _unused_depth(f))]
    words = [field for field in fields if _stays_text(field, reader)]
    curves = reader.read([field for field in fields if field not in words])
    if not samples and words:
        warnings.append(f"Columns of free text were left out: {listed([f.name for f in words])}.")
    if not curves and not (samples and words):
        raise UserError("It has depths but no curves beside them. Export it again with its curves.")
    table |= {column.name: values for column, values in curves}
    texts = {field.name: field.texts.tolist() for field in words if samples}
    return pd.DataFrame(table | texts, copy=False), tuple(column for column, _ in curves)


def _unused_depth(field: Field) -> bool:
    """An empty top or base column, as in a table whose samples are all points."""
    role = role_of(field.name)
    return role is not None and role[0] in DEPTH_ROLES and field.empty and not field.is_text


def _renamed(field: Field) -> Field:
    """Selectors use @ and commas, and the store has names of its own."""
    name = re.sub(r"\s*[@,]\s*", " ", field.name).strip() or "Curve"
    return replace(field, name=f"{name}:2" if name in (*TABLE_COLUMNS["samples"], "well") else name)


def _stays_text(field: Field, reader: CurveReader) -> bool:
    if reader.family(field):
        return False
    if reader.samples:
        return field.is_text or _IDENTIFIER.fullmatch(field.name) is not None
    return field.is_text and len(set(field.texts.tolist())) > MOST_CLASSES


def in_depth_order(table: pd.DataFrame, samples: bool, warnings: list[str]) -> pd.DataFrame:
    """One well's rows from the top down."""
    steps = np.diff(table["depth_m"].to_numpy())
    if (steps > 0).all():
        return table
    if (steps <= 0).all() and steps.any():
        table = table.iloc[::-1]
    elif (steps < 0).any():
        table = table.sort_values("depth_m", kind="stable")
        if not samples:
            warnings.append("Its depths were out of order and have been sorted.")
    if not samples and (repeats := int(table["depth_m"].duplicated().sum())):
        warnings.append(f"Rows that repeat an earlier depth: {repeats}. All were kept.")
    return table


def check_extent(columns: Columns, warnings: list[str]) -> None:
    """A log that ends short of its header's STOP may have been cut off in a transfer."""
    facts, index = columns.sheet.facts, columns.fields[0].values
    if facts.start is None or facts.stop is None or not np.isfinite(index).any():
        return
    stated, found = abs(facts.stop - facts.start), float(np.nanmax(index) - np.nanmin(index))
    if stated - found > 2 * found / max(len(index) - 1, 1) + 1e-3:
        warnings.append(
            f"The header runs from {facts.start:g} to {facts.stop:g} but the data from "
            f"{index[0]:g} to {index[-1]:g}. The file may be cut short."
        )
