"""The Inversion tab. Each mode is a module with ``draw(view, page)``."""

from collections.abc import Callable

from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.tabs.inversion import post_stack, prestack

MODES: dict[str, tuple[str, Callable[[View, Page], None]]] = {
    "post-stack": ("Post-stack", post_stack.draw),
    "pre-stack": ("Pre-stack", prestack.draw),
}


def draw(view: View, page: Page) -> None:
    mode = page.toolbar.segmented("mode", "", {key: label for key, (label, _) in MODES.items()})
    MODES[mode][1](view, page)


TAB = Tab("inversion", "Inversion", "Seismic", 3, draw)
