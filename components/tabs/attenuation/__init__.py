"""The Attenuation tab: Q from VSP, from sonic drift, and through the volume."""

from analysis.store.well import Well
from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.tabs.attenuation import drift, layers, processing, ratio, volume
from components.tabs.attenuation.inputs import has_drift_data

MODES = {
    "processing": ("VSP", processing.draw),
    "ratio": ("Spectral ratio", ratio.draw),
    "layers": ("Layer Q", layers.draw),
    "drift": ("Drift Q", drift.draw),
    "volume": ("Q map", volume.draw),
}


def draw(view: View, page: Page) -> None:
    well = view.find_well()
    only_drift = well and not well.datasets("vsp") and has_drift_data(well)
    labels = {key: label for key, (label, _) in MODES.items()}
    mode = page.toolbar.segmented("mode", "", labels, "drift" if only_drift else "processing")
    MODES[mode][1](view, page)


def _lacks(well: Well) -> str | None:
    return None if well.datasets("vsp") else "no VSP"


TAB = Tab("attenuation", "Attenuation", "Seismic", 5, draw, _lacks)
