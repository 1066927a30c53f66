"""A filled page as Dash components, region by region."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from analysis.review.saved import PRESENTING, SIDEBAR
from components.figures.base import encode
from components.figures.enlarging import enlarged
from components.page import downloads
from components.page.actions import Event, action
from components.page.drawing import draw
from components.page.notes import gathered
from components.page.page import MOST_PANELS, Page, Panel
from components.page.view import View
from components.page.widgets import Widget, legend
from components.review.banner import banner
from components.review.sidebar import sidebar
from components.shell.grid import grid, rows_shown
from components.shell.header import header, well_list


@action
def download_panel(view: View, event: Event) -> None:
    for panel in draw(view.live, view.state).panels:
        if panel.area == event["area"] and panel.data:
            downloads.offer_table(view, panel.data(), panel.title or panel.area)


def frame_regions(view: View) -> dict[str, Any]:
    return {"header": header(view), "wells": well_list(view), "banner": banner(view)}


def tab_regions(page: Page) -> dict[str, Any]:
    if len(page.panels) > MOST_PANELS:
        raise ValueError(f"A page holds at most {MOST_PANELS} panels.")
    return {
        "toolbar": page.toolbar.children,
        "legend": legend(page.legend) if page.legend else None,
        "notes": _notes(gathered(page.notes)),
        "settings": sidebar(page) if SIDEBAR in page.view.state else page.settings.children,
        **{f"panel-{n}": _panel(page, panel) for n, panel in enumerate(page.panels)},
    }


def _notes(notes: list[str]) -> list[Component]:
    if len(notes) <= 2:
        return [html.P(note) for note in notes]
    summary = html.Summary([html.B(f"{len(notes)} notes"), notes[0]])
    return [html.Details([summary, *(html.P(note) for note in notes)])]


def _panel(page: Page, panel: Panel) -> Component:
    view, caption = page.view, panel.caption
    name = f"{view.text('tab')}-{panel.area}"
    props: dict[str, Any] = {"children": list(panel.children)}
    if panel.figure is not None:
        figure = encode(panel.figure, view.dark)
        props = {
            "figure": enlarged(figure) if PRESENTING in view.state else figure,
            "events": {event: action.to_json() for event, action in panel.events.items()},
        }
    elif panel.table is not None:
        props = {"children": [grid(name, panel.table, view.depth)], "flush": True}
        if (shown := rows_shown(panel.table)) < len(panel.table.rows):
            caption += f" First {shown:,} of {len(panel.table.rows):,} rows; the CSV has them all."
    kind = "plot" if panel.figure is not None else "table" if panel.table is not None else "box"
    return Widget(
        "Panel",
        id=f"{kind}-{name}",
        area=panel.area,
        placed=bool(page.grid),
        title=panel.title,
        help=panel.help,
        caption=caption,
        download=download_panel.using(area=panel.area).to_json() if panel.data else None,
        **props,
    )
