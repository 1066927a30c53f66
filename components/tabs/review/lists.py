"""The saved views and the comments, as cards."""

from pathlib import Path
from typing import Any

from dash import html

from analysis.model.errors import UserError
from analysis.review import comments, saved
from analysis.store.project import Project
from analysis.workflows.engine.workflow import Progress
from components.page import downloads, widgets
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page
from components.page.tab import all_tabs
from components.page.tasks import Arguments, task
from components.page.view import View
from components.review import actions
from components.review.threads import thread_card

HOW = "On any tab, press the speech bubble at the top right to save the view or comment on it."


@task
def export(project: Project, arguments: Arguments, progress: Progress) -> dict[str, Any]:
    from components.reports.review import write_review

    write_review(project, Path(arguments["path"]), progress)
    return {"file": Path(arguments["path"]).name}


@action
def start_export(view: View, event: Event) -> None:
    then = downloads.hand_over.using(name=f"Review of {view.project.name}.html")
    export.start(view, "Writing the review", then, path=str(downloads.reserve()))


@action
def move(view: View, event: Event) -> None:
    """Give a view an order between those of its new neighbours."""
    moved, views = saved.require_view(view.live, event["id"]), saved.saved_views(view.live)
    orders = [
        views[0].order - 2,
        *(other.order for other in views if other != moved),
        views[-1].order + 2,
    ]
    place = min(max(views.index(moved) + event["by"], 0), len(views) - 1)
    order = (orders[place] + orders[place + 1]) / 2
    saved.store(view.live, moved.model_copy(update={"order": order}), "Moved")


@action
def describe(view: View, event: Event) -> None:
    note = str(event.get("view-note") or "").strip()[: comments.MOST_CHARACTERS]
    changed = {"name": saved.checked_name(event.get("view-title")), "note": note}
    saved.store(
        view.live, saved.require_view(view.live, event["id"]).model_copy(update=changed), "Edited"
    )
    view.set("editing", None)


@action
def remove(view: View, event: Event) -> None:
    saved.remove_view(view.live, saved.require_view(view.live, event["id"]))
    view.notify("Removed. History can bring it back.")


def _card(view: View, number: int, kept: saved.SavedView) -> html.Article:
    card = Controls(view)
    card.button(f"{number}. {kept.name}", actions.open_saved.using(id=kept.id), kind="title")
    tab = all_tabs().get(kept.state.get("tab", ""))
    facts = [tab.label if tab else "", kept.state.get("well", ""), kept.author, kept.time[:10]]
    card.note(" · ".join(filter(None, facts)))
    if view.text("editing") == kept.id:
        card.text("view-title", "Name", kept.name, draft=True)
        card.text("view-note", "Note", kept.note, draft=True, lines=3)
        row = card.row()
        row.button("Save", describe.using(id=kept.id), kind="primary")
        row.button("Cancel", {"editing": None}, kind="quiet")
        return html.Article(card.children, className="card")
    card.add(html.P(kept.note))
    if kept.outdated(view.live):
        card.add(html.Span("Its data has changed since", className="changed"))
    row = card.row()
    row.add(
        widgets.button("Copy link", {"data-copy-link": f"?{saved.SAVED}={kept.id}"}, kind="quiet")
    )
    if not view.live.read_only:
        row.button("Edit", {"editing": kept.id}, kind="quiet")
        row.button("Earlier", move.using(id=kept.id, by=-1), kind="quiet")
        row.button("Later", move.using(id=kept.id, by=1), kind="quiet")
        row.button("Remove", remove.using(id=kept.id), kind="quiet")
    return html.Article(card.children, className="card")


def draw_views(view: View, page: Page) -> None:
    views = saved.saved_views(view.live)
    first = actions.open_saved.using(id=views[0].id if views else None, present=True)
    present = widgets.acts(first) | {"data-fullscreen": "true"}
    settings = page.settings
    settings.add(widgets.button("Present", present, kind="primary", disabled=not views))
    settings.note("Full screen, in large type. The arrow keys step through the views.")
    settings.add(widgets.button("Lead", {"data-lead": "true"}, disabled=view.live.read_only))
    settings.note("Everyone on this project is offered to follow what you look at.")
    settings.button("Export as HTML", start_export, disabled=not views)
    settings.note("One file with the figures, parameters, scores and comments. It works offline.")
    if not views:
        raise UserError(f"No views are saved yet. {HOW}")
    cards = [_card(view, number, kept) for number, kept in enumerate(views, 1)]
    page.panel("views", "Saved views", html.Div(cards, className="cards"), caption=HOW)


def draw_comments(view: View, page: Page) -> None:
    resolved = page.toolbar.switch("resolved", "Show resolved", True)
    threads = [t for t in comments.threads(view.live) if resolved or not t.first.resolved_by]
    if not threads:
        raise UserError(f"There are no {'' if resolved else 'open '}comments. {HOW}")
    cards = Controls(view)
    for thread in threads:
        thread_card(cards, thread)
    page.panel("comments", "Comments", html.Div(cards.children, className="cards"), caption=HOW)
