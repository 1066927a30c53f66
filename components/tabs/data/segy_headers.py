"""A SEG-Y file's headers, a picker for the bytes that hold its geometry, and the grid they give."""

from pathlib import Path

import numpy as np
import pandas as pd
from dash import html

from analysis.exchange.previewing import Preview
from analysis.io.segy import TRACE_FIELDS, SegyFile
from analysis.model.seismic import Survey, Volume
from components.figures.base import Axis, Figure, chart, dots
from components.figures.theme import class_colour
from components.figures.vsp import first_arrivals
from components.page.actions import Action, Event, action
from components.page.page import Page, Table
from components.page.view import View
from components.page.widgets import facts
from components.tabs.data.loading import answer_key, answers

TARGETS = {
    "inline_byte": "Inline",
    "crossline_byte": "Crossline",
    "x_byte": "Easting",
    "y_byte": "Northing",
    "offset_byte": "Offset",
    "depth_byte": "Depth",
}
MOST_DOTS = 4000


@action
def pick_byte(view: View, event: Event) -> None:
    target = event["target"]
    view.set(answer_key(event["file"], target), str(event["row"]["byte"]))
    view.set("picking", {"inline_byte": "crossline_byte", "x_byte": "y_byte"}.get(target, target))


def draw(view: View, page: Page, file_id: str, path: Path, found: Preview) -> None:
    page.layout(
        "result result", "headers geometry", "headers text", columns="3fr 2fr", rows="auto 1fr 1fr"
    )
    target = page.toolbar.segmented(
        "picking", "A click picks", TARGETS, "depth_byte" if found.is_vsp else None
    )
    draft = found.contents.drafts[0] if found.contents else None
    with page.guard("headers", "Trace headers"):
        file = SegyFile(path, keep_truncated=True)
        chosen = {**(draft.meta if draft else {}), **answers(view, file_id)}
        used = {str(chosen[key]): label for key, label in TARGETS.items() if key in chosen}
        page.table(
            "headers",
            "Trace headers",
            _header_table(file, used, pick_byte.using(file=file_id, target=target)),
            help="Fields that are zero in every sampled trace are left out. Inline and crossline "
            "numbers step evenly; one of them changes with every trace.",
            caption=f"Click the row that holds the {TARGETS[target].lower()}.",
        )
        binary = {name.replace("_", " ").capitalize(): str(v) for name, v in file.binary.items()}
        page.panel(
            "text",
            "File headers",
            html.Pre(file.text[:20_000], className="file-text"),
            facts(binary),
        )
    if draft and isinstance(draft.data, Volume) and found.is_vsp:
        page.plot("geometry", "First arrivals", first_arrivals(draft.data))
    elif draft and isinstance(draft.data, Volume):
        survey = draft.data.survey
        caption = f"{int(survey.live.sum()):,} of {survey.live.size:,} positions have a trace."
        page.plot("geometry", "Geometry", _geometry(survey), caption=caption)
    else:
        page.message("These bytes give no grid yet.", "geometry", "Geometry")


def _header_table(file: SegyFile, used: dict[str, str], pick: Action) -> Table:
    shown = sorted({0, min(1, file.count - 1), file.count // 2, file.count - 1})
    spread = file.headers(np.linspace(0, file.count - 1, min(file.count, 200)).astype(int))
    values = file.headers(shown)
    rows = [
        {
            "byte": str(byte),
            "use": used.get(str(byte), ""),
            "field": field.name,
            **{f"#{n + 1}": str(v) for n, v in zip(shown, values[byte], strict=True)},
        }
        for byte, field in TRACE_FIELDS.items()
        if spread[byte].any() or str(byte) in used
    ]
    tints = {"use": {label: class_colour(n) for n, label in enumerate(TARGETS.values())}}
    return Table(pd.DataFrame(rows), tints=tints, on_click=pick)


def _geometry(survey: Survey) -> Figure:
    """Live traces on the map, or by line number where there are no coordinates."""
    rows, columns = np.nonzero(survey.live)
    stride = (
        int(np.ceil(np.sqrt(len(rows) / MOST_DOTS)))
        if not survey.is_2d
        else 1 + len(rows) // MOST_DOTS
    )
    kept = (rows % stride == 0) & (columns % stride == 0)
    rows, columns = rows[kept], columns[kept]
    if survey.x_m is None or survey.y_m is None:
        x, y = survey.crosslines[columns].astype(float), survey.inlines[rows].astype(float)
        axes = Axis("Crossline" if survey.numbered else "Trace"), Axis("Inline")
    else:
        x, y = survey.x_m[rows, columns], survey.y_m[rows, columns]
        axes = Axis("Easting (m)"), Axis("Northing (m)")
    first = rows == rows.min(initial=len(survey.inlines))
    traces = [
        dots(x, y, "", size=3),
        dots(x[first], y[first], f"Inline {survey.inlines[0]}", class_colour(1), 4),
    ]
    figure = chart(traces[: 1 if survey.is_2d else 2], *axes, showlegend=not survey.is_2d)
    for axis in ("xaxis", "yaxis"):
        figure["layout"][axis]["tickformat"] = "d"
    if survey.x_m is not None:
        figure["layout"]["yaxis"]["scaleanchor"] = "x"
    return figure
