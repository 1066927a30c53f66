"""The ΔlogR tab: TOC from logs."""

from analysis.store.well import Well
from components.page.tab import Tab, one_of
from components.tabs.dlogr import overlay, prediction

MODES = {
    "overlay": ("ΔlogR overlay", overlay.draw),
    "prediction": ("Predict from logs", prediction.draw),
}


def _lacks(well: Well) -> str | None:
    if not well.has("RT"):
        return "no RT"
    return None if any(map(well.has, ("DT", "RHOB", "NPHI"))) else "no DT"


TAB = Tab("dlogr", "ΔlogR", "Wells", 4, one_of(MODES), _lacks)
