"""The parts of a page as static HTML. Everything from a file or a user is escaped here."""

import re
from collections.abc import Mapping
from html import escape
from typing import Any

import pandas as pd

from analysis.workflows.engine.runner import Request
from components.figures.depth import DepthUnit
from components.figures.scales import number
from components.figures.theme import faded
from components.page.page import Table
from components.shell.grid import header

MOST_ROWS = 120
MOST_COLUMNS = 16
_CONTROLS = {"Button"}


def components(node: Any) -> str:
    """Dash's HTML components as markup. Controls mean nothing on paper, and are left out."""
    if isinstance(node, list | tuple):
        return "".join(map(components, node))
    if not hasattr(node, "to_plotly_json"):
        return "" if node is None else escape(str(node))
    described = node.to_plotly_json()
    props = described["props"]
    if described["namespace"] != "dash_html_components" or described["type"] in _CONTROLS:
        return "" if described["type"] in _CONTROLS else components(props.get("children"))
    style = "; ".join(
        f"{re.sub('([A-Z])', lambda m: '-' + m[1].lower(), name)}: {value}"
        for name, value in (props.get("style") or {}).items()
    )
    attributes = {"class": props.get("className"), "style": style}
    written = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items() if value)
    tag = described["type"].lower()
    return f"<{tag}{written}>{components(props.get('children'))}</{tag}>"


def table(shown: Table, unit: DepthUnit) -> str:
    names = [str(name) for name in shown.rows if name not in shown.hidden]
    rows = shown.rows.rename(columns=str)[names[:MOST_COLUMNS]].head(MOST_ROWS)

    def cell(name: str, value: Any) -> str:
        if isinstance(value, int | float) and not isinstance(value, bool):
            depth = name.endswith("_m") and pd.notna(value)
            text = f"{unit.show(value):.1f}" if depth else number(value, shown.digits)
            return f"<td>{text}</td>"
        tint = shown.tints.get(name, {}).get(value)
        style = f' style="background: {faded(tint, 0.28)}"' if tint else ""
        return f"<td{style}>{escape('' if pd.isna(value) else str(value))}</td>"

    head = "".join(f"<th>{escape(header(shown, name, unit))}</th>" for name in rows)
    body = "".join(
        f"<tr>{''.join(cell(*item) for item in row.items())}</tr>"
        for row in rows.to_dict("records")
    )
    cut = ""
    if rows.shape != (len(shown.rows), len(names)):
        cut = (
            f'<p class="hint">{len(rows)} of {len(shown.rows)} rows and {rows.shape[1]} of '
            f"{len(names)} columns. The dashboard has them all.</p>"
        )
    return f'<table class="data"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{cut}'


def pairs(title: str, values: Mapping[str, str]) -> str:
    """Names and values on a few lines."""
    items = "".join(f"<span>{escape(k)} <b>{escape(v)}</b></span>" for k, v in values.items())
    return f'<p class="pairs"><em>{escape(title)}</em>{items}</p>' if values else ""


def parameters(request: Request) -> str:
    described = request.workflow.parameters.describe()
    values = {
        name: f"{_written(value)} {described[name].unit}".strip()
        for name, value in request.values.items()
        if value not in (None, [], {}, "")
    }
    return pairs(f"Parameters of {request.workflow.name}", values or {"all": "default"})


def _written(value: Any) -> str:
    if isinstance(value, list):
        more = f" and {len(value) - 12} more" * (len(value) > 12)
        return ", ".join(map(_written, value[:12])) + more
    return f"{value:g}" if isinstance(value, float) else str(value)
