"""Who changed what and when, with undo and restore."""

import json
from typing import Any

import pandas as pd

from analysis.model.errors import UserError
from analysis.store import history
from analysis.store.project import Project
from analysis.store.records import Record
from components.page import widgets
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page, Table
from components.page.view import View
from components.review.threads import when

MOST_EDITS = 1000
MOST_DETAILS = 8
_UNSHOWN = {"id", "inputs", "state", "revision", "time", "author", "pin", "reply_to", "order"}


@action
def choose(view: View, event: Event) -> None:
    view.set("edit", event["row"]["number"])


@action
def take_back(view: View, event: Event) -> None:
    change = history.restore if event.get("restore") else history.undo
    change(view.live, history.find_edit(view.live, event["number"]))
    view.notify("Done. That is in the history too, and can be undone in turn.")


def _facts(record: Record | None) -> dict[str, Any]:
    if record is None or record.body is None:
        return {}
    body = record.body
    if record.kind == "dataset":
        families = ", ".join(
            f"{c['name']} as {c['family']}" for c in body["columns"] if c["family"]
        )
        return {
            "name": body["name"],
            "size": body["shape"],
            "content": body["blob"][:8],
            "curves": families,
        }
    if record.kind == "result":
        return dict(body["provenance"]["parameters"])
    return {name: value for name, value in body.items() if name not in _UNSHOWN}


def _written(value: Any) -> str:
    text = f"{value:.5g}" if isinstance(value, float) else value
    text = text if isinstance(text, str) else json.dumps(value, ensure_ascii=False)
    return "–" if value in (None, "", []) else text[:140]


def _details(panel: Controls, project: Project, record: Record) -> None:
    earlier = history.before(project, record)
    old, new = _facts(earlier), _facts(record)
    name = new.get("name") or old.get("name") or record.key.partition("/")[0]
    verb = "Removed" if record.body is None else "Changed" if old else "Added"
    changes = {
        key: f"{_written(old.get(key))} → {_written(new.get(key))}" if old else _written(new[key])
        for key in old | new
        if record.body is not None and _written(old.get(key)) != _written(new.get(key))
    }
    panel.note(f"{verb} {'data set' if record.kind == 'dataset' else record.kind}: {name}")
    panel.add(widgets.facts(changes))


def draw(view: View, page: Page) -> None:
    wanted = page.toolbar.text(
        "find", "Find", placeholder="A well, a name, a word", width=220
    ).lower()
    edits = [
        e for e in history.edits(view.live) if wanted in f"{e.first.note} {e.first.author}".lower()
    ]
    if not edits:
        raise UserError(
            "No change matches. Try another word." if wanted else "Nothing has been saved yet."
        )
    rows = pd.DataFrame(
        [
            (e.first.revision, when(e.first.time), e.first.author, e.first.note)
            for e in edits[:MOST_EDITS]
        ],
        columns=["number", "when", "who", "what"],
    )
    table = Table(rows, hidden=["number"], on_click=choose)
    page.table("history", "History", table, caption="Newest first. Click a change to see it.")
    edit = next((e for e in edits if e.first.revision == view.number("edit")), edits[0])
    panel = page.panel(
        "change", edit.first.note, caption=f"{edit.first.author}, {when(edit.first.time)}"
    )
    row, change = panel.row(), take_back.using(number=edit.first.revision)
    row.button("Undo this change", change, disabled=view.live.read_only)
    row.button("Restore this version", change.using(restore=True), disabled=view.live.read_only)
    for record in edit.records[:MOST_DETAILS]:
        _details(panel, view.live, record)
    if len(edit.records) > MOST_DETAILS:
        panel.note(f"And {len(edit.records) - MOST_DETAILS} more.")
    page.layout("history change", columns="1.7fr 1fr")
