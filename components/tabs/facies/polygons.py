"""Drawing labels: named polygons on a crossplot."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.common.drawn import (
    Polygon,
    drawn_at,
    drawn_classes,
    drawn_set,
    drawn_sets,
    save_drawn,
)
from analysis.workflows.common.facies_logs import describe_inputs
from analysis.workflows.common.selection import WellParameters, read_logs
from components.controls.curve_choice import curve_options
from components.controls.depth_plot import depth_plot
from components.controls.lasso import draws_lasso, lasso_of
from components.figures.crossplot import Colouring, Guide, Label, Overlay, crossplot
from components.figures.rock_colours import rock_colours
from components.page.actions import Event, action
from components.page.controls import form_key
from components.page.page import Page, Table
from components.page.view import View
from components.tabs.facies.shared import axis_of, input_tracks, label_track

PENDING = "outline"
HELP = (
    "Draw around a cloud, name its class and add it. A class may have several polygons, on any "
    "crossplots; where they overlap the later wins. They apply to every well. With one class, the "
    "rest is called other.\nA model scored on such labels is scored on how well it copies them."
)


@action
def add(view: View, event: Event) -> None:
    if not (lasso := lasso_of(view, PENDING)):
        raise UserError("Draw around some points on the crossplot first.")
    name = " ".join(str(event.get("class") or "").split())
    polygon = Polygon(name=name, corners=tuple(zip(lasso.x, lasso.y, strict=True)), **event["axes"])
    save_drawn(view.project, event["set"], [*drawn_set(view.project, event["set"]), polygon])
    view.set(PENDING, None)


@action
def change(view: View, event: Event) -> None:
    """Rename a polygon from its row, or remove it."""
    polygons, place = drawn_set(view.project, event["set"]), event["row"]["place"]
    if [polygon.corners[0][0] for polygon in polygons] != event["firsts"]:
        raise UserError("The polygons have changed since this page was drawn. Try again.")
    if "value" in event:
        name = " ".join(str(event["value"] or "").split())
        polygons[place] = polygons[place].model_copy(update={"name": name})
    elif event["column"] == "remove":
        del polygons[place]
    else:
        return
    save_drawn(view.project, event["set"], polygons)


def draw(view: View, page: Page) -> None:
    well = view.well
    zone = page.toolbar.zone()
    options = list(curve_options(well, samples=False))
    if len(options) < 2:
        raise UserError(
            f"A crossplot needs two logs, and {well.name} has {len(options)}. Choose another well."
        )
    x = page.toolbar.select("drawn-x", "X", options, "NPHI", width=110)
    y = page.toolbar.select("drawn-y", "Y", [o for o in options if o != x], "RHOB", width=110)
    sets = list(drawn_sets(view.project))
    help = f"Type a new name to start another. Saved so far: {', '.join(sets) or 'none'}."
    name = page.settings.text("set", "Label set", sets[0] if sets else "drawn", help=help).strip()
    polygons = drawn_set(view.project, name)

    inputs = describe_inputs([well], [x, y])
    axes = {"x": x, "y": y, "log_x": inputs[0].logarithmic, "log_y": inputs[1].logarithmic}
    plot_name = f"{x} {y}"
    lasso = lasso_of(view, PENDING)
    lasso = lasso if lasso and lasso.plot == plot_name else None
    adding = add.using(set=name, axes=axes)
    blocked = view.project.read_only or not lasso
    page.settings.note(
        "Name the outline's class." if lasso else "Draw around points to label them."
    )
    page.settings.text(
        "class", "Class", draft=True, placeholder="sand", on_enter=adding, disabled=blocked
    )
    page.settings.button("Add polygon", adding, kind="primary", disabled=blocked)
    learn = {"mode": "classify", form_key("classify", "target"): name}
    page.settings.button("Classify with these labels", learn, disabled=not polygons)

    logs = read_logs(well, WellParameters(zone=zone), [x, y])
    values = logs[x].to_numpy(), logs[y].to_numpy()
    colours = rock_colours(drawn_classes(polygons))
    codes = drawn_at(well, polygons, logs["depth_m"].to_numpy())
    overlays = _outlines(polygons, x, y, colours) + (lasso.outline(plot_name) if lasso else [])
    plot = crossplot(
        *values,
        axis_of(inputs[0]),
        axis_of(inputs[1], upright=True),
        Colouring("", codes, classes=list(colours), colours=list(colours.values()))
        if polygons
        else None,
        overlays,
        selected=lasso.holds(*values, inputs[0].logarithmic, inputs[1].logarithmic)
        if lasso
        else None,
    )
    page.layout("cloud log", "polygons log", columns="3fr 2fr", rows="3fr 1fr")
    on_select = draws_lasso(plot_name, PENDING)
    page.plot("cloud", well.name, plot.figure, help=HELP, caption=plot.counts, on_select=on_select)
    _list(page, name, polygons, colours)
    _log(page, well, [x, y], name if polygons else None, logs, colours)


def _outlines(polygons: list[Polygon], x: str, y: str, colours: dict[str, str]) -> list[Overlay]:
    overlays: list[Overlay] = []
    for polygon in polygons:
        if {polygon.x, polygon.y} == {x, y}:
            corners = np.array([*polygon.corners, polygon.corners[0]])
            xs, ys = corners.T if polygon.x == x else corners.T[::-1]
            overlays.append(Guide(xs, ys, colours[polygon.name], 1.8))
            overlays.append(
                Label(float(np.median(xs)), float(np.median(ys)), polygon.name, size=12)
            )
    return overlays


def _list(page: Page, name: str, polygons: list[Polygon], colours: dict[str, str]) -> None:
    if not polygons:
        page.message(f"The set “{name}” has no polygons yet.", "polygons", "Polygons")
        return
    rows = pd.DataFrame(
        [(place, p.name, f"{p.y} against {p.x}", "Remove") for place, p in enumerate(polygons)],
        columns=["place", "class", "crossplot", "remove"],
    )
    changing = change.using(set=name, firsts=[polygon.corners[0][0] for polygon in polygons])
    table = Table(rows, {"remove": " "}, ["place"], tints={"class": colours})
    if not page.view.project.read_only:
        table = replace(table, editable=["class"], on_edit=changing, on_click=changing)
    page.table("polygons", "Polygons", table, help="Click a class to rename it.")


def _log(
    page: Page,
    well: Well,
    plotted: list[str],
    name: str | None,
    logs: pd.DataFrame,
    colours: dict[str, str],
) -> None:
    tracks = input_tracks(
        well, describe_inputs([well], ["GR", *plotted] if well.has("GR") else plotted)
    )
    if name:
        tracks.append(label_track("Label", well, name, logs, colours))
    depth_plot(
        page, "log", "Labels in depth", well, tracks, help="Where the polygons' samples lie."
    )
