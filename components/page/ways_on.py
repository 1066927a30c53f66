"""Where to go from a tab that lacks its data."""

from dash.development.base_component import Component

from components.page import widgets
from components.page.tab import all_tabs
from components.page.view import View


def ways_on(view: View) -> list[Component]:
    """Buttons to the next well that has what the tab needs, and to the importer."""
    project, well, tab = view.project, view.find_well(), all_tabs().get(view.text("tab"))
    if tab is None or tab.key == "data":
        return []
    ways: dict[str, dict[str, str]] = {}
    if well and tab.lacks(well):
        lacking = True
        if other := view.next_well(tab.lacks):
            ways[f"Go to {other.name}"] = {"well": other.name}
    elif tab.group == "Seismic":
        lacking = not (project.datasets("seismic") or project.datasets("vsp"))
    else:
        lacking = well is None
    if lacking and not project.read_only:
        ways["Import files"] = {"tab": "data", "/data.mode": "import"}
    return [widgets.button(label, widgets.sets(view, changes)) for label, changes in ways.items()]
