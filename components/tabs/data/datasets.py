"""A list of data sets, and what can be done with the one that is chosen."""

from collections.abc import Sequence

import pandas as pd
from dash import html

from analysis.store import editing
from analysis.store.records import Dataset
from analysis.workflows.engine.saving import is_stale, origin
from components.controls.job_panel import save_result
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page, Table
from components.page.view import View
from components.page.widgets import facts
from components.tabs.data.exports import export_buttons
from components.tabs.data.loading import for_the_page

CHOSEN = "▸"
TINTS = {"stale": "#f08c00", "computed": "#7950f2"}
HELP = (
    "Everything imported or saved. Data sets of the same kind and name in several wells share a "
    "row.\nA saved result is stale once anything it was computed from has changed."
)


@action
def choose(view: View, event: Event) -> None:
    view.set("dataset", event["row"]["id"])
    view.set("_curve", None)


@action
def rename(view: View, event: Event) -> None:
    editing.rename_datasets(view.project, event["ids"], str(event["value"]))


@action
def remove(view: View, event: Event) -> None:
    editing.remove_datasets(view.project, event["ids"])
    view.set("dataset", None)


def draw(view: View, page: Page, datasets: Sequence[Dataset], with_wells: bool) -> None:
    groups: dict[tuple[bool, str, str], list[Dataset]] = {}
    for dataset in datasets:
        groups.setdefault((dataset.computed, dataset.kind, dataset.name), []).append(dataset)
    rows = []
    for group in groups.values():
        chosen = any(dataset.id == view.text("dataset") for dataset in group)
        rows.append({"id": group[0].id, " ": CHOSEN * chosen, **_row(view, group)})
        if chosen:
            _tools(view, page.settings.section(f"Data set {group[0].name}"[:40]), group)
    rows.sort(key=lambda row: (row["state"] != "stale", row["kind"] == "logs"))
    stale = sum(row["state"] == "stale" for row in rows)
    table = Table(
        pd.DataFrame(rows),
        hidden=("id", *(() if with_wells else ("wells",))),
        tints={"state": TINTS},
        on_click=choose,
    )
    caption = "Click one to see its notes, or to rename, export or remove it."
    page.table(
        "datasets",
        "Data sets",
        table,
        help=HELP,
        caption=f"{stale} stale. " * bool(stale) + caption,
    )


def _row(view: View, group: list[Dataset]) -> dict[str, str]:
    first, wells = group[0], view.project.catalogue.wells
    names = [wells[dataset.well_id].name for dataset in group if dataset.well_id]
    saved = origin(view.project, first)
    stale = any(is_stale(view.project, dataset) for dataset in group)
    size = " × ".join(map(str, first.shape))
    notes = len({note for dataset in group for note in dataset.warnings})
    return {
        "name": first.name,
        "kind": first.kind,
        "state": "stale" if stale else "computed" if saved else "imported",
        "wells": f"{len(names)} wells" if len(names) > 1 else "".join(names),
        "size": f"{sum(d.shape[0] for d in group):,} rows" if len(first.shape) == 2 else size,
        "notes": str(notes or ""),
        "from": saved.provenance.workflow if saved else first.source,
    }


def _tools(view: View, tools: Controls, group: list[Dataset]) -> None:
    project, first = view.project, group[0]
    ids, locked = [dataset.id for dataset in group], project.read_only
    stale = [dataset for dataset in group if is_stale(project, dataset)]
    if saved := origin(project, next(iter(stale), first)):
        run = saved.provenance
        tools.add(
            facts(
                {
                    "Workflow": run.workflow,
                    "By": run.author,
                    "When": run.time[:16].replace("T", " "),
                }
            )
        )
        if stale:
            tools.note("Something it was computed from has changed.")
            name = None if saved.name == run.workflow else saved.name
            again = save_result.using(workflow=run.workflow, values=run.parameters, name=name)
            tools.button("Run again", again, kind="primary", disabled=locked)
    else:
        tools.text("title", "Name", first.name, on_change=rename.using(ids=ids), disabled=locked)
    notes = dict.fromkeys(note for dataset in group for note in dataset.warnings)
    if notes:
        tools.add(
            html.Ul([html.Li(for_the_page(n)) for n in list(notes)[:10]], className="assumed")
        )
    export_buttons(tools, first.name, group)
    where = f" from {len(group)} wells" if len(group) > 1 else ""
    question = f"Remove {first.name}{where}?"
    tools.button("Remove data set", remove.using(ids=ids), question, kind="danger", disabled=locked)
