"""The Rock-Eval tab."""

from analysis.store.well import Well
from components.page.tab import Tab
from components.tabs.rock_eval.drawing import draw

_GEOCHEMISTRY = {"TOC", "S2", "TMAX", "RO"}


def _lacks(well: Well) -> str | None:
    families = {c.family for d in well.datasets("samples", False) for c in d.columns if c.valid}
    return None if families & _GEOCHEMISTRY else "no samples"


TAB = Tab("rock-eval", "Rock-Eval", "Wells", 5, draw, _lacks, steady=True)
