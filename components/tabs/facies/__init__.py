"""The Facies tab: rock types by clustering, and classes learnt from labels."""

from analysis.store.well import Well
from analysis.workflows.common.facies_logs import CLUSTERING_INPUTS
from components.page.tab import Tab, one_of
from components.tabs.facies import classifying, polygons, rock_types

MODES = {
    "types": ("Rock types", rock_types.draw),
    "classify": ("Classify", classifying.draw),
    "polygons": ("Draw labels", polygons.draw),
}


def _lacks(well: Well) -> str | None:
    return None if any(map(well.has, CLUSTERING_INPUTS)) else "no logs"


TAB = Tab("facies", "Facies", "Wells", 6, one_of(MODES), _lacks)
