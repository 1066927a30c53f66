"""Wells side by side, flattened on a top, where tops are picked and moved."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from analysis.model.errors import UserError
from analysis.store.tops import set_top
from analysis.store.well import Well
from components.controls.curve_choice import curve_options
from components.controls.depth_plot import zoom
from components.figures.track_parts import Line, Track
from components.figures.well_panel import PanelWell, well_panel
from components.page.actions import Event, action
from components.page.page import Page
from components.page.view import View

USUAL_WELLS, MOST_WELLS, MOST_CURVES = 6, 12, 3
HELP = (
    "Choose a top to edit, then drag its line in any well, or click in a well to put it there. "
    "Type a new name to pick a new top. Each edit is saved at once, and History can undo it.\n"
    "Depths are measured depths, so zones look thicker in a deviated well."
)


@action
def place_top(view: View, event: Event) -> None:
    """From a drag, whose key is the well's place in the panel, or from a click."""
    columns = event["columns"]
    if "key" in event:
        column = columns[int(event["key"])]
    else:
        column = next((c for c in columns if c["left"] <= event["x"] <= c["right"]), None)
        if column is None or event["axes"][1] != "y":
            return
    depth_m = round(view.depth.to_m(event["y"]) + column["datum_m"], 2)
    set_top(view.project.well(column["well"]), event["top"], depth_m, column["was_m"])


@action
def remove_top(view: View, event: Event) -> None:
    set_top(view.well, event["top"], None)


def _top_of(well: Well, name: str) -> float | None:
    return next((zone.top_m for zone in well.zones if zone.name.lower() == name.lower()), None)


def _panel_well(well: Well, selectors: Sequence[str], datum_m: float) -> PanelWell:
    curves = [curve for selector in selectors if (curve := well.find(selector))]
    tracks = [Track([Line.of(replace(c, depth_m=c.depth_m - datum_m))]) for c in curves]
    zones = [replace(z, top_m=z.top_m - datum_m, base_m=z.base_m - datum_m) for z in well.zones]
    return PanelWell(well.name, tracks, zones)


def _editing(page: Page, tops: Mapping[str, str]) -> str:
    if page.view.project.read_only:
        return ""
    section = page.settings.section("Pick and move tops")
    name = section.select("top", "Top to edit", {"": "None", **tops, ":new": "A new top…"})
    name = section.text("new-top", "Name of the new top").strip() if name == ":new" else name
    if name:
        section.note("Drag its line, or click in a well to put it there.")
        if _top_of(page.view.well, name) is not None:
            section.button(f"Remove it from {page.view.well.name}", remove_top.using(top=name))
    return name


def draw(view: View, page: Page) -> None:
    current = view.well
    logged = {well.name: well for well in view.project.wells() if well.datasets("logs")}
    if not logged:
        raise UserError("The well panel needs wells with logs. Import some in the Data tab.")
    names = list(logged)
    first = max(
        0, min(names.index(current.name) if current.name in names else 0, len(names) - USUAL_WELLS)
    )
    chosen = page.settings.multi(
        "wells", "Wells, left to right", names, names[first : first + USUAL_WELLS]
    )
    wells = [logged[name] for name in chosen[:MOST_WELLS]]
    options = curve_options(wells[0] if wells else current, samples=False)
    usual = [name for name in ("GR", "RT") if name in options] or list(options)[:1]
    selectors = page.settings.multi("curves", "Curves", options, usual)[:MOST_CURVES]
    tops = {zone.name: zone.name for well in wells for zone in well.zones}
    flat = page.toolbar.select(
        "flatten", "Flatten on", {"": "Nothing", **tops}, view.text("zone"), width=180
    )
    editing = _editing(page, tops)
    if len(chosen) > MOST_WELLS:
        page.warn(f"There is room for {MOST_WELLS} wells; the first are shown.")

    shown, columns = [], []
    for well in wells:
        datum_m = _top_of(well, flat) if flat else 0.0
        if datum_m is None or not any(map(well.has, selectors)):
            page.warn(
                f"{well.name} is left out: it has no {flat if datum_m is None else 'such curve'}."
            )
            continue
        shown.append(_panel_well(well, selectors, datum_m))
        columns.append({"well": well.id, "datum_m": datum_m, "was_m": _top_of(well, editing)})
    if not shown:
        raise UserError("Choose some wells and curves on the right.")
    key = f"depths-{flat}"
    title = f"Below {flat}" if flat else "MD"
    figure, spans = well_panel(shown, view.span(key), view.depth, title, editing)
    placed = [
        c | {"left": left, "right": right} for c, (left, right) in zip(columns, spans, strict=True)
    ]
    edit = place_top.using(top=editing, columns=placed) if editing else None
    page.plot(
        "panel",
        "Well panel",
        figure,
        help=HELP,
        on_zoom=zoom.using(key=key),
        on_click=edit,
        on_drag=edit,
    )
