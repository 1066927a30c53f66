"""The Inversion tab: impedance from a stack, and elastic properties from gathers."""

from components.page.tab import Tab, one_of
from components.page.view import View
from components.tabs.inversion import post_stack, prestack

MODES = {
    "post-stack": ("Post-stack", post_stack.draw),
    "pre-stack": ("Pre-stack", prestack.draw),
}


def _first_mode(view: View) -> str:
    only_gathers = view.project.datasets("gathers") and not view.project.datasets("seismic")
    return "pre-stack" if only_gathers else "post-stack"


TAB = Tab("inversion", "Inversion", "Seismic", 3, one_of(MODES, _first_mode))
