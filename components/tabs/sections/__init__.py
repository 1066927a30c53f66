"""The Sections tab: lines and slices through seismic, with any attribute previewed at once."""

from components.controls.readout import ROUTES
from components.page.tab import Tab, one_of
from components.tabs.sections import lines, maps, through_wells

__all__ = ["ROUTES", "TAB"]

MODES = {
    "lines": ("Lines", lines.draw),
    "wells": ("Through wells", through_wells.draw),
    "maps": ("Maps", maps.draw),
}
TAB = Tab("sections", "Sections", "Seismic", 1, one_of(MODES))
