"""The Review tab: saved views, comments, comparisons, the well panel and the history."""

from components.page.tab import Tab, one_of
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


TAB = Tab("review", "Review", "Project", 2, one_of(MODES))
