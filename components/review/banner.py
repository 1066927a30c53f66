"""The strip over a saved view: what it is, whether its data has changed, and the next one."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from analysis.review import saved
from components.page import widgets
from components.page.controls import Controls
from components.page.view import View
from components.review import actions
from components.review.threads import when


def _status(row: Controls, view: View, current: saved.SavedView) -> None:
    if view.project.past_revision is not None:
        text = "The data has changed since this was saved. You see it as it was."
        row.add(html.Span(text, className="changed", role="status"))
        row.button("Use today's data", {f"/{saved.PAST}": None}, kind="quiet")
    elif current.outdated(view.live):
        row.add(
            html.Span(
                "The data has changed since this was saved.", className="changed", role="status"
            )
        )
        row.button("Show it as it was", {f"/{saved.PAST}": True}, kind="quiet")
    if saved.picture_of(view.state) != current.state:
        row.button(
            "Back to the saved settings", actions.open_saved.using(id=current.id), kind="quiet"
        )
        if not view.project.read_only:
            row.button("Save over it", actions.save_view.using(replace=current.id), kind="quiet")


def banner(view: View) -> list[Component]:
    current = saved.find_view(view.live, view.state.get(saved.SAVED, ""))
    if current is None:
        return []
    views, presenting = saved.saved_views(view.live), saved.PRESENTING in view.state
    number = views.index(current)
    about = current.note or f"Saved by {current.author}, {when(current.time)}"
    row = Controls(view)
    row.add(html.Div([html.H1(current.name), html.P(about)]))
    if presenting and view.project.synthetic:
        row.add(html.Span("Synthetic", className="badge"))
    _status(row, view, current)
    for label, step, keys in (("‹", -1, "PageUp ArrowLeft"), ("›", 1, "PageDown ArrowRight")):
        target = views[number + step] if 0 <= number + step < len(views) else None
        row.button(
            label,
            actions.open_saved.using(id=target and target.id),
            disabled=target is None,
            hint=target.name if target else "",
            key=keys if presenting else keys.split()[0],
        )
        if step < 0:
            row.add(html.Span(f"{number + 1} of {len(views)}", className="hint"))
    link: dict[str, Any] = {"data-copy-link": f"?{saved.SAVED}={current.id}"}
    if presenting:
        row.button("Exit", {f"/{saved.PRESENTING}": None}, key="Escape")
    else:
        present = widgets.sets(view, {f"/{saved.PRESENTING}": True}) | {"data-fullscreen": "true"}
        row.add(widgets.button("Copy link", link), widgets.button("Present", present))
        row.button(
            "✕",
            {f"/{key}": None for key in (saved.SAVED, saved.PAST, saved.COMPUTED)},
            kind="quiet",
            hint="Close",
        )
    return row.children
