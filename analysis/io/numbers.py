"""Cells to numbers: decimal commas, thousands separators, "n.d." and "<0.1"."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from analysis.io.sheet import TEXT, Field, TextArray, answer, ask
from analysis.io.tables.headings import role_of
from analysis.model.arrays import FloatArray
from analysis.model.errors import Question
from analysis.model.families import family_of
from analysis.model.units import is_unit

DECIMAL = Question("decimal", "Is the decimal mark a point or a comma?", ("point", "comma"))
BEYOND_LIMIT = Question(
    "detection_limit", "What does a value such as <0.1 become?", ("missing", "limit", "half")
)
# A column of no known family is numeric if this share of its filled cells are numbers.
NUMERIC_SHARE = 0.6

_NUMBER = re.compile(
    r"(?P<limit>[<>≤≥]=?)?\s*(?P<sign>[-+−–]?)"
    r"(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d*)?|[.,]?\d[\d.,]*)"
    r"(?P<exponent>[eEdD][-+]?\d{1,3})?\s*(?P<unit>[^\d\s].{0,11})?",
    re.ASCII,
)
_MISSING = re.compile(
    r"[-–—*?.#/\s]*|n\.?/?[adm]\.?|b\.?d\.?l?\.?|[-+]?(nan|inf|infinity)|\(?(null|none)\)?|err(or)?"
    r"|#[a-z/0]+[!?]?|-?1\.#\w+|<?\s*(lod|dl)|missing|no data|undef(ined)?|<na>|\\n|-999\.250*"
    r"|not (detected|determined|measured|analy[sz]ed)",
    re.IGNORECASE,
)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    """
    >>> [is_number(cell) for cell in ("1 234,5", "<0.1", "12 %", "15/9", "1.2.2020", "4a")]
    [True, True, True, False, False, False]
    """
    return _match(cell) is not None


def to_float(cell: str) -> float | None:
    """One number on its own, as in a header, where a lone comma is a decimal mark."""
    found = _match(cell.strip())
    return None if found is None else _value(found, _mark_shown(found["digits"]) or ".")


def _match(cell: str) -> re.Match[str] | None:
    found = _NUMBER.fullmatch(cell if cell.isascii() else unicodedata.normalize("NFKC", cell))
    if found is None or (found["unit"] and not is_unit(found["unit"])):
        return None
    whole, _, _ = found["digits"].partition(mark := _mark_shown(found["digits"]) or "|")
    groups = re.search("[.,]", whole)
    if found["digits"].count(mark) > 1 or (groups and not _GROUPED[groups[0]].fullmatch(whole)):
        return None
    return found


def _mark_shown(digits: str) -> str | None:
    """The decimal mark that a number proves; None for 12, and for 1,234, which could be either."""
    last = max(".,", key=digits.rfind)
    if last not in digits:
        return None
    if not _GROUPED[last].fullmatch(digits):
        return last
    return None if digits.count(last) == 1 else ".,".replace(last, "")


def _value(found: re.Match[str], mark: str) -> float:
    digits = re.sub(rf"[^\d{mark}]", "", found["digits"]).replace(",", ".")
    exponent = "e" + found["exponent"][1:] if found["exponent"] else ""
    return float(digits + exponent) * (1 if found["sign"] in "+" else -1)


def parse_fields(
    fields: Sequence[Field],
    settings: Mapping[str, str],
    warnings: list[str],
    keep_thousands: bool = True,
) -> list[Field]:
    """Give numbers to the columns that hold them.

    Without ``keep_thousands``, for formats that never group digits, any comma is a decimal mark.
    """
    columns = [_Column(field if keep_thousands else _with_points(field)) for field in fields]
    chosen = {"point": ".", "comma": ",", None: None}[answer(settings, DECIMAL)]
    if chosen is None and keep_thousands:
        warnings += _pointed_depths(columns)
    if chosen is None and any(column.has_commas for column in columns):
        shown = set().union(*(column.marks() for column in columns))
        chosen = shown.pop() if len(shown) == 1 else None
    else:
        chosen = chosen or "."
    return [column.parsed(chosen, answer(settings, BEYOND_LIMIT), warnings) for column in columns]


def _pointed_depths(columns: "list[_Column]") -> list[str]:
    """A point is a decimal mark, but depths that all look like 1.250 may well be thousands."""
    for column in columns:
        role, _ = role_of(column.field.name) or ("", 0)
        if role not in ("depth", "top", "base"):
            continue
        cells = column.cells[column.cells != ""]
        pointed = len(cells) and all(re.fullmatch(r"[1-9]\d?\.\d{3}", cell) for cell in cells)
        if pointed and not any(other.marks() for other in columns):
            return [
                f"In {column.field.name}, the point of {cells[0]} was read as a decimal mark. "
                "If it marks thousands, use --set decimal=comma."
            ]
    return []


def _with_points(field: Field) -> Field:
    commas = np.flatnonzero(np.strings.find(field.texts, ",") >= 0)
    if not commas.size:
        return field
    cells = field.texts.copy()
    cells[commas] = [c.replace(",", ".") if is_number(c) else c for c in cells[commas].tolist()]
    return replace(field, cells=cells)


class _Column:
    """Plain numbers are converted in bulk; anything else once for each distinct cell."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.cells = field.texts
        self.plain = _plain_numbers(self.cells)
        self.matches: dict[str, re.Match[str] | None] = {}
        self.numeric, self.has_commas = True, False
        if self.plain is None:
            self._match_cells()
            self.has_commas = self.numeric and any(m and "," in c for c, m in self.matches.items())

    def _match_cells(self) -> None:
        cells = self.cells.tolist()
        self.matches = {cell: _match(cell) for cell in dict.fromkeys(cells) if not is_missing(cell)}
        filled = [self.matches[cell] is not None for cell in cells if cell in self.matches]
        family = family_of(self.field.name)
        measured = family is not None and not family.discrete and any(filled)
        self.numeric = measured or sum(filled) >= NUMERIC_SHARE * len(filled)

    def marks(self) -> set[str]:
        if self.plain is not None and not self.matches:
            self._match_cells()
        found = (_mark_shown(m["digits"]) for m in self.matches.values() if m and self.numeric)
        return {mark for mark in found if mark}

    def parsed(self, mark: str | None, beyond_limit: str | None, warnings: list[str]) -> Field:
        if not self.numeric:
            words = {cell: _as_word(cell) for cell in set(self.cells.tolist())}
            return replace(
                self.field, cells=np.array([words[c] for c in self.cells.tolist()], TEXT)
            )
        if self.plain is not None and mark != ",":
            return replace(self.field, numbers=self.plain)
        if len(own := self.marks()) == 1:
            mark = own.pop()
        numbers = {cell: found for cell, found in self.matches.items() if found}
        values = {cell: self._number(m, mark, beyond_limit) for cell, m in numbers.items()}
        cells = self.cells.tolist()
        units = {found["unit"] for found in numbers.values() if found["unit"]}
        if len({unit.lower() for unit in units}) > 1:
            warnings.append(f"{self.field.name} mixes units in its cells, so it was kept as text.")
            return self.field
        self._report(cells, beyond_limit, warnings)
        return replace(
            self.field,
            unit=self.field.unit or next(iter(units), ""),
            numbers=np.array([values.get(cell, math.nan) for cell in cells], float),
        )

    def _number(self, found: re.Match[str], mark: str | None, beyond_limit: str | None) -> float:
        mark = _mark_shown(found["digits"]) or mark
        if mark is None and "," in found["digits"]:
            problem = (
                f"In {self.field.name}, the comma of {found[0]} could mark decimals or thousands."
            )
            raise ask(problem, DECIMAL)
        value = _value(found, mark or ".")
        if not found["limit"] or beyond_limit == "limit":
            return value
        if beyond_limit == "half":
            return value / 2 if found["limit"][0] in "<≤" else value
        return math.nan

    def _report(self, cells: list[str], beyond_limit: str | None, warnings: list[str]) -> None:
        name = self.field.name
        limited = [c for c in cells if (found := self.matches.get(c)) and found["limit"]]
        if limited and beyond_limit is None:
            warnings.append(
                f"{name}: {len(limited)} beyond a detection limit, such as {limited[0]}, read as "
                "missing. To keep them, use --set detection_limit=half or limit."
            )
        words = [
            cell for cell in cells if self.matches.get(cell, True) is None and not is_range(cell)
        ]
        if words:
            warnings.append(
                f"{name}: {len(words)} not a number, such as “{words[0][:40]}”, read as missing."
            )


def _as_word(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it. None can be a class."""
    if is_missing(cell) and cell.lower() != "none":
        return ""
    return re.sub(r"^'(?=[-=+@])", "", " ".join(unicodedata.normalize("NFC", cell).split()))


def _plain_numbers(cells: TextArray) -> FloatArray | None:
    try:
        values = np.where(cells == "", "nan", cells).astype(float)
    except ValueError:
        return None
    # Python reads 15_9 as 159.
    return None if (np.strings.find(cells, "_") >= 0).any() else values


_RANGE = re.compile(r"([\d.,]+)\s*(?:-|–|—|to)\s*([\d.,]+\s*(?:m|ft|')?)")


def is_range(cell: str) -> bool:
    return _RANGE.fullmatch(cell) is not None


def split_range(cell: str) -> tuple[str, str]:
    """
    >>> split_range("1200.5 - 1210"), split_range("1300")
    (('1200.5', '1210'), ('1300', ''))
    """
    found = _RANGE.fullmatch(cell)
    return (found[1], found[2]) if found else (cell, "")
