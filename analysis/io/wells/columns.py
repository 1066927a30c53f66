"""The columns of a sheet by the part that each plays, with null values taken out."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.io.nulls import without_nulls
from analysis.io.numbers import to_float
from analysis.io.sheet import Field, Sheet
from analysis.io.tables.headings import ROLES, role_of
from analysis.io.wells.hints import Hints
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES, family_of
from analysis.model.units import find_unit

IGNORE, CURVE = "ignore", "curve"
DEPTH_ROLES = ("depth", "top", "base", "tvd", "tvdss")
TIME_ROLES = ("twt", "owt", "time")
_TEXT_ROLES = ("well", "uwi", "alias", "name", "label")


@dataclass
class Columns:
    sheet: Sheet
    fields: list[Field]
    roles: dict[str, Field] = field(default_factory=dict)

    def first(self, *roles: str) -> Field | None:
        return next((self.roles[role] for role in roles if role in self.roles), None)

    def has(self, *roles: str) -> bool:
        return all(role in self.roles for role in roles)

    def besides(self, *roles: str) -> list[Field]:
        taken = [self.roles.get(role) for role in roles]
        return [column for column in self.fields if column not in taken]

    @property
    def free(self) -> list[Field]:
        return self.besides(*self.roles)


def assign(sheet: Sheet, hints: Hints, warnings: list[str]) -> Columns:
    """Each role goes to the column that the user names, else to the best heading for it."""
    chosen = {f.name: _choice(hints, f.name) for f in sheet.fields}
    kept = [f for f in sheet.fields if chosen[f.name] != IGNORE]
    claims = {f.name: _claim(f, chosen[f.name]) for f in kept}
    if sheet.indexed and kept and chosen[kept[0].name] is None:
        claims[kept[0].name] = _index_claim(kept[0], claims[kept[0].name], sheet)
    depths = {name for name, claim in claims.items() if claim and claim[0] in DEPTH_ROLES}
    fields = _without_nulls(kept, depths, _declared_null(sheet, hints), hints, warnings)
    columns = Columns(sheet, fields)
    claimed = [(claim, f) for f in fields if (claim := claims[f.name])]
    for (role, _), column in sorted(claimed, key=lambda pair: pair[0][1]):
        if not column.empty or (role in _TEXT_ROLES and (column.texts != "").any()):
            columns.roles.setdefault(role, column)
    return columns


def _choice(hints: Hints, name: str) -> str | None:
    choice = hints.about("column", name)
    if choice is None or choice.upper() in FAMILIES:
        return choice and CURVE
    if choice.lower() not in (*ROLES, IGNORE, CURVE):
        raise UserError(
            f"The column {name} cannot be read as {choice}. Give a curve family such as GR, "
            f"or one of: {', '.join((*ROLES, CURVE, IGNORE))}."
        )
    return choice.lower()


def _claim(column: Field, choice: str | None) -> tuple[str, int] | None:
    if choice:
        return None if choice == CURVE else (choice, -2)
    claim = role_of(column.name)
    if column.is_text:
        family = family_of(column.name)
        if family and family.discrete:
            return "label", 1
        if claim and claim[0] == "top":
            return "name", 3
        return claim if claim and claim[0] in _TEXT_ROLES else None
    if claim and claim[0] == "uwi" and np.nanmax(column.values, initial=0) < 1e6:
        return None  # API gravity, or a gamma ray.
    if claim and claim[0] == "name":
        return claim[0], 9
    if claim and claim[0] == "time":
        way = re.search(r"\b(two|one)[- ]?way|\b(t|o)wt\b", column.description, re.I)
        return ({"t": "twt", "o": "owt"}[way[0][0].lower()], 1) if way else claim
    if (
        claim
        and claim[0] == "tvd"
        and re.search(r"\b(msl|sub-?sea|sea level|srd)\b", column.description, re.I)
    ):
        return "tvdss", 1
    return claim


def _index_claim(
    index: Field, claim: tuple[str, int] | None, sheet: Sheet
) -> tuple[str, int] | None:
    """The first curve of a log file is its depth, whatever it is called, unless it is a time."""
    unit = index.unit or sheet.facts.depth_unit
    if index.is_text or (claim and claim[0] in ("tvd", "tvdss")):
        return claim
    if not find_unit("length", unit) and (
        find_unit("time", unit) or (claim and claim[0] in TIME_ROLES)
    ):
        return claim if claim and claim[0] in TIME_ROLES else ("time", -1)
    return "depth", -1 if find_unit("length", unit) or claim else 9


def _declared_null(sheet: Sheet, hints: Hints) -> float | None:
    if "null" not in hints.settings:
        return sheet.facts.null
    null = to_float(hints.settings["null"])
    if null is None:
        raise UserError(f"null cannot be {hints.settings['null']}. Give a number, such as -999.25.")
    return null


def _without_nulls(
    fields: list[Field], depths: set[str], null: float | None, hints: Hints, warnings: list[str]
) -> list[Field]:
    cleaned = []
    found: dict[float, list[str]] = {}
    for column in fields:
        if column.numbers is not None:
            numbers, undeclared = without_nulls(column.numbers, null, column.name in depths)
            column = replace(column, numbers=numbers)
            for value in undeclared:
                found.setdefault(value, []).append(column.name)
        cleaned.append(replace(column, unit=hints.about("unit", column.name) or column.unit))
    for value, names in found.items():
        said = "" if null is None else f", although the null value is given as {null:g}"
        warnings.append(f"{value:g} was read as missing in {listed(names)}{said}.")
    return cleaned


def listed(names: list[str], most: int = 6) -> str:
    """
    >>> listed(["GR", "DT", "SP"], most=2)
    'GR, DT and 1 more'
    """
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
