"""One file before it is imported: what it would give, and the controls that change that."""

from collections.abc import Sequence

import pandas as pd
from dash import html

from analysis.exchange import formats
from analysis.exchange.importing import hints_for
from analysis.exchange.previewing import Preview, preview
from analysis.io.numbers import BEYOND_LIMIT, DECIMAL
from analysis.io.tables.delimited import DELIMITER
from analysis.io.tables.headings import ROLES
from analysis.io.wells.checkshots import DATUM, TIME, TIME_UNIT
from analysis.io.wells.columns import CURVE, IGNORE, listed
from analysis.io.wells.curves import NEUTRON_MATRIX
from analysis.io.wells.hints import Hints
from analysis.model.dataset import Draft
from analysis.model.families import FAMILIES
from analysis.model.seismic import Volume
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page, Table
from components.page.view import View
from components.tabs.data import loading, segy_headers
from components.tabs.data.batches import Report, kept_file

KIND_LABELS = {kind: kind.capitalize() for kind in formats.KINDS} | {
    "vsp": "VSP",
    "wells": "Well heads",
}
# Each setting's label and choices; none for free text.
Fields = dict[str, tuple[str, Sequence[str]]]
_DEPTH: Fields = {"depth_unit": ("Depth unit", ("m", "ft"))}
_TABLE: Fields = {
    "header_row": ("Header row", ()),
    "delimiter": ("Delimiter", DELIMITER.choices),
    "decimal": ("Decimal mark", DECIMAL.choices),
    "null": ("Null value", ()),
    "detection_limit": ("Values such as <0.1", BEYOND_LIMIT.choices),
    "neutron_matrix": ("Neutron matrix", NEUTRON_MATRIX.choices),
    "encoding": ("Encoding", ()),
}
_CHECKSHOTS: Fields = {
    "time": ("Time", TIME.choices),
    "time_unit": ("Time unit", TIME_UNIT.choices),
    "datum": ("Depths are", DATUM.choices),
}
_VOLUME: Fields = {
    "inline_byte": ("Inline byte", ()),
    "crossline_byte": ("Crossline byte", ()),
    "x_byte": ("Easting byte", ()),
    "y_byte": ("Northing byte", ()),
    "interval_ms": ("Sample interval, ms", ()),
    "first_sample_ms": ("First sample, ms", ()),
    "domain": ("Vertical axis", ("time", "depth")),
}
_VSP: Fields = {
    "depth_byte": ("Depth byte", ()),
    **_DEPTH,
    "depth_scale": ("Depth scale", ()),
    "depths": ("Depths, or first:step", ()),
    "component": ("Component", ("1", "2", "3", "all")),
    "interval_ms": _VOLUME["interval_ms"],
}


@action
def map_column(view: View, event: Event) -> None:
    prefix = "unit" if event["column"] == "unit" else "column"
    key = loading.answer_key(event["file"], f"{prefix}.{event['row']['column']}")
    view.set(key, event["value"] or None)


def draw(view: View, page: Page, file_id: str, report: Report) -> None:
    page.toolbar.button("‹ All files", {"file": None})
    path = kept_file(loading.current_batch(view), report)
    given = loading.answers(view, file_id)
    kind, well, name = (given.pop(key, None) for key in loading.OPTIONS)
    settings = loading.shared_settings(view) | given
    asked = Hints(
        path.stem,
        kind or view.text("kind") or None,
        well,
        name,
        settings,
        overrule="depth_unit" in given,
    )
    found = preview(path, hints_for(view.project, asked))
    _controls(page.settings, file_id, found, given, again=bool(report.datasets))
    if found.form == "SEG-Y":
        segy_headers.draw(view, page, file_id, path, found)
    else:
        page.layout("result", "columns", rows="auto 1fr")
        _columns(page, file_id, found)
    _result(page, report, found)


def _controls(
    panel: Controls, file_id: str, found: Preview, given: dict[str, str], again: bool
) -> None:
    def add(controls: Controls, fields: Fields) -> None:
        for setting, (label, choices) in fields.items():
            key, about = loading.answer_key(file_id, setting), formats.SETTINGS.get(setting, "")
            if choices:
                controls.select(
                    key, label, {"": "Automatic", **{c: c for c in choices}}, help=about
                )
            else:
                controls.text(key, label, placeholder="Automatic", help=about)

    label = "Import again" if again else "Import"
    panel.button(
        label, loading.import_one.using(file=file_id), kind="primary", disabled=bool(found.error)
    )
    panel.select(loading.answer_key(file_id, "kind"), "Kind", {"": "Automatic", **KIND_LABELS})
    usual: Fields = {"well": ("Well", ()), "name": ("Name", ())}
    more: Fields = {}
    if found.form in formats.WELL_FORMATS:
        usual |= _DEPTH
        if found.form == "workbook":
            usual["sheet"] = ("Sheet", found.titles)
        timed = any(column.meaning in ("time", "twt", "owt") for column in found.columns)
        usual, more = usual | (_CHECKSHOTS if timed else {}), _TABLE
    elif found.form == "SEG-Y":
        usual |= _VSP if found.is_vsp else _VOLUME
    # Whatever was asked or has been answered gets a control too.
    question = found.error.question if found.error else None
    for setting in [*given, *([question.key] if question else [])]:
        if setting in formats.SETTINGS and setting not in usual | more:
            choices = question.choices if question and question.key == setting else ()
            usual[setting] = (setting.replace("_", " ").capitalize(), choices)
    add(panel, usual)
    if more:
        add(panel.section("Layout and values", folded=bool(found.columns)), more)


def _columns(page: Page, file_id: str, found: Preview) -> None:
    if not found.columns:
        page.panel(
            "columns",
            "The start of the file",
            html.Pre("\n".join(found.lines), className="file-text"),
        )
        return
    rows = pd.DataFrame(
        [(c.name, c.meaning, c.unit, "  ·  ".join(c.values)) for c in found.columns],
        columns=["column", "meaning", "unit", "values"],
    )
    table = Table(
        rows,
        headers={"meaning": "Read as", "values": "First values"},
        editable=("meaning", "unit"),
        choices={"meaning": (*ROLES, CURVE, IGNORE, *FAMILIES)},
        on_edit=map_column.using(file=file_id),
    )
    page.table(
        "columns",
        "Columns",
        table,
        help="Lower-case words are roles, such as `depth`, `well`, or `name` for a top's name. "
        "Capitals are curve families. `curve` keeps a column without a family.",
        caption="Click under Read as or Unit to change how a column is read.",
    )


def _result(page: Page, report: Report, found: Preview) -> None:
    panel = page.panel("result", report.name)
    if found.contents is None:
        panel.add(html.P(loading.for_the_page(str(found.error)), className="failure", role="alert"))
        return
    contents = found.contents
    shown = {
        KIND_LABELS[kind]: _told(page.view, [d for d in contents.drafts if d.kind == kind])
        for kind in dict.fromkeys(draft.kind for draft in contents.drafts)
    }
    if contents.heads:
        shown["Well heads"] = listed([head.name for head in contents.heads])
    panel.add(*(html.P([html.B(f"{label} "), told]) for label, told in shown.items()))
    notes = [html.Li(loading.for_the_page(note)) for note in contents.warnings[:8]]
    if notes:
        panel.add(html.Ul(notes, className="assumed"))


def _told(view: View, drafts: list[Draft]) -> str:
    names = listed(list(dict.fromkeys(d.well.name if d.well else d.name for d in drafts)))
    data = drafts[0].data
    if isinstance(data, Volume):
        survey = data.survey
        scale, unit = (1000, "ms") if survey.domain == "time" else (1, "m")
        across = (
            f"{survey.live.size:,} traces"
            if survey.is_2d
            else f"{survey.shape[0]} inlines by {survey.shape[1]} crosslines"
        )
        if data.gather:
            fold = f"{len(data.gather.values)} traces"
            across = fold if survey.live.size == 1 else f"{survey.live.size:,} gathers of {fold}"
        step, start = (f"{z * scale:g} {unit}" for z in (survey.interval, survey.start))
        return f"{names}: {across}, {survey.samples} samples at {step} from {start}"
    table = pd.concat([draft.data for draft in drafts])
    depth = table.filter(["depth_m", "top_m", "md_m"]) / view.depth.metres
    told = f"{names}: {len(table):,} rows"
    if depth.count().sum():
        top, base = depth.min(axis=None), depth.max(axis=None)
        told += f", {top:,.1f} to {base:,.1f} {view.depth.symbol}"
    return told
