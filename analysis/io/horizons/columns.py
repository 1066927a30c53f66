"""Points in columns: XYZ, line numbers or both, from OpendTect, OpenWorks, Charisma or CSV."""

import csv
import io
import re
import unicodedata
import warnings
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import numpy as np
import pandas as pd

from analysis.io.horizons import roles as naming
from analysis.io.horizons.options import Options
from analysis.io.horizons.picks import POSITION, Picks, open_text
from analysis.io.numbers import is_number, parse_fields
from analysis.io.sheet import TEXT, Field
from analysis.model.errors import Question, UserError

# A file of points has a few columns; more make it a matrix.
MOST_COLUMNS = 24
LEAST_BARE_ROWS = 4
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*|,\d+)?|[.,]\d+)([eE][-+]?\d+)?|nan", re.I)
_CHARISMA = re.compile(r"\s*INLINE\s*:\s*\S+\s+XLINE\s*:", re.I)
_CHARISMA_ROLES = ["skip", "inline", "skip", "crossline", "x", "y", "z"]
_OPENWORKS = re.compile(r"#(Export_Z_Unit|Export_XY_Unit|Horizon_data_domain)_*->\s*(\w+)")
_SHEET_ERRORS = ["#DIV/0!", "#N/A", "#NUM!", "#REF!", "#VALUE!"]
_ENDINGS = ["EOB", "EOD", "END", "\x1a"]


@dataclass(frozen=True)
class Shape:
    """``header`` is the lines before the first point, ``labels`` the column names among them."""

    header: list[str]
    separator: str
    first_row: list[str]
    labels: list[str]
    charisma: bool
    decimal: str

    @property
    def grouped(self) -> bool:
        """Whether the numbers are dressed, as with thousands separators."""
        return any(is_number(cell) and not _NUMBER.fullmatch(cell) for cell in self.first_row)

    @property
    def is_matrix(self) -> bool:
        return len(self.first_row) > MOST_COLUMNS and not self.labels


def find_shape(lines: list[str]) -> Shape | None:
    for number, line in enumerate(lines):
        if line.lstrip()[:1] in "#@!":
            continue
        charisma = bool(_CHARISMA.match(line))
        for separator in (";", "\t", " ", ","):
            row = _split(line.replace(":", " ") if charisma else line, separator)
            numeric = sum(_is_value(cell, separator) for cell in row)
            if numeric >= 3 and numeric >= len(row) - 2 - row.count(""):
                following = "".join(lines[number : number + 50])
                decimal = (
                    "," if separator != "," and "," in following and "." not in following else "."
                )
                labels = _labels(lines[:number], separator, row)
                return Shape(lines[:number], separator, row, labels, charisma, decimal)
    return None


def _is_value(cell: str, separator: str) -> bool:
    """Only a spreadsheet's files group digits or hold its error values, and they are delimited."""
    if _NUMBER.fullmatch(cell):
        return True
    return separator != " " and (is_number(cell) or cell in _SHEET_ERRORS)


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line)]
    try:
        return [
            cell.strip() for cell in next(csv.reader([line.strip("\r\n")], delimiter=separator))
        ]
    except (csv.Error, StopIteration):
        return []


def _labels(header: list[str], separator: str, row: list[str]) -> list[str]:
    numbered = [re.match(r"#\s*(?:Field:?\s*)?(\d+):?\s+(\S.*)", line) for line in header]
    candidates = [[found[2].strip().strip('"') for found in numbered if found]]
    for line in reversed(header):
        text = re.sub(r"\s+(?=[(\[])", "", unicodedata.normalize("NFKC", line).lstrip("#!@ "))
        candidates += [_split(text, separator), _split(text, " "), _split(text, ",")]
    for labels in candidates:
        if len(labels) == len(row) - 1 and not _is_value(row[0], separator):
            labels = ["name", *labels]  # OpendTect gives the column of horizon names no heading.
        if len(labels) == len(row) and any(naming.role_of(label) != "skip" for label in labels):
            return labels
    return []


def parse_rows(text: TextIO, shape: Shape, source: str) -> pd.DataFrame:
    for _ in shape.header:
        text.readline()
    if shape.charisma:
        text = io.StringIO(text.read().replace(":", " "))
    elif shape.separator != " ":  # Their # would start a comment.
        text = io.StringIO(re.sub("|".join(_SHEET_ERRORS), "", text.read()))
    try:
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            table = pd.read_csv(
                text,
                sep=r"\s+" if shape.separator == " " else shape.separator,
                header=None,
                decimal=shape.decimal,
                dtype=str if shape.grouped else None,
                comment="#",
                na_values=_ENDINGS,
                skipinitialspace=True,
            )
    except ValueError as error:
        cause = str(error).rpartition(": ")[2].strip()
        raise UserError(
            f"The rows of {source} differ in form ({cause}). Mend them, or export it again."
        ) from error
    table = table.dropna(how="all")
    return _ungrouped(table) if shape.grouped else table


def _ungrouped(table: pd.DataFrame) -> pd.DataFrame:
    """What is still in doubt stays text, for ``numbers`` to refuse."""
    fields = [Field(str(n), cells=np.array(table[n].fillna("").str.strip(), TEXT)) for n in table]
    with suppress(UserError):
        for column, field in zip(table, parse_fields(fields, {}, []), strict=True):
            if field.numbers is not None and not field.unit:
                table[column] = field.numbers
    return table


def numbers(column: pd.Series, source: str) -> pd.Series:
    values = pd.to_numeric(column, errors="coerce")
    if (bad := column[values.isna() & column.notna()]).size:
        raise UserError(
            f"Point {bad.index[0] + 1:,} of {source} has {str(bad.iloc[0])[:20]!r} where a number "
            "should be. Mend it, or export the file again."
        )
    return values.astype(float)


def _roles(shape: Shape, table: pd.DataFrame) -> list[str]:
    if shape.charisma:
        return _CHARISMA_ROLES
    if shape.labels:
        roles = [naming.role_of(label) for label in shape.labels]
        roles = ["skip" if role in roles[:n] else role for n, role in enumerate(roles)]
        if "z" not in roles:
            numeric = [n for n, cell in enumerate(shape.first_row) if is_number(cell)]
            if spare := [n for n in numeric if roles[n] == "skip"]:
                roles[spare[0]] = "z"
        return roles
    named = not _is_value(shape.first_row[0], shape.separator)
    values = table.iloc[:5000, int(named) :].apply(pd.to_numeric, errors="coerce").to_numpy(float)
    if values.shape[1] < 3 or not np.isfinite(values[:, :2]).any():
        return []
    return ["name"] * named + naming.guess_roles(values)


def is_columns(lines: list[str]) -> bool:
    shape = find_shape(lines)
    if shape is None or shape.is_matrix:
        return False
    if shape.charisma or any(_OPENWORKS.match(line) for line in shape.header):
        return True
    table = parse_rows(io.StringIO("\n".join(lines)), shape, "")
    roles = _roles(shape, table)
    if "well" in roles or "z" not in roles or not naming.has_position(roles):
        return False
    if len(roles) != table.shape[1]:
        return False
    values = table.apply(pd.to_numeric, errors="coerce").fillna(0).to_numpy(float)
    if shape.labels:
        return "inline" in roles or (len(values) > 2 and not naming.follows_a_well(values, roles))
    titled = any(line.strip()[:1] not in "#@!" for line in shape.header[-2:])
    return (
        not titled and len(values) >= LEAST_BARE_ROWS and naming.looks_like_surface(values, roles)
    )


def read_columns(path: Path, shape: Shape, options: Options) -> Picks:
    with open_text(path) as file:
        rows = parse_rows(file, shape, path.name)
    if options.horizon_columns:
        roles = [role.strip() for role in options.horizon_columns.split(",")]
        roles += ["skip"] * (rows.shape[1] - len(roles))
    else:
        roles = _roles(shape, rows)
    usable = len(roles) == rows.shape[1] and set(roles) <= {*naming.ROLES, "well"}
    if not (usable and "z" in roles and naming.has_position(roles)):
        raise UserError(
            f"It is not clear which of the {rows.shape[1]} columns of {path.name} give the "
            f"position and the pick. Name them in order, from {', '.join(naming.ROLES)}, such as "
            "--set horizon_columns=inline,crossline,z.",
            Question("horizon_columns", "What do the columns hold, in order?"),
        )
    table = pd.DataFrame(
        {r: numbers(rows[roles.index(r)], path.name) for r in (*POSITION, "z") if r in roles}
    )
    if "name" in roles:
        table["name"] = rows[roles.index("name")].astype(str).fillna("")
    picks = Picks(table, "Charisma" if shape.charisma else "columns")
    if len(shape.labels) == len(roles):
        _from_labels(picks, dict(zip(roles, shape.labels, strict=True)), options)
    elif not shape.charisma and not options.horizon_columns:
        used = ", ".join(role for role in roles if role != "skip")
        picks.warnings.append(
            f"The columns have no names and were read as {used}. "
            "To change that, set horizon_columns."
        )
    stated = dict(_OPENWORKS.findall("\n".join(shape.header)))
    picks.z_unit = picks.z_unit or naming.spelt_unit(stated.get("Export_Z_Unit", ""))
    picks.xy_unit = picks.xy_unit or naming.spelt_unit(stated.get("Export_XY_Unit", ""))
    picks.domain = picks.domain or stated.get("Horizon_data_domain", "").lower()
    return picks


def _from_labels(picks: Picks, labels: dict[str, str], options: Options) -> None:
    quantity, picks.z_unit = naming.split_unit(labels["z"])
    picks.xy_unit = naming.split_unit(labels.get("x", ""))[1]
    if naming.role_of(labels["z"]) != "z":
        picks.quantity = "" if options.z_unit else quantity
    elif re.match("depth|tvd|elev", quantity, re.I):
        picks.domain = "depth"
    elif quantity.lower().startswith("t"):
        picks.domain = "time"
