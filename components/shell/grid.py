"""A table as an AG Grid."""

import json
from typing import Any

import dash_ag_grid as dag
import numpy as np
import pandas as pd
from dash.development.base_component import Component

from analysis.model.families import FAMILIES
from components.figures.depth import DepthUnit
from components.figures.scales import common_decimals
from components.figures.theme import faded
from components.page.page import Table

# Keeps a page under 1 MB; the CSV download holds every row.
MOST_CELLS = 40_000


def rows_shown(table: Table) -> int:
    return min(len(table.rows), MOST_CELLS // max(1, table.rows.shape[1]))


def header(table: Table, column: str, unit: DepthUnit) -> str:
    if column.endswith("_m"):
        return f"{table.headers.get(column) or _spelt(column[:-2])} ({unit.symbol})"
    if column in table.headers:
        return table.headers[column]
    family = FAMILIES.get(column)
    return f"{column} ({family.unit})" if family and family.unit else _spelt(column)


def _spelt(column: str) -> str:
    return (column[:1].upper() + column[1:]).replace("_", " ")


def grid(name: str, table: Table, unit: DepthUnit) -> Component:
    rows = table.rows.head(rows_shown(table)).rename(columns=str)
    names = list(rows.columns)
    depths = [n for n in names if n.endswith("_m") and pd.api.types.is_numeric_dtype(rows[n])]
    rows = rows.assign(**{n: rows[n] / unit.metres for n in depths})
    definitions = [
        _column(table, name, number, rows[name], name in depths, unit)
        for number, name in enumerate(names)
        if name not in table.hidden
    ]
    context = {
        "columns": names,
        "scales": [unit.metres if name in depths else None for name in names],
        "click": table.on_click and table.on_click.to_json(),
        "edit": table.on_edit and table.on_edit.to_json(),
    }
    # Fields are column numbers: short to send, and safe whatever a file calls its columns.
    records = rows.set_axis(map(str, range(len(names))), axis=1).to_json(
        orient="records", double_precision=7
    )
    component: Component = dag.AgGrid(
        id=f"grid-{name}",
        rowData=json.loads(records),
        columnDefs=definitions,
        className="table clickable" if table.on_click else "table",
        style={"height": "100%"},
        dashGridOptions={
            "context": context,
            "rowHeight": 25,
            "headerHeight": 28,
            "singleClickEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
            "enableCellTextSelection": True,
            "animateRows": False,
            "tooltipShowDelay": 400,
        },
        eventListeners={
            "cellClicked": ["tableEvent(params, 'click')"],
            "cellValueChanged": ["tableEvent(params, 'edit')"],
        },
    )
    return component


def _column(
    table: Table, name: str, number: int, values: pd.Series, depth: bool, unit: DepthUnit
) -> dict[str, Any]:
    title = header(table, name, unit)
    numeric = pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)
    longest = 7 if numeric else max((len(str(v)) for v in values.head(200)), default=0)
    width = 26 + 6.5 * min(max(longest + 1, len(title)), 44)
    column: dict[str, Any] = {"field": str(number), "headerName": title}
    column |= {"minWidth": round(width), "flex": round(width), "headerTooltip": title}
    if numeric:
        decimals = (
            1 if depth else common_decimals(values.to_numpy(float, na_value=np.nan), table.digits)
        )
        formatter = f"tableNumber(params.value, {table.digits}, {json.dumps(decimals)})"
        column |= {"type": "rightAligned", "valueFormatter": {"function": formatter}}
        column |= {"cellDataType": "number"}
    elif longest > 44:
        column |= {"tooltipField": str(number)}
    if name in table.editable:
        column |= {
            "editable": True,
            "cellClass": ["editable", *["ag-right-aligned-cell"] * numeric],
        }
    if name in table.choices:
        choices = {"values": list(table.choices[name])}
        column |= {"cellEditor": "agSelectCellEditor", "cellEditorParams": choices}
    if name in table.tints:
        tints = {value: faded(colour, 0.28) for value, colour in table.tints[name].items()}
        column |= {"context": tints, "cellStyle": {"function": "tableTint(params)"}}
    return column
