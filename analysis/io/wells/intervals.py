"""Tops and labelled intervals."""

import numpy as np
import pandas as pd

from analysis.io.sheet import Field
from analysis.io.wells.columns import Columns
from analysis.io.wells.depths import Ruler
from analysis.io.wells.kinds import unmapped
from analysis.model.families import family_of


def naming_column(columns: Columns, kind: str) -> Field:
    roles = ("name", "label") if kind == "tops" else ("label", "name")
    coded = [c for c in columns.free if (family := family_of(c.name)) and family.discrete]
    words = [column for column in columns.free if column.is_text]
    others = [*coded, *words, *(columns.free if kind == "labels" else ())]
    found = columns.first(roles[0]) or next(iter(coded), None) or columns.first(roles[1])
    if found is None and not others:
        raise unmapped(f"No column names the {kind}.", columns, roles[0])
    return found or others[0]


def interval_table(columns: Columns, ruler: Ruler, kind: str) -> pd.DataFrame:
    if not columns.first("top", "depth"):
        raise unmapped(f"The {kind} need a measured depth, and none is recognised.", columns, "top")
    top = ruler.metres("top" if columns.has("top") else "depth")
    base = ruler.metres("base")
    names = [" ".join(name.split()) for name in naming_column(columns, kind).texts.tolist()]
    if kind == "labels":
        spelling = {name.casefold(): name for name in reversed(names)}
        names = [spelling[name.casefold()] for name in names]
    return pd.DataFrame(
        {
            "name" if kind == "tops" else "label": names,
            "top_m": top,
            "base_m": np.where(base > top, base, np.nan),
        }
    )


def tidy(table: pd.DataFrame, kind: str, warnings: list[str]) -> pd.DataFrame:
    """One well's intervals from the top down. A name may come twice, as across a fault."""
    table = table.drop_duplicates().sort_values("top_m", kind="stable")
    if kind == "labels" and table["base_m"].isna().any():
        following = table["top_m"].shift(-1)
        last = table["top_m"] + np.nan_to_num(table["top_m"].diff().median())
        table = table.assign(base_m=table["base_m"].fillna(following).fillna(last))
        warnings.append("Labels with no base were taken to run down to the next one.")
    return table[table.iloc[:, 0] != ""]
