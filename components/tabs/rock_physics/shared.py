"""Controls, tracks and crossplots that several views of the tab have in common."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.shale_distribution.wells import main_sand
from components.controls import lasso
from components.controls.curve_choice import curve_options
from components.figures.base import Axis, Figure
from components.figures.crossplot import Colouring, Overlay, crossplot
from components.figures.scales import round_limits
from components.figures.theme import HIGHLIGHT
from components.figures.track_parts import Classes, Line, Track
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View

# Fluids belong to the field, not to one workflow, so all views keep them under this one's keys.
FLUID_KEYS = "rock-template"


def fluid_form(controls: Controls, found: str | None = None) -> dict[str, Any]:
    section = controls.section("Fluids", folded=True)
    hint = {"hydrocarbon": f"From the logs: {found}" if found else "From the logs"}
    values = section.form(FLUID_KEYS, "hydrocarbon", placeholders=hint)
    values |= section.row().form(FLUID_KEYS, "temperature_c", "pore_pressure_mpa")
    values |= section.row().form(FLUID_KEYS, "salinity_ppm", "gas_gravity")
    return values | section.row().form(FLUID_KEYS, "oil_api", "gas_oil_ratio")


def curves_form(controls: Controls, well: Well, *names: str) -> dict[str, Any]:
    """Which porosity, shale and saturation curves to use."""
    section, curves = controls.section("Curves", folded=True), curve_options(well)
    names = names or ("porosity", "shale", "saturation")
    return section.form(FLUID_KEYS, *names, "recompute", options=dict.fromkeys(names, curves))


@action
def choose_zone(view: View, event: Event) -> None:
    view.set("zone", event["value"] or None)
    view.set("whole", None if event["value"] else True)


def sand_zone(page: Page, well: Well, whole: bool = True) -> str | None:
    """The shared zone; until one is chosen, the well's main sand. ``whole`` offers all depths."""
    view, names = page.view, {zone.name: zone.name for zone in well.zones}
    if not names:
        return None
    default = view.zone or ""
    if not (whole and view.flag("whole")):
        with suppress(UserError):
            default = default or main_sand(well) or ""
    options = {"": "All depths", **names} if whole else names
    zone = page.toolbar.select("zone", "Zone", options, default, width=180, on_change=choose_zone)
    return zone or None


def span_of(table: pd.DataFrame, column: str, margin_m: float = 5.0) -> tuple[float, float]:
    """The depths at which a column has values, and a little more."""
    known = table["depth_m"][table[column].notna()]
    return float(known.min()) - margin_m, float(known.max()) + margin_m


def curve_of(table: pd.DataFrame, name: str, unit: str = "", label: str = "") -> Curve:
    return Curve(label or name, table["depth_m"].to_numpy(), table[name].to_numpy(float), unit)


def compared(table: pd.DataFrame, unit: str, *lines: tuple[str, str, str]) -> Track:
    """Columns on one scale, each given as (column, label, colour). Empty ones are left out."""
    present = [line for line in lines if table[line[0]].notna().any()]
    scale = round_limits(table[[name for name, _, _ in present]].to_numpy(float).ravel())
    return Track([Line.of(curve_of(table, n, unit), label, scale, c) for n, label, c in present])


def class_track(
    table: pd.DataFrame, name: str, colours: Mapping[Any, str], title: str, width: float = 0.5
) -> Track:
    """``colours`` is keyed by the members of an enumeration that have a ``label``."""
    depth, codes = table["depth_m"].to_numpy(), table[name].to_numpy(float)
    codes = np.where(np.isin(codes, list(colours)), codes, np.nan)
    curve = Curve(name, depth, codes, categories={int(kind): kind.label for kind in colours})
    classes = Classes.of(curve, {kind.label: colour for kind, colour in colours.items()})
    return Track(classes=classes, title=title, width=width)


def mark_track(
    table: pd.DataFrame, marked: BoolArray | None, name: str = "Selected", colour: str = HIGHLIGHT
) -> Track:
    if marked is None:
        return Track()
    marks = np.where(marked, 1.0, np.nan)
    curve = Curve(name, table["depth_m"].to_numpy(), marks, categories={1: name})
    return Track(classes=Classes.of(curve, {name: colour}), width=0.18)


def by_class(title: str, codes: FloatArray, colours: Mapping[Any, str]) -> Colouring:
    labels = [kind.label for kind in colours]
    return Colouring(title, codes, classes=labels, colours=list(colours.values()))


@dataclass(frozen=True, eq=False)
class Cloud:
    """One crossplot of a set of samples. ``area`` also names its lasso."""

    area: str
    title: str
    x: FloatArray
    y: FloatArray
    axes: tuple[Axis, Axis]
    overlays: Sequence[Overlay]
    help: str = ""


def lassoed(page: Page, clouds: Sequence[Cloud]) -> BoolArray | None:
    """The samples inside the lasso, if it was drawn on one of these crossplots."""
    drawn = lasso.lasso_of(page.view)
    cloud = next((cloud for cloud in clouds if drawn and cloud.area == drawn.plot), None)
    if not (drawn and cloud):
        return None
    page.toolbar.button("Clear selection", {lasso.KEY: None})
    return drawn.holds(cloud.x, cloud.y)


def plot_cloud(
    page: Page,
    cloud: Cloud,
    colouring: Colouring | None,
    selected: BoolArray | None,
    legend: bool = True,
    caption: str = "",
    **events: Any,
) -> Figure:
    drawn = lasso.lasso_of(page.view)
    overlays = [*cloud.overlays, *(drawn.outline(cloud.area) if drawn else ())]
    plot = crossplot(
        cloud.x, cloud.y, *cloud.axes, colouring, overlays, selected=selected, legend=legend
    )
    page.plot(
        cloud.area,
        cloud.title,
        plot.figure,
        help=cloud.help,
        caption=" · ".join(filter(None, [plot.counts, caption])),
        data=lambda: pd.DataFrame(
            {cloud.axes[0].title: cloud.x, cloud.axes[1].title: cloud.y}
            | {"selected": False if selected is None else selected}
        ).dropna(),
        on_select=lasso.draws_lasso(cloud.area),
        **events,
    )
    return plot.figure
