"""From a view to a filled page. Needs no browser, so reports and tests use it too."""

import logging
from collections.abc import Mapping

from analysis.model.errors import UserError
from analysis.review import saved
from analysis.store.history import as_of
from analysis.store.project import Project
from components.page.page import Page
from components.page.tab import Tab, all_tabs
from components.page.view import View

log = logging.getLogger(__name__)

UNEXPECTED = (
    "Lithoscope hit a fault of its own here. Your data is untouched, and the server's log has the "
    "details. Try other settings, or another well."
)


def open_view(project: Project, state: Mapping[str, str]) -> tuple[Tab, View]:
    """The tab that a state names; failing that, the first with something to show."""
    tabs = all_tabs()
    if set(state) <= {"theme", "units"} and (start := saved.opening_view(project)):
        state = {**state, saved.SAVED: start.id}
    kept = saved.find_view(project, state[saved.SAVED]) if saved.SAVED in state else None
    if kept and "tab" not in state:
        state = saved.opening(project, kept, state)
    elif saved.SAVED in state and not (kept and kept.state.get("tab") == state["tab"]):
        leaving = (saved.SAVED, saved.PAST, saved.PRESENTING, saved.COMPUTED)
        state, kept = {key: value for key, value in state.items() if key not in leaving}, None
    first = "logs" if project.wells() else "sections" if project.datasets("seismic") else "data"
    tab = tabs.get(state.get("tab", "")) or tabs.get(first) or next(iter(tabs.values()))
    view = View(project, {**state, "tab": tab.key}, tab.lacks)
    if kept and saved.PAST in state:
        view.project = as_of(project, kept.revision)
    return tab, view


def draw(project: Project, state: Mapping[str, str], strict: bool = False) -> Page:
    """With ``strict``, a fault in a tab is raised instead of being shown as a message."""
    tab, view = open_view(project, state)
    page = Page(view)
    if saved.SAVED in state and not saved.find_view(project, state[saved.SAVED]):
        page.warn("That saved view has been removed. Review, History can bring it back.")
    if view.text("well") and not view.project.find_well(view.text("well")):
        page.warn(f"There is no well called {view.text('well')} in this project.")
    try:
        tab.draw(view, page)
    except UserError as error:
        page.message(str(error))
    except Exception:
        # The last barrier: no traceback may reach the page.
        if strict:
            raise
        log.exception("Drawing the %s tab failed", tab.key)
        page.message(UNEXPECTED)
    return page
