"""Log tracks on a page, with zoom that brings back every sample."""

import math
from collections.abc import Sequence
from dataclasses import replace

from analysis.model.well import Interval
from analysis.review.comments import commented_intervals
from analysis.store.well import Well
from components.figures.theme import faded
from components.figures.track_parts import Classes, Line, Shade, Track, TrackSet
from components.figures.tracks import extent, tracks_figure, tracks_table
from components.page.actions import Action, Event, action
from components.page.page import Page
from components.page.view import View

DEPTHS = "_depths"
ZONE_MARGIN = 0.04
_GAS, _SHALE = faded("#ffd43b", 0.55), faded("#868e96", 0.22)
_COMMENT = "#7950f2"
# The usual tracks, by the families that each holds.
STANDARD = {
    "gamma": ("GR", "CALI"),
    "resistivity": ("RT", "RMED", "RSHA"),
    "density": ("RHOB", "NPHI"),
    "sonic": ("DT", "DTS"),
    "pef": ("PEF", "DRHO"),
}


@action
def zoom(view: View, event: Event) -> None:
    view.set(event["key"], list(picked_depths(view, event) or ()) or None)


def picked_depths(view: View, event: Event) -> tuple[float, float] | None:
    """The depth range, in metres, of a zoom or a selection on tracks."""
    if not event.get("y"):
        return None
    return round(view.depth.to_m(min(event["y"])), 3), round(view.depth.to_m(max(event["y"])), 3)


def depths_in_view(
    view: View, well: Well, tracks: Sequence[Track], key: str = DEPTHS
) -> tuple[float, float]:
    """The zoom, else the chosen zone with a margin, else all the data."""
    if zoomed := view.span(key):
        return zoomed
    top, base = extent(tracks)
    zones = [zone for zone in well.zones if zone.name.lower() == view.text("zone").lower()]
    if zones:
        top, deepest = min(z.top_m for z in zones), max(z.base_m for z in zones)
        base = deepest if math.isfinite(deepest) else max(base, top + 1)
        return top - ZONE_MARGIN * (base - top), base + ZONE_MARGIN * (base - top)
    return top, base


def depth_plot(
    page: Page,
    area: str,
    title: str,
    well: Well,
    tracks: Sequence[Track],
    *,
    bands: Sequence[tuple[Interval, str]] = (),
    depths_m: tuple[float, float] | None = None,
    key: str = DEPTHS,
    help: str = "",
    caption: str = "",
    on_select: Action | None = None,
    on_click: Action | None = None,
    on_drag: Action | None = None,
) -> None:
    """Dragging zooms or, given ``on_select``, picks a depth range; the wheel always zooms.

    ``depths_m`` replaces the range shown before any zoom.
    """
    view = page.view
    depths = view.span(key) or depths_m or depths_in_view(view, well, tracks, key)
    bands = [*bands, *((interval, _COMMENT) for interval in commented_intervals(view.live, well))]
    figure = tracks_figure(tracks, depths, view.depth, well.zones, bands)
    if on_select:
        figure["layout"] |= {"dragmode": "select", "selectdirection": "v"}
    page.plot(
        area,
        title,
        figure,
        help=help,
        caption=caption,
        data=lambda: tracks_table(tracks, depths, view.depth),
        on_zoom=zoom.using(key=key),
        on_select=on_select,
        on_click=on_click,
        on_drag=on_drag,
    )
    page.panels[-1] = replace(page.panels[-1], tracks=TrackSet(tracks, depths, well.zones, bands))


def shaded(lines: Sequence[Line], width: float = 1.0) -> Track:
    """A track with crossover shading if it holds both density and neutron."""
    by_family = {line.curve.family: line for line in lines if not line.curve.points}
    density, neutron = by_family.get("RHOB"), by_family.get("NPHI")
    shades = (
        [Shade(density, neutron, _GAS), Shade(neutron, density, _SHALE)]
        if density and neutron
        else []
    )
    return Track(lines, shades, width=width)


def log_track(well: Well, *selectors: str, width: float = 1.0) -> Track:
    """Those of some curves that the well has, on their usual scales. Empty tracks are not drawn."""
    curves = [curve for selector in selectors if (curve := well.find(selector))]
    if len(curves) == 1 and curves[0].discrete:
        return Track(
            classes=Classes.of(curves[0]),
            title=(curves[0].family or curves[0].name)[:12],
            width=width / 2,
        )
    return shaded([Line.of(curve) for curve in curves], width)


def zone_track(well: Well, width: float = 0.7) -> Track:
    classes = Classes(well.zones, labelled=True) if well.zones else None
    return Track(classes=classes, title="Zones", width=width)
