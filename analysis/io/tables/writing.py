"""Writing CSV and xlsx, so that text which begins like a formula stays text."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.model.errors import UserError

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
EXCEL_ROWS = 1_048_576


def inert(table: pd.DataFrame) -> pd.DataFrame:
    """For CSV: an apostrophe goes before any text that a spreadsheet would run."""
    marked = table.rename(columns=_as_text)
    for position, kind in enumerate(marked.dtypes):
        if not pd.api.types.is_numeric_dtype(kind):
            marked.isetitem(position, marked.iloc[:, position].map(_as_text))
    return marked


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """With a byte-order mark only where spreadsheets need one: for letters beyond ASCII."""
    text = inert(table).to_csv(index=False, float_format="%.10g")
    path.write_text(text, "ascii" if text.isascii() else "utf-8-sig", newline="")


def _as_text(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


def write_workbook(sheets: Mapping[str, pd.DataFrame], path: Path) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if (rows := max(map(len, sheets.values()))) >= EXCEL_ROWS:
        raise UserError(f"{rows:,} rows are more than a worksheet holds. Export them as CSV.")

    def cell(page: Any, value: Any) -> Any:
        if not isinstance(value, str):
            return None if pd.isna(value) else value
        text = WriteOnlyCell(page, ILLEGAL_CHARACTERS_RE.sub("", value))
        text.data_type = "s"
        return text

    book = openpyxl.Workbook(write_only=True)
    for title, table in sheets.items():
        page = book.create_sheet(title)
        page.freeze_panes = "A2"
        page.append([cell(page, name) for name in table.columns])
        for row in table.itertuples(index=False):
            page.append([cell(page, value) for value in row])
    book.save(path)
