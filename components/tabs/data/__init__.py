"""The Data tab: importing, what the project holds, corrections and exports."""

from components.page.tab import Tab, one_of
from components.page.view import View
from components.tabs.data import imports, overview, well
from components.tabs.data.uploads import ROUTES

__all__ = ["ROUTES", "TAB"]

MODES = {
    "project": ("Project", overview.draw),
    "well": ("Well", well.draw),
    "import": ("Import", imports.draw),
}


def _first_mode(view: View) -> str:
    return "project" if view.project.catalogue.datasets else "import"


TAB = Tab("data", "Data", "Project", 1, one_of(MODES, _first_mode))
