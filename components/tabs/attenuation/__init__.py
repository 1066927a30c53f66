"""The Attenuation tab: Q from VSP, from sonic drift, and through the volume."""

from analysis.store.well import Well
from components.page.tab import Tab, one_of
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


def _first_mode(view: View) -> str:
    well = view.find_well()
    return "drift" if well and not well.datasets("vsp") and has_drift_data(well) else "processing"


def _lacks(well: Well) -> str | None:
    return None if well.datasets("vsp") else "no VSP"


TAB = Tab("attenuation", "Attenuation", "Seismic", 5, one_of(MODES, _first_mode), _lacks)
