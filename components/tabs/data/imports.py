"""The Import view: somewhere to drop files, and what became of each."""

import re

from dash import html
from dash.development.base_component import Component

from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.page.widgets import Widget
from components.tabs.data import loading, review
from components.tabs.data.batches import Report

MOST_LISTED = 400
# More choices than this go in a list and not on buttons.
MOST_BUTTONS = 4
HELP = (
    "Logs as LAS 1.2, 2.0, 3.0 or DLIS. Logs, core, Rock-Eval, tops, labels, checkshots, paths and "
    "well heads as CSV, text or xlsx. Seismic, gathers and VSPs as SEG-Y. Horizons as XYZ, IESX or "
    "ZMAP.\nEach file is stored whole or not at all. Drop logs together with their tables: the "
    "logs settle which well a table means, and often its depth unit."
)


def drop_zone(view: View, large: bool = False) -> Component:
    return Widget(
        "DropZone", action=loading.arrived.to_json(), large=large, disabled=view.project.read_only
    )


def draw(view: View, page: Page) -> None:
    reports = loading.current_batch(view).reports()
    if (file_id := view.text("file")) in reports:
        review.draw(view, page, file_id, reports[file_id])
        return
    if reports:
        page.settings.add(drop_zone(view))
    options = page.settings.section("Options")
    options.select(
        "depth_unit",
        "Depths with no unit",
        {"": "Ask, unless it is evident", "m": "Metres", "ft": "Feet"},
        help="Never changes a file that states its unit.",
    )
    options.select("kind", "Read files as", {"": "Whatever each one holds", **review.KIND_LABELS})
    options.switch("review", "Review before importing")
    if not reports:
        page.panel("files", "Import", drop_zone(view, large=True), help=HELP)
        return
    waiting = sum(report.waiting for report in reports.values())
    if waiting:
        label = f"Import {waiting} waiting file{'s' * (waiting > 1)}"
        options.button(label, loading.import_waiting, kind="primary")
    ordered = sorted(reports.items(), key=lambda item: (not item[1].waiting, item[1].passed_over))
    done = sum(not report.waiting and not report.passed_over for report in reports.values())
    caption = f"{done} imported, {waiting} waiting."
    if len(ordered) > MOST_LISTED:
        caption += f" The first {MOST_LISTED} are listed."
    rows = [_row(view, file_id, report) for file_id, report in ordered[:MOST_LISTED]]
    page.panel("files", "Files", *rows, help=HELP, caption=caption)


def _state(report: Report) -> str:
    if report.error:
        return "question" if report.question else "failed"
    return "skipped" if report.passed_over else "waiting" if report.waiting else "imported"


def _row(view: View, file_id: str, report: Report) -> Component:
    state = _state(report)
    short = report.name.rpartition("/")[2]
    said = re.sub(rf"^{re.escape(short)}:? ", "", report.error or "") or report.summary
    body = Controls(view)
    body.add(html.P([html.B(report.name), html.Span(loading.for_the_page(said))]))
    if report.warnings:
        body.add(html.Ul([html.Li(loading.for_the_page(note)) for note in report.warnings[:12]]))
    if report.question and report.question.key != "column":
        question, row = report.question, body.row()
        row.add(html.Span(question.prompt))
        answer = loading.import_one.using(file=file_id, key=question.key)
        key = loading.answer_key(file_id, question.key)
        if not question.choices:
            row.text(key, "", placeholder="Answer, then Enter", on_change=answer, width=200)
        elif len(question.choices) > MOST_BUTTONS:
            choices = {"": "Choose", **{choice: choice for choice in question.choices}}
            row.select(key, "", choices, on_change=answer, width=200)
        else:
            for choice in question.choices:
                row.button(choice, answer.using(value=choice), kind="primary")
    tools = Controls(view)
    if not report.passed_over:
        mapping = report.question is not None and report.question.key == "column"
        tools.button(
            "Map columns" if mapping else "Review",
            {"file": file_id},
            kind="primary" if mapping else "quiet",
        )
    return html.Div(
        [
            html.Span(state.capitalize(), className="state"),
            html.Div(body.children),
            *tools.children,
        ],
        className=f"outcome {state}",
    )
