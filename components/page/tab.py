"""A tab, and how the tabs are found."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Literal

from analysis.store.well import Well
from components.page.view import View

if TYPE_CHECKING:
    from components.page.page import Page

Group = Literal["Project", "Wells", "Seismic"]
GROUPS: tuple[Group, ...] = ("Project", "Wells", "Seismic")
Draw = Callable[[View, "Page"], None]


@dataclass(frozen=True)
class Tab:
    """``draw`` fills a page from a view and changes nothing.

    ``lacks`` says in two or three words what a well is missing for this tab, for the well list.
    ``order`` is the tab's place in its group. A ``steady`` tab depends on nothing but the view and
    the project: not on the user, on jobs or on the cache. Its pages are kept and shared.
    """

    key: str
    label: str
    group: Group
    order: int
    draw: Draw
    lacks: Callable[[Well], str | None] = lambda well: None
    steady: bool = False


def one_of(
    modes: Mapping[str, tuple[str, Draw]], default: Callable[[View], str | None] = lambda view: None
) -> Draw:
    """A ``draw`` for a tab of several modes, each a label and a ``draw`` of its own.

    The tab opens on the mode that ``default`` names, or else on the first.
    """
    labels = {key: label for key, (label, _) in modes.items()}

    def draw(view: View, page: "Page") -> None:
        modes[page.toolbar.segmented("mode", "", labels, default(view))][1](view, page)

    return draw


def needs(*selectors: str) -> Callable[[Well], str | None]:
    """A ``lacks`` for a tab that needs certain curves."""

    def lacks(well: Well) -> str | None:
        missing = [selector for selector in selectors if not well.has(selector)]
        if len(missing) > 1 and not well.datasets("logs"):
            return "no logs"
        return f"no {', '.join(missing)}" if missing else None

    return lacks


@cache
def all_tabs() -> dict[str, Tab]:
    package = importlib.import_module("components.tabs")
    tabs: list[Tab] = [
        importlib.import_module(f"{package.__name__}.{module.name}").TAB
        for module in pkgutil.iter_modules(package.__path__)
    ]
    return {tab.key: tab for tab in sorted(tabs, key=lambda t: (GROUPS.index(t.group), t.order))}
