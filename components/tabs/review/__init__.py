"""The Review tab: saved views, comments, comparisons, the well panel and the history."""

from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.review.live import ROUTES
from components.tabs.review import compare, correlation, history, lists

__all__ = ["ROUTES", "TAB"]

MODES = {
    "views": ("Saved views", lists.draw_views),
    "comments": ("Comments", lists.draw_comments),
    "compare": ("Compare", compare.draw),
    "panel": ("Well panel", correlation.draw),
    "history": ("History", history.draw),
}


def draw(view: View, page: Page) -> None:
    mode = page.toolbar.segmented("mode", "", {key: label for key, (label, _) in MODES.items()})
    MODES[mode][1](view, page)


TAB = Tab("review", "Review", "Project", 2, draw)
