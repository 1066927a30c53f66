"""A text table or a workbook as sheets."""

import datetime
import warnings as python_warnings
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from analysis.io import limits, text
from analysis.io.sheet import Sheet, ask
from analysis.io.tables.delimited import rows_of
from analysis.io.tables.layout import NoTable, sheet_from
from analysis.model.errors import Question, UserError

# What openpyxl and the parsers below it raise on a damaged workbook.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, KeyError, ValueError, SyntaxError, TypeError, IndexError,
    EOFError, OSError, NotImplementedError, RuntimeError,
)  # fmt: skip


def read_text(path: Path, settings: Mapping[str, str]) -> list[Sheet]:
    warnings: list[str] = []
    lines = text.read_lines(path, settings.get("encoding"), warnings)
    sheet = sheet_from(rows_of(lines, settings), settings)
    sheet.warnings += warnings
    return [sheet]


def is_workbook(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


def read_workbook(path: Path, settings: Mapping[str, str]) -> list[Sheet]:
    """Every sheet that holds a table. Formulas give the values that were last saved."""
    import openpyxl

    limits.require_within(path.stat().st_size, limits.WORKBOOK_BYTES, "bytes")
    try:
        with zipfile.ZipFile(path) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise UserError("It is a zip archive and not an xlsx workbook. Unpack it first.")
            expanded = sum(member.file_size for member in archive.infolist())
        limits.require_within(expanded, limits.WORKBOOK_EXPANDED_BYTES, "bytes when unpacked")
        with path.open("rb") as file, python_warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            return _sheets(book.worksheets, settings)
    except _DAMAGE as error:
        raise UserError(
            "This workbook is damaged. Open it in a spreadsheet and save it again."
        ) from error


def _sheets(pages: list[Any], settings: Mapping[str, str]) -> list[Sheet]:
    titles = tuple(page.title for page in pages)
    if wanted := settings.get("sheet"):
        pages = [page for page in pages if page.title.lower() == wanted.lower()]
        if not pages:
            raise ask(
                f"It has no sheet called {wanted}.", Question("sheet", "Which sheet?", titles)
            )
    sheets = []
    for page in pages:
        try:
            sheets.append(sheet_from(_rows(page), settings, page.title))
        except NoTable:
            continue
    if not sheets:
        raise UserError(
            "None of its sheets holds a table of numbers. Check that it is the right file."
        )
    return sheets


def _rows(page: Any) -> Iterator[list[str]]:
    page.reset_dimensions()  # Some programs declare a million empty rows, and some only one.
    cells = width = 0
    for row in page.iter_rows():
        texts = [_cell_text(cell) for cell in row]
        cells += len(texts) + 1
        limits.require_within(cells, limits.WORKBOOK_CELLS, "cells or more in one sheet")
        while texts and not texts[-1]:
            texts.pop()
        width = max(width, len(texts))
        yield texts + [""] * (width - len(texts))


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.date):
        return value.strftime("%d %b %Y")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if (
        "%" in cell.number_format
        and '"' not in cell.number_format
        and "\\%" not in cell.number_format
    ):
        return f"{value * 100:.12g}%"
    # A fourth decimal keeps 1.234 from ever being taken for thousands.
    digits = repr(value)
    return digits + "0" if digits[-4:-3] == "." else digits
