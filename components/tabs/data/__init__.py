"""The Data tab: importing, what the project holds, corrections and exports."""

from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.tabs.data import imports, overview, well
from components.tabs.data.uploads import ROUTES

__all__ = ["ROUTES", "TAB"]

MODES = {
    "project": ("Project", overview.draw),
    "well": ("Well", well.draw),
    "import": ("Import", imports.draw),
}


def draw(view: View, page: Page) -> None:
    default = "project" if view.project.catalogue.datasets else "import"
    labels = {key: label for key, (label, _) in MODES.items()}
    MODES[page.toolbar.segmented("mode", "", labels, default)][1](view, page)


TAB = Tab("data", "Data", "Project", 1, draw)
