"""The Logs tab: standard tracks, which the user can add to, remove and rescale."""

from dataclasses import replace

from pydantic import BaseModel, TypeAdapter, ValidationError

from analysis.model.errors import UserError
from analysis.model.well import Interval
from analysis.store.well import Well
from analysis.workflows.engine.parameters import explained
from components.controls.curve_choice import curve_options
from components.controls.depth_plot import (
    DEPTHS,
    STANDARD,
    depth_plot,
    log_track,
    shaded,
    zone_track,
)
from components.figures.rock_colours import rock_colours
from components.figures.theme import INK, class_colour
from components.figures.track_parts import Classes, Line, Track
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View

HELP = (
    "Drag or scroll to zoom; double-click to see the whole zone again.\n"
    "Long logs are thinned to the least and greatest value in each screen row, so spikes survive. "
    "Zooming brings back every sample.\n"
    "A curve is pinned at the edge of its track; gamma ray comes in again from the left, paler. "
    "Yellow is density-neutron crossover (gas, or sand on this limestone scale), grey the reverse."
)
MOST_TRACKS = 12
FEWEST_TRACKS = 2


class Entry(BaseModel):
    """A curve in a track, with whatever the user has changed of its usual scale."""

    curve: str
    left: float | None = None
    right: float | None = None
    log: bool | None = None


Layout = list[list[Entry]]
_LAYOUT = TypeAdapter(Layout)


def _standard(well: Well) -> Layout:
    """The usual tracks; for a well with few of those curves, its others too."""
    tracks = [list(names) for names in STANDARD.values()]
    if sum(any(map(well.has, names)) for names in tracks) < FEWEST_TRACKS:
        usual = {curve.name for names in tracks for name in names if (curve := well.find(name))}
        others = [s for s in well.selectors() + well.selectors("samples") if s not in usual]
        tracks += [[selector] for selector in others[:6]]
    elif well.has("LITH"):
        tracks.append(["LITH"])
    return [[Entry(curve=name) for name in names] for names in tracks]


def _layout(view: View) -> Layout:
    try:
        return _LAYOUT.validate_json(view.text("tracks"))[:MOST_TRACKS]
    except ValidationError:
        return _standard(view.well)


def _keep(view: View, layout: Layout) -> None:
    view.set("tracks", _LAYOUT.dump_python([track for track in layout if track], exclude_none=True))


@action
def add_track(view: View, event: Event) -> None:
    layout = _layout(view)
    if len(layout) >= MOST_TRACKS:
        raise UserError(f"There is room for {MOST_TRACKS} tracks. Remove one first.")
    _keep(view, [*layout, [Entry(curve=event["value"])]])


@action
def set_curves(view: View, event: Event) -> None:
    layout = _layout(view)
    old = {entry.curve: entry for entry in layout[event["track"]]}
    layout[event["track"]] = [old.get(name, Entry(curve=name)) for name in event["value"]]
    _keep(view, layout)


@action
def move_left(view: View, event: Event) -> None:
    layout = _layout(view)
    layout.insert(event["track"] - 1, layout.pop(event["track"]))
    _keep(view, layout)


@action
def rescale(view: View, event: Event) -> None:
    layout = _layout(view)
    track, place = layout[event["track"]], event["entry"]
    with explained(Entry):
        track[place] = Entry.model_validate(
            track[place].model_dump() | {event["part"]: event["value"]}
        )
    _keep(view, layout)


def _line(well: Well, entry: Entry, taken: list[str], page: Page) -> Line | None:
    curve = well.find(entry.curve)
    if curve is None:
        return None
    usual = Line.of(curve, dash="dash" if curve.family in ("NPHI", "CALI", "DRHO") else "solid")
    left = usual.scale[0] if entry.left is None else entry.left
    right = usual.scale[1] if entry.right is None else entry.right
    log = usual.log if entry.log is None else entry.log
    if log and entry.left is None and left <= 0:
        left = right / 1000
    line = replace(usual, scale=(left, right), log=log, wrap=usual.wrap and not log)
    if left == right or (log and min(left, right) <= 0):
        page.warn(f"{curve.name}: a scale needs two different ends, both positive if logarithmic.")
        line = usual
    if line.colour in taken:
        line = replace(line, colour=INK if INK not in taken else class_colour(len(taken)))
    return line


def _track_settings(
    section: Controls, number: int, entries: list[Entry], lines: list[Line | None], names: list[str]
) -> None:
    chosen = [entry.curve for entry in entries]
    options = list(dict.fromkeys([*names, *chosen]))
    section.multi(f"curves-{number}", "", options, chosen, on_change=set_curves.using(track=number))
    for place, (entry, line) in enumerate(zip(entries, lines, strict=True)):
        if line and not line.curve.discrete:
            row, change = section.row(), rescale.using(track=number, entry=place)
            key = f"{number}-{place}"
            left, right = line.scale
            row.number(f"left-{key}", entry.curve, left, on_change=change.using(part="left"))
            row.number(f"right-{key}", "to", right, on_change=change.using(part="right"))
            row.switch(f"log-{key}", "Log", line.log, on_change=change.using(part="log"))
    row = section.row()
    row.button("Move left", move_left.using(track=number), disabled=number == 0)
    row.button("Remove track", set_curves.using(track=number, value=[]))


def _label_tracks(well: Well) -> list[Track]:
    tables = {
        d.name: well.project.table(d)[["label", "top_m", "base_m"]] for d in well.datasets("labels")
    }
    colours = rock_colours(sorted({label for table in tables.values() for label in table["label"]}))
    return [
        Track(
            classes=Classes([Interval(*row) for row in labels.to_numpy()], colours),
            title=name[:10],
            width=0.4,
        )
        for name, labels in tables.items()
    ]


def draw(view: View, page: Page) -> None:
    well = view.well
    page.toolbar.zone()
    zones = page.toolbar.switch("zones", "Zone column", True)
    labels = bool(well.datasets("labels")) and page.toolbar.switch("labels", "Core labels")
    if view.span(DEPTHS):
        page.toolbar.button("Reset zoom", {DEPTHS: None})
    choices, layout = curve_options(well), _layout(view)
    if not choices:
        raise UserError(f"{well.name} has no curves. Import its logs in the Data tab.")
    adding = {"": "Choose a curve…", **choices}
    page.settings.select("add", "Add a track", adding, on_change=add_track, reset=len(layout))

    tracks = [zone_track(well)] if zones else []
    for number, entries in enumerate(layout):
        lines: list[Line | None] = []
        for entry in entries:
            lines.append(_line(well, entry, [line.colour for line in lines if line], page))
        drawn = [line for line in lines if line]
        if len(drawn) == 1 and drawn[0].curve.discrete:
            tracks.append(log_track(well, entries[lines.index(drawn[0])].curve))
        else:
            tracks.append(shaded(drawn))
        title = ", ".join(entry.curve for entry in entries)
        _track_settings(page.settings.section(title, True), number, entries, lines, list(choices))
    if view.text("tracks"):
        page.settings.button("Back to the standard tracks", {"tracks": None})
    tracks += _label_tracks(well) if labels else []
    if not any(track.lines or track.classes for track in tracks[zones:]):
        raise UserError(f"{well.name} has none of these curves. Add a track on the right.")
    depth_plot(page, "logs", well.name, well, tracks, help=HELP)


def _lacks(well: Well) -> str | None:
    return None if well.datasets("logs") else "no logs"


TAB = Tab("logs", "Logs", "Wells", 1, draw, _lacks, steady=True)
