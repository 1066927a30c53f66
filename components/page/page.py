"""The page that a tab fills: a toolbar, a grid of panels, notes and settings."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from dash.development.base_component import Component

from analysis.model.errors import UserError
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Result
from components.figures.base import Figure, figure_table
from components.figures.track_parts import TrackSet
from components.page.actions import Action
from components.page.controls import Controls
from components.page.view import View
from components.page.ways_on import ways_on
from components.page.widgets import message

MOST_PANELS = 12


@dataclass(frozen=True)
class Table:
    """Columns named ``*_m`` are shown in the view's depth unit.

    ``on_click`` gets ``row`` and ``column``. ``on_edit`` gets those and ``value``, for the
    ``editable`` columns; a column's ``choices`` make its editor a list. ``tints`` colour the cells
    of a column by value. ``hidden`` columns reach actions but not the eye.
    """

    rows: pd.DataFrame
    headers: Mapping[str, str] = field(default_factory=dict)
    hidden: Sequence[str] = ()
    editable: Sequence[str] = ()
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    tints: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    digits: int = 3
    on_click: Action | None = None
    on_edit: Action | None = None


@dataclass(frozen=True)
class Panel:
    """One box of the grid, holding a figure, a table or other components."""

    area: str
    title: str
    help: str = ""
    caption: str = ""
    figure: Figure | None = None
    events: Mapping[str, Action] = field(default_factory=dict)
    table: Table | None = None
    children: Sequence[Component] = ()
    data: Callable[[], pd.DataFrame] | None = None
    # What a figure of log tracks was made from, so that it can be drawn again on other scales.
    tracks: TrackSet | None = None


class Page:
    """If drawing raises a UserError, what was added stays and the message is shown. So add
    controls first: the user may need them to put it right."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.toolbar = Controls(view)
        self.settings = Controls(view)
        self.panels: list[Panel] = []
        self.notes: list[str] = []
        self.grid: dict[str, str] = {}
        # Colours by name, shown once under the grid where several panels share them.
        self.legend: Mapping[str, str] = {}
        # The workflow runs behind this page, for reviews and studies; None if not yet computed.
        self.runs: list[tuple[Request, Result | None]] = []
        # Jobs that the browser starts by itself once the page is shown.
        self.wanted: list[dict[str, Any]] = []
        # The keys of the runs that those jobs make, for a report to make them itself.
        self.needed: set[str] = set()

    def layout(self, *areas: str, columns: str = "", rows: str = "") -> None:
        """A CSS grid: ``layout("a b", "a c", columns="2fr 1fr")``. Default: side by side."""
        self.grid = {
            "gridTemplateAreas": " ".join(f'"{row}"' for row in areas),
            "gridTemplateColumns": columns or " ".join(["1fr"] * len(areas[0].split())),
            "gridTemplateRows": rows or " ".join(["1fr"] * len(areas)),
        }

    def plot(
        self,
        area: str,
        title: str,
        figure: Figure,
        *,
        help: str = "",
        caption: str = "",
        data: Callable[[], pd.DataFrame] | None = None,
        on_zoom: Action | None = None,
        on_select: Action | None = None,
        on_click: Action | None = None,
        on_drag: Action | None = None,
    ) -> None:
        """``data`` gives the CSV download, by default the numbers drawn. Events, in axis units:

        - ``on_zoom``: ``x`` and ``y``, the ranges now in view; neither after a double click.
        - ``on_select``: ``x`` and ``y``, the corners of a lasso or box; neither once cleared.
        - ``on_click``: ``x`` and ``y`` under the pointer, ``axes``, ``shift``, and ``point``
          (``x``, ``y``, ``trace``, ``index``, ``customdata``) if one was hit.
        - ``on_drag``: see ``add_handle``.
        """
        named = {"zoom": on_zoom, "select": on_select, "click": on_click, "drag": on_drag}
        events = {name: action for name, action in named.items() if action}
        data = data or (lambda: figure_table(figure))
        self.panels.append(Panel(area, title, help, caption, figure, events, data=data))

    def table(
        self,
        area: str,
        title: str,
        table: Table | pd.DataFrame,
        *,
        help: str = "",
        caption: str = "",
    ) -> None:
        shown = table if isinstance(table, Table) else Table(table)
        self.panels.append(
            Panel(
                area, title, help, caption, table=shown,
                data=lambda: shown.rows.drop(columns=list(shown.hidden)),
            )
        )  # fmt: skip

    def panel(
        self, area: str, title: str, *children: Component, help: str = "", caption: str = ""
    ) -> Controls:
        """A scrolling panel of any components. More, and controls, can go in what it returns."""
        inside = Controls(self.view)
        inside.add(*children)
        self.panels.append(Panel(area, title, help, caption, children=inside.children))
        return inside

    def message(self, text: str, area: str = "", title: str = "") -> Controls:
        """Say what is missing and what to do, in one panel or in place of them all.

        Buttons that put it right can go in what is returned.
        """
        if not area:
            self.panels, self.grid, self.legend = [], {}, {}
        buttons = Controls(self.view)
        buttons.add(*([] if area else ways_on(self.view)))
        self.panel(area or "message", title, message(text, buttons.children))
        return buttons

    @contextmanager
    def guard(self, area: str, title: str = "") -> Iterator[None]:
        """Keep a UserError to one panel, so that the others still show."""
        try:
            yield
        except UserError as error:
            self.message(str(error), area, title)

    def warn(self, notes: str | Iterable[str]) -> None:
        notes = [notes] if isinstance(notes, str) else notes
        self.notes = list(dict.fromkeys([*self.notes, *notes]))

    def run(self, workflow: str, values: Mapping[str, Any]) -> Result:
        """Run a quick workflow now and show its warnings. For a long one see ``job_panel``."""
        request = Request(self.view.project, workflow, values)
        result = request.run()
        self.runs.append((request, result))
        self.warn(result.warnings)
        return result
