"""Time-depth pairs: one-way or two-way, seconds or milliseconds, and from which level."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from analysis.io.numbers import to_float
from analysis.io.sheet import Field, answer, ask
from analysis.io.wells import depths
from analysis.io.wells.columns import TIME_ROLES, Columns
from analysis.io.wells.depths import Ruler
from analysis.io.wells.hints import Hints
from analysis.io.wells.kinds import unmapped
from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import Question, UserError
from analysis.model.units import QUANTITIES, Unit, find_unit

TIME = Question("time", "Are the times one-way or two-way?", ("one-way", "two-way"))
TIME_UNIT = Question("time_unit", "Are the times in seconds or milliseconds?", ("s", "ms"))
DATUM = Question(
    "datum",
    "Are the depths measured along the hole, or vertically below the datum?",
    ("md", "tvdss"),
)
# The average velocity from the surface down, from water to a section of hard carbonate.
AVERAGE_VELOCITY_M_S = (1400.0, 5800.0)


@dataclass(frozen=True)
class Reading:
    depth_unit: Unit
    time_unit: Unit
    way: str

    def twt_s(self, times: FloatArray) -> FloatArray:
        return self.time_unit.to_internal(times) * (2 if self.way == "one-way" else 1)


def _time_column(columns: Columns) -> Field:
    column = columns.first(*TIME_ROLES)
    if column is None:
        raise unmapped("No column is recognised as time.", columns, "twt")
    return column


def settle(columns: Columns, depth_unit: Unit | None, hints: Hints, warnings: list[str]) -> Reading:
    """Whatever is not stated is taken from the velocities, if only one reading makes them real."""
    column = _time_column(columns)
    way = answer(hints.settings, TIME)
    way = way or ("two-way" if columns.has("twt") else "one-way" if columns.has("owt") else None)
    spelt = answer(hints.settings, TIME_UNIT) or column.unit or columns.sheet.facts.time_unit
    time_unit = find_unit("time", spelt)
    readings = [
        Reading(*choice)
        for choice in product(
            [depth_unit] if depth_unit else [depths.METRES, depths.FEET],
            [time_unit] if time_unit else QUANTITIES["time"],
            [way] if way else TIME.choices,
        )
    ]
    depth = np.abs((columns.first("tvdss", "tvd", "depth", "top") or column).values)
    times = np.abs(column.values)
    usable = (times > 0) & (depth > 0)
    if not usable.any():
        raise UserError("No row has both a depth and a time. Check that it is the right file.")
    ratio = np.median(depth[usable] / times[usable])
    speeds = {r: 2 * ratio * r.depth_unit.scale / float(r.twt_s(np.ones(1))[0]) for r in readings}
    low, high = AVERAGE_VELOCITY_M_S
    real = [reading for reading in readings if low <= speeds[reading] <= high]
    if len(readings) == 1:
        if not real:
            warnings.append(
                f"These times give an average velocity of {speeds[readings[0]]:.0f} m/s, "
                "which is unusual. Check their unit, and whether they are one-way."
            )
        return readings[0]
    candidates = real or readings
    if len({reading.depth_unit for reading in candidates}) > 1:
        raise depths.unknown(columns)
    if len({reading.way for reading in candidates}) > 1:
        raise ask(f"{column.name} could be one-way or two-way time.", TIME)
    if len(candidates) > 1:
        raise ask(f"{column.name} could be in seconds or milliseconds.", TIME_UNIT)
    found = candidates[0]
    warnings.append(
        f"Read as {found.way} time in {found.time_unit.symbol} against depth in "
        f"{found.depth_unit.symbol}: nothing else gives a real velocity ({speeds[found]:.0f} m/s)."
    )
    return found


def checkshot_table(
    columns: Columns, ruler: Ruler, reading: Reading, hints: Hints, warnings: list[str]
) -> pd.DataFrame:
    """With ``tvd_m`` as well, which ``tidy`` turns into depth below the datum if it can."""
    twt = _downward(reading.twt_s(_time_column(columns).values))
    md, tvdss = (
        ruler.metres("depth" if columns.has("depth") else "top"),
        _downward(ruler.metres("tvdss")),
    )
    if not columns.first("tvdss", "tvd") and _datum(columns, md, twt, hints, warnings) == "tvdss":
        md, tvdss = tvdss, _downward(md)
    return pd.DataFrame({"md_m": md, "tvdss_m": tvdss, "twt_s": twt, "tvd_m": ruler.metres("tvd")})


def _downward(values: FloatArray) -> FloatArray:
    return 0.0 - values if np.nansum(values) < 0 else values


def _datum(
    columns: Columns, depth: FloatArray, twt: FloatArray, hints: Hints, warnings: list[str]
) -> str:
    if given := answer(hints.settings, DATUM):
        return given
    name = (columns.first("depth", "top") or columns.fields[0]).name
    if columns.sheet.indexed or re.search("md|measured|kb|hole", name, re.I):
        return "md"
    first = int(np.argmin(np.where(np.isfinite(twt + depth), twt, np.inf)))
    if re.search("tvd_?ss", hints.stem, re.I):
        datum, reason = "tvdss", "the file's name says so"
    elif twt[first] < 0.005:
        datum = "md" if depth[first] > 5 else "tvdss"
        reason = f"time starts at a depth of {depth[first]:.0f} m"
    elif columns.sheet.named:
        datum, reason = "md", f"the column is called {name}"
    else:
        raise ask(
            "Its depths could be measured along the hole or vertically below the datum.", DATUM
        )
    meaning = "measured depth" if datum == "md" else "vertical depth below the datum"
    warnings.append(f"Depths were read as {meaning}, because {reason}. If not, use --set datum.")
    return datum


def tidy(
    table: pd.DataFrame, kb_m: float | None, hints: Hints, warnings: list[str]
) -> pd.DataFrame:
    """One well's pairs from the top down, each deeper and later than the last."""
    if table[["md_m", "tvdss_m"]].isna().all(axis=None):
        given = to_float(hints.settings.get("kb_m", ""))
        kb_m = kb_m if given is None else given
        table = table.assign(tvdss_m=table["tvd_m"] - (np.nan if kb_m is None else kb_m))
    depth = "md_m" if table["md_m"].count() >= table["tvdss_m"].count() else "tvdss_m"
    if table[depth].count():
        table = table.drop(columns="tvd_m")
    else:
        # The well's path places TVD below the rig floor, whatever that floor's height.
        depth = "tvd_m"
    table = table.dropna(subset=[depth, "twt_s"])
    ordered = table.groupby(depth, as_index=False).mean()[list(table)]
    rising = ordered[_longest_rise(ordered["twt_s"].to_numpy())]
    if dropped := len(ordered) - len(rising):
        warnings.append(f"Levels whose time does not increase with depth were left out: {dropped}.")
    if repeats := len(table) - len(ordered):
        warnings.append(f"Levels that repeat a depth were averaged with it: {repeats}.")
    return rising


def _longest_rise(times: FloatArray) -> BoolArray:
    """The most levels that increase, so that one wild pick costs only itself.

    >>> _longest_rise(np.array([1.0, 9.0, 2.0, 3.0])).tolist()
    [True, False, True, True]
    """
    ends: list[float] = []
    lengths = []
    for time in times.tolist():
        place = bisect_left(ends, time)
        ends[place : place + 1] = [time]
        lengths.append(place + 1)
    keep, wanted = np.zeros(len(times), bool), len(ends)
    for row in reversed(range(len(times))):
        if lengths[row] == wanted:
            keep[row], wanted = True, wanted - 1
    return keep
