"""Telling from its columns what a table holds, and naming the columns of one with no header."""

import re
from dataclasses import replace

import numpy as np

from analysis.io.sheet import TEXT, Field, Sheet
from analysis.io.wells.columns import DEPTH_ROLES, TIME_ROLES, Columns, listed
from analysis.io.wells.hints import Hints
from analysis.model.arrays import FloatArray
from analysis.model.errors import Question, UserError
from analysis.model.families import FAMILIES, family_of

HEADS = "wells"
MAP_COLUMNS = Question("column", "What does each column hold?")
LAB_FAMILIES = {"TOC", "S1", "S2", "S3", "TMAX", "HI", "OI", "PI", "RO", "CPOR", "CPERM", "CGD"}
# Either a log analysis or a core laboratory can give these.
_SHARED_FAMILIES = {"PHIT", "PHIE", "PERM", "SW", "VSH", "LITH"}
# The widest step, in the file's unit, at which evenly spaced rows are surely a log.
LOG_STEP = 1.0


def unmapped(problem: str, columns: Columns, role: str) -> UserError:
    names = [column.name for column in columns.fields]
    return UserError(
        f"{problem} Its columns are: {listed(names, 12)}. "
        f'Name one with --set "column.NAME={role}".',
        MAP_COLUMNS,
    )


def detect(columns: Columns, hints: Hints) -> str:
    depth = columns.first(*DEPTH_ROLES)
    if depth is None:
        if columns.first("well", "uwi", "name") and (columns.has("x", "y") or columns.has("kb")):
            return HEADS
        raise unmapped("No column is recognised as depth.", columns, "depth")
    families = {family for column in columns.fields if (family := _family(column, hints))}
    measured = families - {"LITH", "VP"}
    name = columns.first("name")
    if not measured:
        well = columns.first("well", "uwi")
        once_each = well and len(set(well.texts.tolist())) == len(well.texts)
        if once_each and not name and columns.has("x", "y"):
            return HEADS
        if name and (name.is_text or not columns.free):
            return "tops"
        if columns.first(*TIME_ROLES) and "LITH" not in families:
            return "checkshots"
        offsets = columns.has("x", "y") or columns.has("east", "north")
        if columns.has("inclination") or (offsets and columns.first("tvd", "tvdss")):
            return "path"
        if kind := _named_intervals(columns, depth):
            return kind
    step = _even_step(depth.values)
    if columns.has("base"):
        return "samples"
    if families - LAB_FAMILIES - _SHARED_FAMILIES:
        sampled = families & LAB_FAMILIES and not (step and step <= LOG_STEP)
        return "samples" if sampled else "logs"
    words = " ".join([hints.stem, *(column.name for column in columns.fields)])
    from_lab = families & LAB_FAMILIES or re.search("core|plug|sample|lab(?!el)", words, re.I)
    return "logs" if step and step <= LOG_STEP and not from_lab else "samples"


def _family(column: Field, hints: Hints) -> str | None:
    chosen = hints.about("column", column.name)
    family = FAMILIES.get(chosen.upper()) if chosen else family_of(column.name)
    return family.name if family and (family.discrete or not column.is_text) else None


def _named_intervals(columns: Columns, depth: Field) -> str | None:
    """Depths with words beside them: names that repeat are classes, and the rest are tops."""
    words = [column for column in columns.free if column.is_text]
    numbers = [
        c for c in columns.free if not c.is_text and not re.search("thick|bed", c.name, re.I)
    ]
    coded = [c for c in numbers if (family := family_of(c.name)) and family.discrete]
    if columns.has("label") or coded:
        dense = (_even_step(depth.values) or np.inf) <= LOG_STEP and not columns.has("base")
        return "logs" if dense else "labels"
    if not words or (numbers and len(words) + len(numbers) > 2):
        return None
    texts = [text.casefold() for text in words[0].texts.tolist()]
    wells = well.texts.tolist() if (well := columns.first("well", "uwi")) else [""] * len(texts)
    if np.mean([len(text) for text in texts]) > 40:
        return "samples"  # Descriptions.
    repeats = len(set(zip(wells, texts, strict=True))) <= 0.6 * len(texts)
    return "labels" if repeats else None if numbers else "tops"


def _even_step(depth: FloatArray) -> float | None:
    steps = np.abs(np.diff(depth[np.isfinite(depth)]))
    if not steps.size:
        return None
    step = float(np.median(steps))
    return step if np.mean(np.abs(steps - step) <= 0.02 * step) >= 0.9 else None


def tops_as_rows(columns: Columns, kind: str | None, stem: str) -> Sheet | None:
    """A table of tops with a row for each well and a column for each top, turned on end."""
    well = columns.first("well", "uwi")
    tops = [column for column in columns.free if not column.is_text and not column.empty]
    said = kind == "tops" or (kind is None and re.search("top|pick|marker", stem, re.I))
    if not (well and tops and said) or columns.first(*DEPTH_ROLES):
        return None
    depth = np.concatenate([top.values for top in tops])
    picked = np.isfinite(depth)
    names = np.repeat(np.array([top.name for top in tops], TEXT), len(well.texts))
    fields = [
        Field("Well", cells=np.tile(well.texts, len(tops))[picked]),
        Field("Formation", cells=names[picked]),
        Field("Top", tops[0].unit, numbers=depth[picked]),
    ]
    return replace(columns.sheet, fields=fields)


def name_by_position(columns: Columns, kind: str | None, warnings: list[str]) -> None:
    """Give roles to the columns of a table with no header, where their values leave one reading."""
    if columns.first(*DEPTH_ROLES):
        return
    words = [column for column in columns.fields if column.is_text]
    numbers = [column for column in columns.fields if not column.is_text and not column.empty]
    if len(words) == 2 and not all(re.search(r"\d", cell) for cell in words[0].texts.tolist()):
        # A well's name has a number in it, so these are the two halves of a top's name.
        words = [replace(words[0], cells=words[0].texts + " " + words[1].texts)]
    roles = _numeric_roles([column.values for column in numbers], bool(words), kind)
    if not roles or len(words) > 2:
        raise unmapped(
            "The table has no header, and its values do not show what it holds.", columns, "depth"
        )
    columns.roles |= dict(zip(roles, numbers, strict=True))
    if words:
        repeats = (
            len(set(words[-1].texts.tolist())) <= 0.6 * len(words[-1].texts) and len(words) == 1
        )
        last = "label" if kind == "labels" or (repeats and kind != "tops") else "name"
        columns.roles |= dict(zip(("well", last)[-len(words) :], words, strict=True))
    names = [column.name for column in columns.fields]
    order = sorted(columns.roles, key=lambda role: names.index(columns.roles[role].name))
    warnings.append(f"The table has no header. Its columns were read as: {', '.join(order)}.")


def _numeric_roles(values: list[FloatArray], worded: bool, kind: str | None) -> tuple[str, ...]:
    def rises(column: FloatArray) -> bool:
        return bool(column[-1] > column[0] and np.mean(np.diff(column) >= 0) >= 0.8)

    def within(column: FloatArray, most: float) -> bool:
        return bool(np.nanmin(column) >= 0 and np.nanmax(column) <= most)

    if worded and len(values) == 1:
        return ("top",)
    if worded:
        return ("top", "base") if len(values) == 2 and not (values[1] < values[0]).any() else ()
    if len(values) == 2 and (kind == "checkshots" or all(map(rises, values))):
        return ("depth", "time")
    if len(values) == 3 and rises(values[0]) and within(values[1], 180) and within(values[2], 360):
        starts_upright = values[1][0] < 5 and np.nanmax(np.abs(np.diff(values[1]))) < 30
        return ("depth", "inclination", "azimuth") if starts_upright or kind == "path" else ()
    if len(values) == 4 and rises(values[3]):  # An OpendTect track.
        moved = np.linalg.norm(np.diff(values[:3]), axis=0)
        if np.allclose(moved, np.diff(values[3]), rtol=0.05, atol=0.5) or kind == "path":
            return ("x", "y", "tvdss", "depth")
    return ()
