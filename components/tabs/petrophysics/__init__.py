"""The Petrophysics tab: shale, porosity and saturation; minerals; and zone averages."""

from analysis.store.well import Well
from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.tabs.petrophysics import interpretation, minerals, zones

MODES = {
    "interpretation": ("Interpretation", interpretation.draw),
    "minerals": ("Minerals", minerals.draw),
    "zones": ("Zone table", zones.draw),
}


def draw(view: View, page: Page) -> None:
    mode = page.toolbar.segmented("mode", "", {key: label for key, (label, _) in MODES.items()})
    MODES[mode][1](view, page)


def _lacks(well: Well) -> str | None:
    return None if any(map(well.has, ("RHOB", "NPHI", "DT"))) else "no porosity log"


TAB = Tab("petrophysics", "Petrophysics", "Wells", 3, draw, _lacks)
