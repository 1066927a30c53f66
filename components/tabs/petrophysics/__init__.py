"""The Petrophysics tab: shale, porosity and saturation; minerals; and zone averages."""

from analysis.store.well import Well
from components.page.tab import Tab, one_of
from components.tabs.petrophysics import interpretation, minerals, zones

MODES = {
    "interpretation": ("Interpretation", interpretation.draw),
    "minerals": ("Minerals", minerals.draw),
    "zones": ("Zone table", zones.draw),
}


def _lacks(well: Well) -> str | None:
    return None if any(map(well.has, ("RHOB", "NPHI", "DT"))) else "no porosity"


TAB = Tab("petrophysics", "Petrophysics", "Wells", 3, one_of(MODES), _lacks)
