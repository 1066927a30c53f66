"""The ΔlogR tab: TOC from logs."""

from analysis.store.well import Well
from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.tabs.dlogr import overlay, prediction

MODES = {
    "overlay": ("ΔlogR overlay", overlay.draw),
    "prediction": ("Predict from logs", prediction.draw),
}


def draw(view: View, page: Page) -> None:
    mode = page.toolbar.segmented("mode", "", {key: label for key, (label, _) in MODES.items()})
    MODES[mode][1](view, page)


def _lacks(well: Well) -> str | None:
    if not well.has("RT"):
        return "no RT"
    return None if any(map(well.has, ("DT", "RHOB", "NPHI"))) else "no DT"


TAB = Tab("dlogr", "ΔlogR", "Wells", 4, draw, _lacks)
