"""The review sidebar, which takes the settings' place on any tab: save the view, and discuss it."""

from dash.development.base_component import Component

from analysis.review import comments, saved
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.review import actions
from components.review.threads import thread_card


def threads_here(view: View) -> list[comments.Thread]:
    if not comments.threads(view.live):
        return []
    return comments.threads_at(view.live, view.state, view.find_well(), view.state.get(saved.SAVED))


def _new_comment(section: Controls, page: Page) -> None:
    view = page.view
    own_keys = [key for key in view.state if key.startswith(view.full_key(""))]
    kinds = {"view": "View"}
    if any("lasso" in key or "_picked" in key for key in own_keys):
        kinds["selection"] = "Selection"
    shown = next((panel.tracks.depths_m for panel in page.panels if panel.tracks), None)
    if shown:
        kinds["depth"] = "Depths"
    if section.segmented("/sidebar.pin", "Pin it to", kinds) == "depth" and shown:
        top, base = view.span("_picked") or shown
        row = section.row()
        row.number("comment-top", "Top", round(top, 1), "m", draft=True)
        row.number("comment-base", "Base", round(base, 1), "m", draft=True)
    own = sum(thread.first.author == view.live.author for thread in comments.threads(view.live))
    post = actions.post_comment.using(kinds=list(kinds))
    section.text("comment", "Comment", lines=3, draft=True, on_enter=post, reset=own)
    section.button("Post", post, kind="primary")


def sidebar(page: Page) -> list[Component]:
    view = page.view
    controls = Controls(view)
    controls.button("‹ Back to settings", {f"/{saved.SIDEBAR}": None}, kind="quiet")
    if not view.live.read_only:
        section = controls.section("Save this view")
        own = sum(kept.author == view.live.author for kept in saved.saved_views(view.live))
        section.text("view-name", "Name", draft=True, on_enter=actions.save_view, reset=own)
        section.button("Save view", actions.save_view)
        _new_comment(controls.section("New comment"), page)
    here = threads_here(view)
    section = controls.section("Comments here")
    for thread in here:
        thread_card(section, thread)
    if not here:
        section.note("None on this tab and well yet.")
    if elsewhere := len(comments.threads(view.live)) - len(here):
        everything = {"tab": "review", "/review.mode": "comments", f"/{saved.SIDEBAR}": None}
        section.button(f"{elsewhere} more elsewhere", everything, kind="quiet")
    return controls.children
