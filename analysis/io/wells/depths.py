"""The unit of a table's depths: stated, answered, shown by strong evidence, or asked for."""

import re

import numpy as np

from analysis.io.sheet import Field, Length, ask
from analysis.io.wells.columns import DEPTH_ROLES, Columns
from analysis.io.wells.hints import Hints, KnownWell
from analysis.io.wells.naming import Group
from analysis.model.arrays import FloatArray
from analysis.model.errors import Question, UserError
from analysis.model.units import QUANTITIES, Unit, find_unit

DEPTH_UNIT = Question("depth_unit", "Are the depths in metres or feet?", ("m", "ft"))
_UNIT_COLUMN = re.compile(r"(depth|md)[\W_]*(units?|uom)$|^(units?|uom)$", re.I)
METRES, FEET = QUANTITIES["length"][:2]
DEEPEST_WELL_M = 12_500.0
# Half a foot and its kin in metres, and decimal steps that logs in feet do not use.
METRIC_STEPS = (0.1524, 0.0762, 0.3048, 0.0254, 0.0508, 0.15, 0.152)
# Picks and samples may lie a little below the last logged depth.
BELOW_LOGS = 1.1


def stated_unit(columns: Columns, hints: Hints, warnings: list[str]) -> Unit | None:
    """What the user or the file says, if either does."""
    depth = columns.first(*DEPTH_ROLES)
    facts = columns.sheet.facts
    spellings = [columns.roles[role].unit for role in DEPTH_ROLES if role in columns.roles]
    spellings += [_unit_in(column) for column in columns.fields if _UNIT_COLUMN.search(column.name)]
    stated = next(
        filter(None, (find_unit("length", s) for s in [*spellings, facts.depth_unit])), None
    )
    if given := hints.settings.get(DEPTH_UNIT.key):
        chosen = find_unit("length", given)
        if chosen is None:
            raise ask(f"depth_unit cannot be {given}.", DEPTH_UNIT)
        if stated and stated != chosen and depth and not _contradicted(depth, columns, stated):
            used = chosen if hints.overrule else stated
            warnings.append(
                f"The file gives depths in {stated.symbol} and depth_unit says "
                f"{chosen.symbol}. They were read in {used.symbol}."
            )
            return used
        return chosen
    if depth and stated and (other := _contradicted(depth, columns, stated)):
        raise ask(
            f"The header gives STRT in {other.symbol} but {depth.name} in {stated.symbol}.",
            DEPTH_UNIT,
        )
    if (
        depth
        and stated
        and stated in (METRES, FEET)
        and (shown := _shown_by(depth))
        and shown[0] != stated
    ):
        warnings.append(
            f"Depths were read in {stated.symbol} as the file says, but {shown[1]}. "
            f"If they are in {shown[0].symbol}, use --set depth_unit={shown[0].symbol}."
        )
    return stated


def _unit_in(column: Field) -> str:
    """The unit in a column that gives one for each row."""
    units = {find_unit("length", cell) for cell in set(column.texts.tolist()) - {""}} - {None}
    if len(units) > 1:
        raise UserError(f"{column.name} mixes depth units. Split the table, a file for each unit.")
    return next((unit.symbol for unit in units if unit), "")


def _shown_by(column: Field) -> tuple[Unit, str] | None:
    """A unit that the numbers alone give away, with the evidence."""
    depth = np.abs(column.values[np.isfinite(column.values)])
    if DEEPEST_WELL_M < depth.max() < DEEPEST_WELL_M / FEET.scale:
        return FEET, "no well is that deep in metres"
    step = np.median(np.abs(np.diff(depth))) if depth.size > 2 else 0.0
    if np.isclose(step, METRIC_STEPS, atol=2e-4).any():
        return METRES, f"a step of {step:.4g} is a metric one"
    return None


def _contradicted(depth: Field, columns: Columns, stated: Unit) -> Unit | None:
    """The header's unit, if it puts the same number in another unit than the depth curve does."""
    facts = columns.sheet.facts
    other = find_unit("length", facts.depth_unit)
    same = facts.start is not None and abs(facts.start - depth.values[0]) < 1
    return other if other and other != stated and same and depth is columns.fields[0] else None


def inferred_unit(columns: Columns, groups: list[Group], hints: Hints) -> tuple[Unit, str] | None:
    """A unit with the evidence for it."""
    column = columns.first(*DEPTH_ROLES)
    if column is None:
        return None
    if shown := _shown_by(column):
        return shown
    depth = np.abs(column.values)
    logged = [(well, rows) for h, rows in groups if (well := hints.find(h)) and well.base_m]
    votes = [vote for well, rows in logged if (vote := _vote(depth[rows], well))]
    if len(set(votes)) == 1 and len(votes) >= len(logged) / 2:
        return votes[0], "that fits the logs already in the project"
    if all(re.match(r"NO[ _]\d+/\d+-", header.name) for header, _ in groups):
        return METRES, "these are Norwegian wells"
    return None


def _vote(depth: FloatArray, well: KnownWell) -> Unit | None:
    """The unit that the well's logs came in, provided that it puts these depths among them."""
    depth = depth[np.isfinite(depth)]
    if well.top_m is None or well.base_m is None or not depth.size:
        return None
    fitting = [
        unit
        for unit in (METRES, FEET)
        if np.median(depth) * unit.scale <= well.base_m * BELOW_LOGS
        and depth.max() * unit.scale >= well.top_m / BELOW_LOGS
    ]
    if len(fitting) == 1 and not well.depth_unit:
        return fitting[0]
    return next((unit for unit in fitting if unit.symbol == well.depth_unit), None)


def assumed(unit: Unit, reason: str) -> str:
    return (
        f"Depths have no unit and were read in {unit.symbol}, because {reason}. "
        "If that is wrong, use --set depth_unit."
    )


def unknown(columns: Columns) -> UserError:
    column = columns.first(*DEPTH_ROLES) or columns.fields[0]
    span = f"{np.nanmin(column.values):g} to {np.nanmax(column.values):g}"
    said = f"has the unknown unit {column.unit}" if column.unit else "has no unit"
    return ask(f"{column.name} ({span}) {said}, and could be in metres or feet.", DEPTH_UNIT)


class Ruler:
    """Converts a table's lengths to metres. A column in a unit of its own keeps that unit."""

    def __init__(self, columns: Columns, unit: Unit) -> None:
        self.columns, self.unit = columns, unit
        main = columns.first(*DEPTH_ROLES)
        self.main_unit = find_unit("length", main.unit) if main else None

    def metres(self, role: str, default: Unit | None = None) -> FloatArray:
        """All NaN if no column has the role."""
        column = self.columns.first(role)
        if column is None:
            return np.full(len(self.columns.fields[0].values), np.nan)
        own = find_unit("length", column.unit)
        if default is None and own == self.main_unit:
            own = None
        return (own or default or self.unit).to_internal(column.values)

    def length(self, length: Length | None, default: Unit | None = None) -> float | None:
        if length is None:
            return None
        return length.value * (find_unit("length", length.unit) or default or self.unit).scale
