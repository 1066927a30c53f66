"""A comment thread on the page."""

from dash import html
from dash.development.base_component import Component

from analysis.review.comments import Comment, Pin, Thread
from components.figures.depth import DepthUnit
from components.page.controls import Controls
from components.page.tab import all_tabs
from components.review import actions


def when(time: str) -> str:
    return f"{time[:10]} {time[11:16]} UTC"


def pinned_to(pin: Pin, unit: DepthUnit) -> str:
    tab = all_tabs().get(pin.state.get("tab", ""))
    parts = [tab.label if tab else "", pin.state.get("well", "")]
    if pin.top_m is not None and pin.base_m is not None:
        parts.append(unit.span(pin.top_m, pin.base_m))
    return " · ".join(filter(None, [*parts, "selection" * (pin.kind == "selection")]))


def said(comment: Comment) -> Component:
    who = html.Div([html.B(comment.author), html.Small(when(comment.time))])
    return html.Div([who, html.P(comment.text)], className="said")


def thread_card(controls: Controls, thread: Thread) -> None:
    view, first = controls.view, thread.first
    card = Controls(view)
    card.button(pinned_to(thread.pin, view.depth), actions.show_pin.using(id=first.id), kind="pin")
    card.add(said(first), *map(said, thread.replies))
    if first.resolved_by:
        card.note(f"Resolved by {first.resolved_by}.")
    if not view.live.read_only:
        if not first.resolved_by:
            # Only the user's own reply empties the box, not one that arrives meanwhile.
            own = sum(comment.author == view.live.author for comment in thread.replies)
            send = actions.reply.using(id=first.id)
            card.text(
                f"reply-{first.id}", "", placeholder="Reply", draft=True, on_enter=send, reset=own
            )
        row, done = card.row(), first.resolved_by is not None
        toggle = actions.resolve.using(id=first.id, resolved=not done)
        row.button("Reopen" if done else "Resolve", toggle, kind="quiet")
        row.button("Remove", actions.remove_comment.using(id=first.id), kind="quiet")
    style = "thread resolved" if first.resolved_by else "thread"
    controls.add(html.Article(card.children, id=f"thread-{first.id}", className=style))
