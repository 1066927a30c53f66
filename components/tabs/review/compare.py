"""One panel of two wells, zones or saved views, side by side on the same scales."""

from dataclasses import replace

from analysis.model.errors import UserError
from analysis.review import saved
from components.figures.matching import same_axes, same_tracks
from components.figures.tracks import tracks_figure
from components.page.controls import Controls
from components.page.drawing import draw as draw_tab
from components.page.page import Page, Panel
from components.page.tab import all_tabs
from components.page.view import View

SIDES = ("left", "right")
HELP = (
    "Each side is a tab as you last set it, or a saved view. To compare two sets of parameters, "
    "save a view with each. Axes, colour scales and the depth scale are made the same."
)


def _side(section: Controls, side: str, sources: dict[str, str], default: str) -> tuple[str, Page]:
    view = section.view
    source = section.select(f"{side}-source", "Show", sources, default)
    kept = saved.find_view(view.live, source)
    state = dict(kept.state) if kept else saved.picture_of(view.state) | {"tab": source}
    state |= {"units": view.depth.symbol}
    names = [well.name for well in view.project.wells()]
    usual = state.get("well") if kept else view.well.name
    twice = side == "right" and view.choice("left-source", list(sources), default) == source
    if twice and not kept:
        suited = view.next_well(all_tabs()[source].lacks)
        usual = (suited or view.next_well(lambda well: not well.datasets("logs")) or view.well).name
    other = View(view.project, state)
    other.set("well", section.select(f"{side}-well", "Well", names, usual))
    zones = {"": "All depths"} | {zone.name: zone.name for zone in other.well.zones}
    other.set("zone", section.select(f"{side}-zone", "Zone", zones, other.zone or "") or None)
    title = [kept.name if kept else "", other.well.name, other.zone]
    return " · ".join(filter(None, title)), draw_tab(view.project, other.state)


def _matched(panels: list[Panel], view: View) -> list[Panel]:
    left, right = panels
    if left.tracks and right.tracks:
        figures = [
            tracks_figure(shown.tracks, shown.depths_m, view.depth, shown.tops, shown.bands)
            for shown in same_tracks(left.tracks, right.tracks)
        ]
    elif left.figure and right.figure:
        figures = same_axes(left.figure, right.figure)
    else:
        return panels
    return [replace(panel, figure=figure) for panel, figure in zip(panels, figures, strict=True)]


def draw(view: View, page: Page) -> None:
    sources = {key: tab.label for key, tab in all_tabs().items() if tab.group != "Project"}
    views = [kept for kept in saved.saved_views(view.live) if kept.state.get("tab") in sources]
    sources |= {kept.id: f"View: {kept.name}" for kept in views}
    sides, default = [], "crossplots"
    for side in SIDES:
        sides.append(_side(page.settings.section(side.capitalize()), side, sources, default))
        default = view.choice("left-source", list(sources), default)
    offered = {p.area: p.title for _, own in sides for p in own.panels if p.figure or p.table}
    offered |= {p.area: "Tracks" for _, own in sides for p in own.panels if p.tracks}
    if not offered:
        raise UserError("Neither side has a picture yet. Open its tab to see why, or to run it.")
    drawn = [{p.area for p in own.panels if p.figure or p.table} for _, own in sides]
    in_both = next((area for area in offered if all(area in own for own in drawn)), None)
    area = page.toolbar.select("panel", "Panel", offered, in_both, width=200)
    found = [next((p for p in own.panels if p.area == area), None) for _, own in sides]
    panels = [panel for panel in found if panel]
    panels = _matched(panels, view) if len(panels) == len(SIDES) else panels
    for side, (title, own), panel in zip(SIDES, sides, found, strict=True):
        page.warn(own.notes)
        page.wanted += own.wanted
        page.runs += own.runs
        page.needed |= own.needed
        page.legend = own.legend or page.legend
        if panel is None:
            page.message("This side has no such panel. Open its tab to see why.", side, title)
            continue
        panel = panels.pop(0)
        if panel.figure:
            panel.figure["layout"]["dragmode"] = "zoom"
        table = panel.table and replace(panel.table, on_click=None, on_edit=None, editable=())
        page.panels.append(
            replace(panel, area=side, title=title, help=HELP, events={}, table=table)
        )
