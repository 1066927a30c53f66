"""The Thomas-Stieber diagram of one well, with end points to drag."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.rockphysics.thomas_stieber import EndPoints, ShaleType
from analysis.workflows.engine.workflow import Result
from analysis.workflows.shale_distribution.wells import VOLUMES, save_end_points
from components.controls.depth_plot import depth_plot
from components.controls.job_panel import save_button
from components.figures import rock_overlays
from components.figures.base import Figure, add_handle
from components.figures.crossplot import by_depth
from components.figures.rock_colours import SHALE
from components.figures.rock_overlays import SAND, TYPE_COLOURS
from components.figures.theme import WARNING
from components.figures.track_parts import Line, Stack, Track
from components.page.actions import Event, action
from components.page.controls import Controls, form_key
from components.page.page import Page
from components.page.view import View
from components.tabs.rock_physics import shared

WORKFLOW = "shale-distribution"
ENDS = ("sand_porosity", "shale_porosity", "sand_vsh")
HELP = (
    "Drag the two end points. Below the laminar line `laminar = (φ − φs + V (1 − φsh)) / (1 − φs)` "
    "and the rest is dispersed; above it `laminar = (φs − φ + V φsh) / φs` and the rest is "
    "structural.\nDotted lines join equal laminar shale. Points outside take the volumes of the "
    "edge. Two logs cannot tell dispersed from structural shale in one bed, and sorting or cement "
    "looks like dispersed shale."
)


@action
def drag_end(view: View, event: Event) -> None:
    porosity = round(float(np.clip(event["y"], 0.005, 0.6)), 3)
    view.set(form_key(WORKFLOW, f"{event['key']}_porosity", True), porosity)
    if event["key"] == "sand":
        view.set(form_key(WORKFLOW, "sand_vsh", True), round(float(np.clip(event["x"], 0, 0.5)), 3))


@action
def keep_ends(view: View, event: Event) -> None:
    """Save end points for the zone, or with none forget the saved ones."""
    save_end_points(view.well, event["zone"], EndPoints(*event["ends"]) if event["ends"] else None)
    for name in ENDS:
        view.set(form_key(WORKFLOW, name, True), None)
    view.notify("End points saved." if event["ends"] else "End points are proposed again.")


def end_points(result: Result) -> EndPoints:
    """Those of the zone with the most samples."""
    zones = result.tables["zones"]
    return EndPoints(*zones.loc[zones["samples"].idxmax(), list(ENDS)].astype(float).tolist())


def ends_form(controls: Controls, start: EndPoints | None) -> dict[str, Any]:
    """``start`` is what stands in an empty box."""
    hints = dict(zip(ENDS, vars(start).values(), strict=True)) if start else {}
    given = controls.form(WORKFLOW, *ENDS, per_well=True, placeholders=hints)
    if given:
        controls.button("Undo changes", {form_key(WORKFLOW, name, True): None for name in ENDS})
    return hints | given if given else {}


def add_end_handles(figure: Figure, ends: EndPoints) -> None:
    add_handle(figure, "sand", x=ends.sand_vsh, y=ends.sand, colour=SAND, label="Clean sand")
    add_handle(figure, "shale", x=1.0, y=ends.shale, colour=SHALE, label="Shale")


def _shares(types: Mapping[str, float]) -> str:
    return ", ".join(f"{name.lower()} {share:.0%}" for name, share in types.items() if share)


def draw(view: View, page: Page) -> None:
    well, settings = view.well, page.settings
    zone = shared.sand_zone(page, well, whole=False)
    colour = settings.select("shale-colour", "Colour by", {"depth": "Depth", "type": "Shale type"})
    picks, buttons = settings.section("End points"), settings.row()
    classes = settings.section("Types", folded=True)
    values: dict[str, Any] = {"well": well.name, "zone": zone}
    values |= classes.row().form(WORKFLOW, "clean_below", "shale_above")
    values |= classes.form(WORKFLOW, "smoothing_m", placeholders={"smoothing_m": "Auto"})
    values |= shared.curves_form(settings, well, "porosity", "shale")
    result = page.run(WORKFLOW, values)
    if changed := ends_form(picks, end_points(result)):
        page.notes.clear()
        result = page.run(WORKFLOW, values := values | changed)
    ends, table, locked = end_points(result), result.tables["curves"], view.project.read_only
    keep = keep_ends.using(zone=zone, ends=list(vars(ends).values()))
    buttons.button("Save end points", keep, disabled=locked)
    if "saved" in result.tables["zones"]["sand_from"].tolist():
        buttons.button("Forget", keep.using(ends=None), disabled=locked)
    save_button(settings, "Save shale volumes", WORKFLOW, values)

    shaliness, porosity = table["VSH_LOG"].to_numpy(), table["PHIT"].to_numpy()
    axes, lines = rock_overlays.diagram_axes(porosity), rock_overlays.shale_diagram(ends)
    cloud = shared.Cloud("diagram", "Thomas-Stieber", shaliness, porosity, axes, lines, HELP)
    selected = shared.lassoed(page, [cloud])
    types = shared.by_class("Type", table["SHALE_TYPE"].to_numpy(), TYPE_COLOURS)
    colouring = by_depth(table["depth_m"].to_numpy(), view.depth) if colour == "depth" else types
    outside = f"{result.summary['outside']:,} outside the diagram"
    figure = shared.plot_cloud(page, cloud, colouring, selected, caption=outside, on_drag=drag_end)
    add_end_handles(figure, ends)

    kinds = [ShaleType(number) for number in (1, 2, 3)]
    parts = [
        (k.label, table[n].to_numpy(), TYPE_COLOURS[k]) for k, n in zip(kinds, VOLUMES, strict=True)
    ]
    porosities = (("PHIT", "PHIT", "#1c7ed6"), ("PHI_SAND", "In sand", "#c79100"))
    tracks = [
        Track(
            [
                Line.of(shared.curve_of(table, n, "v/v"), label, (0.45, 0), c)
                for n, label, c in porosities
            ]
        ),
        Track(stack=Stack(table["depth_m"].to_numpy(), parts), title="Shale volumes", width=1.2),
        shared.class_track(table, "SHALE_TYPE", TYPE_COLOURS, "Type"),
        shared.mark_track(table, table["OUTSIDE"].to_numpy() == 1, "Outside", WARNING),
        shared.mark_track(table, selected),
    ]
    span = shared.span_of(table, "V_LAMINAR")
    depth_plot(
        page,
        "tracks",
        well.name,
        well,
        tracks,
        depths_m=span,
        caption=_shares(result.summary["types"]),
    )
    page.layout("diagram tracks", columns="1.45fr 1fr")
