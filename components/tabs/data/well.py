"""The Well view: what was understood of each curve, and corrections to it."""

import pandas as pd

from analysis.model.families import FAMILIES
from analysis.model.units import QUANTITIES
from analysis.store import editing
from analysis.store.lookups import CHOICES_TOPIC, Source
from analysis.store.well import Well
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page, Table
from components.page.view import View
from components.tabs.data import datasets
from components.tabs.data.exports import export_buttons
from components.tabs.data.imports import drop_zone
from components.tabs.data.loading import for_the_page

IN_USE, EXTENDS = "in use", "extends"
HELP = (
    "Methods ask for a family, such as RHOB, and get the curve marked in use. Other runs marked "
    "extends carry it on above and below.\nValues are converted once, from the unit under Read as "
    "to the internal one. Correcting either converts the file's numbers afresh."
)
_POSITION = {
    "x_m": ("Easting", "metres"),
    "y_m": ("Northing", "metres"),
    "kb_m": ("KB elevation", "m"),
    "ground_m": ("Ground level", "m"),
}


@action
def select_curve(view: View, event: Event) -> None:
    view.set("_curve", event["row"]["id"])
    view.set("dataset", None)


@action
def correct(view: View, event: Event) -> None:
    """``value`` is a unit if the event names the ``family``, and otherwise a family."""
    family, unit = (
        (event["family"], event["value"]) if "family" in event else (event["value"], None)
    )
    editing.correct_curve(view.project, event["dataset"], event["curve"], family or None, unit)


@action
def use_curve(view: View, event: Event) -> None:
    editing.choose_curve(view.project, event["well"], event["family"], event["selector"])


@action
def edit_header(view: View, event: Event) -> None:
    value = event["value"].strip() if isinstance(event["value"], str) else event["value"]
    editing.edit_well(view.project, event["well"], **{event["field"]: value})
    if event["field"] == "name":
        view.set("well", value)


@action
def merge(view: View, event: Event) -> None:
    into = view.project.well(event["into"])
    editing.merge_wells(view.project, event["well"], into.id)
    view.set("well", into.name)
    view.set("into", None)


@action
def remove(view: View, event: Event) -> None:
    editing.remove_well(view.project, event["well"])
    view.set("well", None)


def draw(view: View, page: Page) -> None:
    well = view.well
    sources = {f"{d.id}/{c.name}": (d, c) for d in well.datasets() for c in d.columns}
    chosen = view.text("_curve")
    if chosen in sources:
        _curve_tools(page.settings, well, sources[chosen])
    if sources:
        page.layout("curves", "datasets", rows="3fr 2fr")
        rows = [
            {"id": k, " ": datasets.CHOSEN * (k == chosen), **_row(well, s)}
            for k, s in sources.items()
        ]
        rows.sort(key=lambda row: not row["family"])
        table = Table(
            pd.DataFrame(rows),
            headers={"valid": "Values"},
            hidden=("id",),
            tints={"use": {IN_USE: "#2f9e44", EXTENDS: "#94d82d"}},
            on_click=select_curve,
        )
        caption = "Click a curve to correct its family or unit, or to use it in place of another."
        page.table("curves", f"Curves of {well.name}", table, help=HELP, caption=caption)
    if well.datasets():
        datasets.draw(view, page, well.datasets(), with_wells=False)
    else:
        page.message(f"{well.name} has no data yet. Drop its files on this page.")
    page.warn(
        f"{d.source}: {for_the_page(w)}" for d in well.datasets(computed=False) for w in d.warnings
    )
    _well_tools(view, page.settings, well)


def _use(well: Well, source: Source) -> str:
    dataset, column = source
    serving = well.sources(column.family) if column.family else []
    if serving[:1] == [source]:
        return IN_USE
    best_of_run = next((other for other in serving if other[0] is dataset), None)
    if best_of_run != source:
        return ""
    first = serving[0][1]
    beyond = (column.top_m or 0) < (first.top_m or 0) or (column.base_m or 0) > (first.base_m or 0)
    return EXTENDS if beyond or dataset.kind == "samples" else ""


def _row(well: Well, source: Source) -> dict[str, object]:
    dataset, column = source
    return {
        "curve": column.name,
        "family": column.family or "",
        "use": _use(well, source),
        "in_file": column.file_unit,
        "read_as": column.read_as,
        "unit": column.unit,
        "top_m": column.top_m,
        "base_m": column.base_m,
        "valid": f"{column.valid:,}",
        "data_set": dataset.name,
        "description": column.description,
    }


def _curve_tools(panel: Controls, well: Well, source: Source) -> None:
    dataset, column = source
    tools, locked = panel.section(f"Curve {column.name}"[:40]), well.project.read_only
    if not dataset.computed:
        change = correct.using(dataset=dataset.id, curve=column.name)
        families = {"": "None", **{name: f"{name} · {f.title}" for name, f in FAMILIES.items()}}
        tools.select(
            "family", "Family", families, column.family or "", on_change=change, disabled=locked
        )
        if column.family and len(units := QUANTITIES[FAMILIES[column.family].quantity]) > 1:
            symbols, in_unit = [unit.symbol for unit in units], change.using(family=column.family)
            tools.select(
                "unit",
                "Unit in the file",
                symbols,
                column.read_as,
                on_change=in_unit,
                disabled=locked,
            )
    if column.family and column.valid:
        selector, use = (
            f"{column.name}@{dataset.name}",
            use_curve.using(well=well.id, family=column.family),
        )
        if well.settings(CHOICES_TOPIC).get("", {}).get(column.family) == selector:
            tools.button("Back to the usual choice", use.using(selector=None), disabled=locked)
        elif _use(well, source) != IN_USE:
            tools.button(
                f"Use for {column.family}",
                use.using(selector=selector),
                kind="primary",
                disabled=locked,
            )


def _well_tools(view: View, panel: Controls, well: Well) -> None:
    header, locked = well.header, view.project.read_only
    tools, edit = panel.section("Well"), edit_header.using(well=well.id)
    for field, label in (("name", "Well name"), ("uwi", "UWI")):
        tools.text(
            field, label, getattr(header, field), on_change=edit.using(field=field), disabled=locked
        )
    for pair in (("x_m", "y_m"), ("kb_m", "ground_m")):
        row = tools.row()
        for field in pair:
            label, unit = _POSITION[field]
            row.number(
                field,
                label,
                getattr(header, field),
                unit,
                on_change=edit.using(field=field),
                disabled=locked,
            )
    if tables := [dataset for dataset in well.datasets() if len(dataset.shape) == 2]:
        export_buttons(panel.section("Export the well"), well.name, tables)
    risky = panel.section("Merge or remove", folded=True)
    others = {w.name: w.name for w in view.project.wells(everything=True) if w.id != well.id}
    into = risky.select("into", "Merge into", {"": "Choose a well", **others})
    question = f"Move everything of {well.name} into {into}?"
    risky.button(
        "Merge", merge.using(well=well.id, into=into), question, disabled=locked or not into
    )
    question = f"Remove {well.name} with its {len(well.datasets())} data sets?"
    risky.button(
        "Remove well", remove.using(well=well.id), question, kind="danger", disabled=locked
    )
    panel.add(drop_zone(view))
