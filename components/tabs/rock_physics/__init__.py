"""The Rock physics tab."""

from analysis.store.well import Well
from components.page.tab import Tab, one_of
from components.tabs.rock_physics import fluids, shale, shear, survey, template

MODES = {
    "template": ("Template", template.draw),
    "feasibility": ("Feasibility", template.draw_feasibility),
    "shear": ("Shear", shear.draw),
    "fluids": ("Fluids", fluids.draw),
    "shale": ("Shale", shale.draw),
    "survey": ("Survey", survey.draw),
}


def _lacks(well: Well) -> str | None:
    return None if well.has("DT") or well.has("VP") else "no DT"


TAB = Tab("rock-physics", "Rock physics", "Wells", 7, one_of(MODES), _lacks)
