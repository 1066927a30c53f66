"""The parts of the window that stay while tabs come and go."""

from enum import StrEnum
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.figures.theme import FONT
from components.page.page import MOST_PANELS
from components.page.widgets import Widget


class Id(StrEnum):
    REQUEST = "request"
    REPLY = "reply"
    WAITING = "waiting"
    JOB_ORDER = "job-order"
    JOB_OUTCOME = "job-outcome"
    JOB_RUNNING = "job-running"
    JOB_PROGRESS = "job-progress"
    JOB_CANCEL = "job-cancel"
    GRID = "grid"


# Each is sent again only when it has changed.
REGIONS = (
    "header", "wells", "banner", "toolbar", "legend", "notes", "settings",
    *(f"panel-{number}" for number in range(MOST_PANELS)),
)  # fmt: skip

_THEME: Any = {"fontFamily": FONT, "primaryColor": "cyan", "primaryShade": {"light": 9, "dark": 7}}


def window() -> Component:
    centre = [
        html.Div(id="banner"),
        html.Div(id="toolbar"),
        html.Div(
            [html.Div(id=name, className="slot") for name in REGIONS[-MOST_PANELS:]], id=Id.GRID
        ),
        html.Div(id="legend"),
        html.Div(id="notes"),
        html.Div(
            [Widget("JobBar"), html.Button("Cancel", id=Id.JOB_CANCEL, className="button")],
            id="job-bar",
        ),
    ]
    stores = [dcc.Store(id=name) for name in Id if name not in (Id.GRID, Id.JOB_CANCEL)]
    frame = [
        html.Header(id="header"),
        html.Aside(id="wells"),
        html.Main(centre),
        html.Aside(id="settings"),
    ]
    provider: Component = dmc.MantineProvider(
        [html.Div(frame, id="window"), Widget("Toasts"), Widget("Live"), *stores], theme=_THEME
    )
    return provider
