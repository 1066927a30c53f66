"""The data block of a LAS file: in bulk where it is clean, line by line where it is not."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analysis.io.las.header import Section
from analysis.io.numbers import is_number, parse_fields
from analysis.io.sheet import TEXT, Field, answer, ask
from analysis.model.arrays import FloatArray
from analysis.model.errors import Question, UserError

MATCH_COLUMNS = Question(
    "match_columns", "Match the data columns to the curves in order?", ("in-order",)
)
# With more damaged rows than this share, the rest cannot be trusted either.
DAMAGED_SHARE = 0.05
LINES_AT_ONCE = 5_000
_TOKEN = re.compile(r"\"[^\"]*\"|'[^']*'(?!\S)|\S+")
_Row = tuple[int, list[str]]


def read_block(
    section: Section,
    curves: list[Field],
    delimiter: str,
    wrapped: bool,
    settings: Mapping[str, str],
    warnings: list[str],
) -> list[Field]:
    """The curves with their values; none if the block is empty."""
    first = next((line for _, line in _filled(section)), None)
    if first is None:
        return []
    separator = _separator(first, delimiter, len(curves))
    if (block := _clean_block(section.lines, separator, len(curves))) is not None:
        return [replace(c, numbers=values) for c, values in zip(curves, block, strict=True)]
    rows = [(number, _split(line, separator, len(curves))) for number, line in _filled(section)]
    width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0]
    if len(rows[0][1]) < len(curves) and (
        wrapped or len(rows[0][1]) == 1 < max(len(r) for _, r in rows)
    ):
        rows = _unwrapped(rows, len(curves))
    elif all(len(cells) != len(curves) for _, cells in rows[:50]):
        curves = _matched(curves, width, section.title, settings, warnings)
    cells = np.array(_whole_rows(rows, len(curves), warnings), TEXT).reshape(-1, len(curves))
    fields = [replace(curve, cells=cells[:, n]) for n, curve in enumerate(curves)]
    return parse_fields(fields, settings, warnings, keep_thousands=False)


def _filled(section: Section) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(section.lines, section.line):
        if line.strip() and not line.lstrip().startswith("#"):
            yield number, line


def _separator(line: str, declared: str, curves: int) -> str | None:
    """What the first row shows counts for more than what DLM says."""
    if ";" in line and len(line.strip().rstrip(";").split(";")) == curves:
        return ";"
    if "," in line:
        decimal_commas = len(line.split()) == curves and all(map(is_number, line.split()))
        if not decimal_commas and (declared == "COMMA" or line.count(",") + 1 >= curves):
            return ","
    return "\t" if line.count("\t") + 1 == curves and declared == "TAB" else None


def _clean_block(lines: list[str], separator: str | None, curves: int) -> FloatArray | None:
    """Shape (curves, rows); None unless every row is a plain number for each curve."""
    parts = []
    for start in range(0, len(lines), LINES_AT_ONCE):
        rows = pc.ascii_trim_whitespace(pa.array(lines[start : start + LINES_AT_ONCE], pa.string()))
        rows = rows.filter(pc.and_not(pc.not_equal(rows, ""), pc.starts_with(rows, "#")))
        cells = pc.split_pattern(rows, separator) if separator else pc.ascii_split_whitespace(rows)
        if (cells.value_lengths().to_numpy() != curves).any():
            return None
        words = pc.ascii_trim_whitespace(cells.flatten()) if separator else cells.flatten()
        try:
            parts.append(words.cast(pa.float64()).to_numpy().reshape(-1, curves).T)
        except pa.ArrowInvalid:
            return None
    return np.ascontiguousarray(np.concatenate(parts, axis=1))


def _split(line: str, separator: str | None, curves: int) -> list[str]:
    if separator:
        try:
            cells = [
                c.strip()
                for c in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            ]
        except csv.Error:
            return []
        return cells[:curves] if not any(cells[curves:]) else cells
    if '"' in line or "'" in line:
        return [token.strip("\"'") for token in _TOKEN.findall(line)]
    tokens = line.split(" #")[0].split()
    if len(tokens) == curves:
        return tokens
    if line.count("\t") + 1 == curves and len(tokens) > 1:
        return [cell.strip() for cell in line.split("\t")]
    tokens = [part for token in tokens for part in _apart(token)]
    overflow = [n for n, token in enumerate(tokens) if set(token) == {"*"}]
    if len(overflow) == 1 and len(tokens) > 1:  # Neighbouring fields of asterisks join up.
        tokens[overflow[0] : overflow[0]] = [""] * (curves - len(tokens))
    return tokens


def _apart(token: str) -> list[str]:
    """Numbers that overflowed their fields. Without a sign between them, both are lost.

    >>> _apart("7.33-999.25"), _apart("7.020101130.188"), _apart("1.5E-3")
    (['7.33', '-999.25'], ['', ''], ['1.5E-3'])
    """
    if "-" not in token[1:] and token.count(".") < 2:
        return [token]
    parts = re.split(r"(?<=[\d.])(?=-[\d.])", token)
    if (
        not all(re.fullmatch(r"-?[\d.]+([eE][-+]?\d+)?", part) for part in parts)
        or "." not in token
    ):
        return [token]
    return [cell for p in parts for cell in ([p] if p.count(".") < 2 else [""] * p.count("."))]


def _unwrapped(lines: list[_Row], curves: int) -> list[_Row]:
    rows: list[_Row] = []
    depth_alone = len(lines[0][1]) == 1
    for number, cells in lines:
        starts = not rows or len(rows[-1][1]) == curves
        if starts:
            rows.append((number, []))
        rows[-1][1].extend(cells)
        if len(rows[-1][1]) > curves or (starts and depth_alone and len(cells) != 1):
            raise UserError(
                f"The wrapped data falls out of step at line {number}: each depth should have "
                f"{curves} values. Repair the lines above that one, or export the file again."
            )
    return rows


def _matched(
    curves: list[Field], width: int, title: str, settings: Mapping[str, str], warnings: list[str]
) -> list[Field]:
    """Curves for a block whose width is not the number that the header lists."""
    by_name = {curve.name.upper(): curve for curve in curves}
    titled = title.upper().split()[1:]
    problem = f"The header lists {len(curves)} curves but the data has {width} columns."
    if len(set(titled)) == len(titled) == width > 0 and titled[0] in by_name:
        warnings.append(f"{problem} They were matched by the names on the ~A line.")
        return [by_name.get(name, Field(name)) for name in titled]
    if not answer(settings, MATCH_COLUMNS) or width == 0:
        raise ask(
            f"{problem} Repair the ~Curve section, or match them from the left.", MATCH_COLUMNS
        )
    warnings.append(f"{problem} They were matched from the left.")
    return curves[:width] + [Field(f"Column {n + 1}") for n in range(len(curves), width)]


def _whole_rows(rows: list[_Row], curves: int, warnings: list[str]) -> list[list[str]]:
    damaged = [(number, cells) for number, cells in rows if len(cells) != curves]
    if damaged:
        number, cells = damaged[0]
        problem = f"Line {number} has {len(cells)} values where {curves} curves are listed"
        if len(damaged) > max(1, DAMAGED_SHARE * len(rows)) or len(damaged) == len(rows):
            raise UserError(
                f"{problem}, and {len(damaged)} of {len(rows)} rows are like it. "
                "Repair them, or export the file again."
            )
        cut = " The file seems to be cut short." if number == rows[-1][0] else ""
        warnings.append(f"{problem}. Rows like it were left out: {len(damaged)}.{cut}")
    return [cells for _, cells in rows if len(cells) == curves]
