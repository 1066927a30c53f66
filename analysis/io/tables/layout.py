"""Rows of cells to a sheet: titles, the header, a units row, the data and its footers."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from analysis.io import limits
from analysis.io.numbers import is_missing, is_number, is_range, parse_fields, split_range
from analysis.io.sheet import TEXT, Field, Sheet, TextArray, unique_names
from analysis.io.tables import preamble
from analysis.io.tables.delimited import COMMENT
from analysis.io.tables.headings import is_known, role_of, split_heading, with_reference
from analysis.model.errors import UserError
from analysis.model.units import is_unit

TOP_ROWS = 200
ROWS_AT_ONCE = 20_000
Row = list[str]
_SUMMARY = re.compile(
    r"(mean|average|avg|median|total|sum|min(imum)?|max(imum)?|count|std\.? ?(dev)?|st\.? ?dev)\W*",
    re.I,
)


class NoTable(UserError):
    """There are no rows of numbers here."""


def sheet_from(rows: Iterable[Row], settings: Mapping[str, str], title: str = "") -> Sheet:
    remaining = iter(rows)
    top = [[cell.strip() for cell in row] for row in islice(remaining, TOP_ROWS)]
    limits.require_within(max(map(len, top), default=0), limits.COLUMNS, "columns")
    data = [n for n, row in enumerate(top) if _is_data(row)]
    if not data:
        raise NoTable(
            "It holds no table of numbers. Lithoscope reads LAS, DLIS, SEG-Y, and tables as CSV, "
            "text or xlsx with a depth column."
        )
    width = Counter(len(top[n]) for n in data).most_common(1)[0][0]
    header = _header_row(top, data, width, settings)
    start = next(n for n in data if len(top[n]) >= width) if header is None else header + 1
    notes = ["\t".join(filter(None, row)).lstrip(COMMENT + " \t") for row in top[:start]]
    notes = [re.sub(r"(?<![:=])\t(?=\D)", " ", n) if n.count("\t") > 1 else n for n in notes]
    units: Row = []
    if header is None:
        listed = preamble.column_headings(notes)
        headings = [listed.get(n, "") for n in range(width)]
    else:
        notes.pop()
        headings = _header_cells(top[header], width)
        below = next((n for n in range(start, len(top)) if any(top[n])), start)
        if below < len(top) and _is_units(top[below]):
            units, start = _header_cells(top[below], width), below + 1
    warnings: list[str] = []
    body = _body(chain(top[start:], remaining), headings, start + 1, warnings)
    units = (units + [""] * len(headings))[: len(headings)]
    used = [
        n for n, name in enumerate(headings) if name or header is None or (body[:, n] != "").any()
    ]
    if len(used) < len(headings):
        headings, units, body = [headings[n] for n in used], [units[n] for n in used], body[:, used]
    fields = _fields(*_stacked(headings, units, body))
    fields = parse_fields([part for f in fields for part in _split_ranges(f)], settings, warnings)
    return Sheet(fields, title, None, preamble.facts_in(notes), warnings, named=any(headings))


def _is_comment(row: Row) -> bool:
    return bool(row) and row[0].startswith(COMMENT) and not row[0].upper().startswith("#N/A")


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_range(cell)


def _is_data(row: Row) -> bool:
    return not _is_comment(row) and sum(map(bool, row)) > 1 and any(map(_is_value, row))


def _header_cells(row: Row, width: int) -> Row:
    cells = [row[0].lstrip(COMMENT + " "), *row[1:]]
    if _is_comment(row) and not cells[0] and len(cells) > width:
        cells = cells[1:]
    if len(cells) < width:  # Spaces typed in place of a tab.
        cells = [part for cell in cells for part in re.split(r" {3,}", cell)]
    return cells


def _header_row(
    top: list[Row], data: list[int], width: int, settings: Mapping[str, str]
) -> int | None:
    """The row with the most known headings; failing that, the words just above the numbers."""
    if (chosen := settings.get("header_row")) is not None:
        if (
            not chosen.isdecimal()
            or int(chosen) > len(top)
            or (int(chosen) and not top[int(chosen) - 1])
        ):
            raise UserError(
                f"header_row cannot be {chosen}. Give the header's row number, or 0 for none."
            )
        return int(chosen) - 1 if int(chosen) else None
    scores = {}
    full = [n for n in data if len(top[n]) >= width]
    # A table's rows are the fullest; "KB, 25" above it is a note.
    fullest = max(sum(map(bool, top[n])) for n in full)
    first = next(n for n in full if sum(map(bool, top[n])) > fullest / 2)
    for number, row in enumerate(top[: data[-1]]):
        cells = [cell for cell in _header_cells(row, width) if cell] if row else []
        if len(cells) < 2 or sum(map(_is_value, cells)) > len(cells) / 5:
            continue
        if _is_comment(row) and len(cells) not in (width, fullest):
            continue
        names = [split_heading(cell)[0] for cell in cells]
        known = sum(map(is_known, names))
        has_depth = any((role_of(name) or ("",))[0] in ("depth", "top") for name in names)
        above = number < first and len(cells) > fullest / 2 and not _is_units(row)
        if known >= 2 or (above and (known or not _is_comment(row))):
            scores[number] = (has_depth, known, number if number < first else -number)
    return max(scores, key=scores.__getitem__, default=None)


def _is_units(row: Row) -> bool:
    cells = [cell.lstrip(COMMENT).strip() for cell in row if not is_missing(cell)]
    return not any(map(_is_value, cells)) and any(
        is_unit(with_reference("", cell.strip("()[]"))[1]) for cell in cells
    )


def _body(rows: Iterator[Row], headings: Row, first: int, warnings: list[str]) -> TextArray:
    """Cells as (rows, columns), without comments, repeats of the header, and summary rows."""
    width = len(headings)
    well = next((n for n, h in enumerate(headings) if (role_of(h) or ("",))[0] == "well"), None)
    blocks, kept, footers = [], [], []
    group = ""
    for number, row in enumerate(rows, first):
        lead = next((cell for cell in row if cell and not cell.isspace()), "").strip()
        if not lead or _is_comment(row) or [cell.strip() for cell in row[:2]] == headings[:2]:
            continue
        in_well_column = well is not None and well < len(row) and row[well].strip()
        if in_well_column and sum(bool(cell.strip()) for cell in row) == 1:
            footers += [group] if group else []
            group = lead  # A well's name on a row of its own, above its data.
            continue
        if not lead[0].isdigit() and _is_footer(lead, row):
            footers.append(lead)
            continue
        if group and well is not None and well < len(row):
            row[well], group = row[well].strip() or group, ""
        if len(row) > width and any(cell.strip() for cell in row[width:]):
            raise UserError(
                f"Row {number} has {len(row)} cells but the table has {width} columns. Put quotes "
                "around cells that hold the delimiter, or give every column a heading."
            )
        kept.append(row if len(row) == width else (row + [""] * width)[:width])
        if len(kept) * width >= ROWS_AT_ONCE * 10:
            blocks.append(np.strings.strip(np.array(kept, TEXT)))
            kept = []
    if footers := footers + ([group] if group else []):
        warnings.append(
            f"Rows that are not data were left out: {len(footers)}, such as “{footers[0][:40]}”."
        )
    blocks.append(np.strings.strip(np.array(kept, TEXT).reshape(-1, width)))
    if not sum(map(len, blocks)):
        raise NoTable("It has a header but no rows of data. Export it again.")
    return np.concatenate(blocks)


def _is_footer(lead: str, row: Row) -> bool:
    return bool(_SUMMARY.fullmatch(lead)) or not any(_is_value(cell.strip()) for cell in row)


def _stacked(headings: Row, units: Row, body: TextArray) -> tuple[Row, Row, TextArray]:
    """A listing printed two or three records to a line."""
    for repeats in (3, 2):
        width = len(headings) // repeats
        if width > 1 and all(headings) and headings == headings[:width] * repeats:
            stacked = body.reshape(-1, width)
            return headings[:width], units[:width], stacked[(stacked != "").any(axis=1)]
    return headings, units, body


def _fields(headings: Row, units: Row, body: TextArray) -> list[Field]:
    named = []
    for heading, unit in zip(headings, units, strict=True):
        name, own = split_heading(heading)
        below = "" if is_missing(unit) else unit.strip("()[] ")
        if is_known(below) and not is_unit(below):  # A heading on two rows, as Leco over TOC.
            name, below = below, ""
        named.append((name, own) if own else with_reference(name, below))
    names = unique_names([name for name, _ in named])
    return [Field(names[n], unit, cells=body[:, n]) for n, (_, unit) in enumerate(named)]


def _split_ranges(field: Field) -> list[Field]:
    """A depth column that holds ``1200-1210`` is a top and a base."""
    role = role_of(field.name)
    if (
        not role
        or role[0] not in ("depth", "top")
        or not any(map(is_range, field.texts[:5000].tolist()))
    ):
        return [field]
    tops, bases = zip(*map(split_range, field.texts.tolist()), strict=True)
    return [
        replace(field, name="Top depth", cells=np.array(tops, TEXT)),
        replace(field, name="Base depth", cells=np.array(bases, TEXT)),
    ]
