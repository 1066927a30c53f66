"""Which well each row belongs to, when files spell its name differently or leave it out."""

import re

import numpy as np
import pandas as pd

from analysis.io import limits
from analysis.io.sheet import Facts
from analysis.io.wells.columns import Columns
from analysis.io.wells.hints import Hints
from analysis.model.arrays import IntArray
from analysis.model.errors import Question, UserError
from analysis.model.well import WellHeader, well_key

Group = tuple[WellHeader, IntArray]
_SIDETRACK = re.compile(r"([A-Z]{1,2}|BY|SIDETRACK)(-\d{1,2})?(-|$)")
_DESCRIBING_WORDS = re.compile(
    r"(?<![a-z])(logs?|tops?|markers?|picks?|formations?|strat\w*|cores?|plugs?|samples?|toc"
    r"|rock[ _-]?eval|geochem\w*|labell?(s|ed)|facies|lith(ology)?|intervals?|check[ _-]?shots?"
    r"|td|dt|tvdss|twt|md|dev(iation)?|survey|(well)?path|track|trajectory|data|final"
    r"|comp(osite)?|merged|well|export|z?o?vsp)(?![a-z])",
    re.I,
)


def split_by_well(columns: Columns, hints: Hints, kind: str, warnings: list[str]) -> list[Group]:
    """Each well of a table with the numbers of its rows."""
    rows = np.arange(len(columns.fields[0].values))
    column = columns.first("well", "uwi")
    if column is None or (columns.sheet.indexed and column.numbers is not None):
        return [(only_well(columns.sheet.facts, hints, kind, warnings), rows)]
    # A name written once stands for the rows below it.
    names = pd.Series(column.texts.tolist()).replace("", None).ffill()
    if blank := int((column.texts == "").sum()):
        warnings.append(f"Rows with no well went to the well named above them: {blank}.")
    if names.isna().any():
        raise UserError(f"The first row has nothing under {column.name}. Give every row its well.")
    names = names.str.replace(r"^(\d+)\.0+$", r"\1", regex=True)
    keys = names.map({name: well_key(name) or name for name in names.unique()})
    positions = keys.groupby(keys, sort=False).indices
    limits.require_within(len(positions), limits.WELLS, "wells")
    groups = [(_row_header(columns, names.iloc[at[0]], at[0]), at) for at in positions.values()]
    if len(groups) == 1:
        header = groups[0][0]
        return [(only_well(Facts(header.name, header.uwi), hints, kind, warnings), rows)]
    if not hints.well:
        return [(_kept_apart(header, hints, warnings), at) for header, at in groups]
    wanted = WellHeader(name=hints.well)
    keys_wanted = known.header.keys if (known := hints.find(wanted)) else wanted.keys
    chosen = [(header, at) for header, at in groups if header.keys & keys_wanted]
    if not chosen:
        raise UserError(
            f"It holds {len(groups)} wells, such as {groups[0][0].name}, and none is {hints.well}. "
            "Leave out --well to import them all."
        )
    warnings.append(f"It holds {len(groups)} wells. Only the rows of {hints.well} were imported.")
    return chosen


def _row_header(columns: Columns, name: str, row: int) -> WellHeader:
    uwi = columns.first("uwi")
    return WellHeader(name=name, uwi=str(uwi.texts[row]).removesuffix(".0") if uwi else "")


def only_well(facts: Facts, hints: Hints, kind: str, warnings: list[str]) -> WellHeader:
    if hints.well:
        # The file's UWI would pull the data into another well that already has it.
        named = WellHeader(name=hints.well)
        owner = hints.by_key.get(well_key(facts.uwi))
        return named if owner else named.model_copy(update={"uwi": facts.uwi})
    if facts.well:
        header = _kept_apart(WellHeader(name=facts.well, uwi=facts.uwi), hints, warnings)
        return header if kind == "logs" else _completed(header, hints, warnings)
    name, reason = _unstated_name(hints, kind)
    warnings.append(
        f"It names no well, so it went to {name}, {reason}. To change that, use --well."
    )
    return WellHeader(name=name)


def _unstated_name(hints: Hints, kind: str) -> tuple[str, str]:
    bare = re.sub(r"[ _-]{2,}", "_", _DESCRIBING_WORDS.sub("", hints.stem)).strip(" _-.()")
    for stem in (bare, hints.stem):
        padded = f"-{well_key(stem)}-"
        inside = [
            key
            for key in hints.by_key
            if f"-{key}-" in padded and not _goes_on(padded.partition(f"-{key}-")[2])
        ]
        if inside:
            return hints.by_key[max(inside, key=len)].header.name, "from the file's name"
    if re.search(r"\d", bare):
        return _completed(WellHeader(name=bare), hints, []).name, "from the file's name"
    if hints.neighbour:
        return hints.neighbour, "the only well it could belong to"
    if kind in ("logs", "samples") or not hints.storing:
        return hints.stem, "from the file's name"
    names = tuple(well.header.name for well in hints.known)
    raise UserError(
        "It does not say which well it belongs to. Name the well with --well NAME.",
        Question("well", "Which well does it belong to?", names),
    )


def _goes_on(rest: str) -> bool:
    """Whether what follows a well's name makes it the name of another wellbore."""
    return rest[:1].isdigit() or _SIDETRACK.match(rest) is not None


def _completed(header: WellHeader, hints: Hints, warnings: list[str]) -> WellHeader:
    """``F-12`` is ``15/9-F-12`` if no other well of the project ends that way."""
    key = well_key(header.name)
    if hints.find(header) or not re.search(r"[A-Z].*-\d", key):
        return header
    names = {well.header.name for known, well in hints.by_key.items() if known.endswith(f"-{key}")}
    if len(names) != 1:
        return header
    warnings.append(f"{header.name} was taken to be {min(names)}. To change that, use --well.")
    return WellHeader(name=min(names))


def _kept_apart(header: WellHeader, hints: Hints, warnings: list[str]) -> WellHeader:
    """A sidetrack may carry its parent's UWI, and two wells may share a name."""
    name, uwi = well_key(header.name), well_key(header.uwi)
    if not uwi or uwi == name:
        return header
    owner = hints.by_key.get(uwi)
    for other in (uwi, well_key(owner.header.name) if owner else uwi):
        shorter, longer = sorted((name, other), key=len)
        if longer.startswith(f"{shorter}-") and _SIDETRACK.match(longer[len(shorter) + 1 :]):
            if other == uwi and longer == uwi:
                return WellHeader(name=header.uwi)
            return WellHeader(name=header.name)
    namesake = hints.by_key.get(name)
    theirs = well_key(namesake.header.uwi) if namesake else ""
    if uwi.isdigit() and theirs.isdigit() and theirs != uwi:
        warnings.append(
            f"Another well called {header.name} has a different UWI, so they were kept apart."
        )
        return WellHeader(name=f"{header.name} ({header.uwi})", uwi=header.uwi)
    return header
