"""Crossplots beside a depth track, all showing one selection."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import BoolArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.common.endpoints import minerals_of
from components.controls import lasso
from components.controls.curve_choice import curve_options
from components.controls.depth_plot import depth_plot, log_track, picked_depths
from components.controls.job_panel import save_button
from components.controls.well_choice import choose_wells, choose_zone
from components.figures.base import Axis, titled
from components.figures.crossplot import MOST_POINTS, Colouring, crossplot
from components.figures.histogram import histogram
from components.figures.lithology_overlays import Rocks
from components.figures.scales import number, round_limits, usual_scale
from components.figures.theme import ACCENT, HIGHLIGHT, WARNING, class_colour
from components.figures.track_parts import Classes, Track
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.crossplots.charts import CHARTS, Chart
from components.tabs.crossplots.filters import SPECIAL, colouring_by, filter_samples
from components.tabs.crossplots.samples import DERIVED, Samples, samples_of

MODES = {"all": "All four", **{key: c.title for key, c in CHARTS.items()}, "any": "Any curves"}
PICKED = "_picked"
TRACK_HELP = (
    "Drag over a depth range to light its samples on the crossplots; a lasso on a crossplot "
    "marks its depths here. Double-click to clear. Scroll to zoom."
)


@action
def pick_depths(view: View, event: Event) -> None:
    view.set(PICKED, picked_depths(view, event))
    view.set(lasso.KEY, None)


def _usable(wells: Sequence[Well], guides: Sequence[str], page: Page) -> list[Well]:
    needs = [n for g in guides for n in (("RHOB", "NPHI") if g.startswith("=") else (g,))]
    usable = [well for well in wells if well.has(*needs)]
    if not usable:
        missing = " or ".join(dict.fromkeys(n for n in needs if not wells[0].has(n)))
        raise UserError(
            f"These crossplots need {' and '.join(dict.fromkeys(needs))}. {wells[0].name} has no "
            f"{missing}. Any curves works with what it has, or set a family in the Data tab."
        )
    if left_out := [well.name for well in wells if well not in usable]:
        page.warn(f"Left out for want of {' or '.join(needs)}: {', '.join(left_out[:12])}.")
    return usable


def _free_axis(controls: Controls, letter: str, name: str, samples: Samples) -> Axis:
    example = samples.example(name)
    if example is None:
        raise UserError(f"None of these wells has {name}.")
    # Scales belong to the curve, so that another curve does not inherit them.
    key = f"{letter}-{name}"
    row = controls.row()
    log = controls.switch(f"log-{key}", f"Logarithmic {letter}", usual_scale(example)[1])
    usual = round_limits(samples[name], log, 0.2)
    first = row.number(f"from-{key}", f"{letter.upper()} from", placeholder=usual[0])
    last = row.number(f"to-{key}", f"{letter.upper()} to", placeholder=usual[1])
    limits = (usual[0] if first is None else first, usual[1] if last is None else last)
    if limits[0] == limits[1] or (log and min(limits) <= 0):
        raise UserError("An axis needs two different ends, both positive if it is logarithmic.")
    return Axis(titled(example.name, example.unit), limits, log)


def _selection(view: View, samples: Samples, charts: Mapping[str, Chart]) -> BoolArray | None:
    drawn = lasso.lasso_of(view)
    if drawn and (chart := charts.get(drawn.plot)):
        x, y = samples[chart.x], samples[chart.y]
        return drawn.holds(x, y, chart.x_axis.log, chart.y_axis.log)
    if picked := view.span(PICKED):
        here = np.array([well.id == view.well.id for well in samples.wells])[samples.well]
        return np.asarray(here & (samples.depth_m >= picked[0]) & (samples.depth_m <= picked[1]))
    return None


def _table(
    view: View, samples: Samples, chart: Chart, kept: BoolArray, selected: BoolArray | None
) -> pd.DataFrame:
    table = {
        "well": np.array([well.name for well in samples.wells])[samples.well],
        f"depth ({view.depth.symbol})": view.depth.show(samples.depth_m),
        chart.x_axis.title: samples[chart.x],
        chart.y_axis.title: samples[chart.y],
        "selected": False if selected is None else selected,
    }
    return pd.DataFrame(table)[kept].dropna()


def _require(chart: Chart, wells: Sequence[Well]) -> None:
    if any(well.has(*chart.needs) for well in wells):
        return
    missing = next(name for name in chart.needs if not wells[0].has(name))
    works = [c.title for c in CHARTS.values() if wells[0].has(*c.needs)]
    raise UserError(
        f"{chart.title} needs a {missing} curve. {wells[0].name} has none. "
        f"{', '.join(works)} work{'s' * (len(works) == 1)} with what it has."
    )


def _depth_track(page: Page, samples: Samples, selected: BoolArray | None, guide: str) -> None:
    well = page.view.well
    rows = np.array([own.id == well.id for own in samples.wells])[samples.well]
    if not rows.any():
        raise UserError(f"{well.name} is not on these crossplots. Choose one that is in the list.")
    depth = samples.depth_m[rows]

    def marks(mask: BoolArray, name: str, colour: str) -> Track:
        curve = Curve(name, depth, np.where(mask[rows], 1.0, np.nan), categories={1: name})
        return Track(classes=Classes.of(curve, {name: colour}), width=0.14)

    tracks = [log_track(well, "GR" if well.has("GR") else guide)]
    if (flagged := samples["=BAD_HOLE"] == 1)[rows].any():
        tracks.append(marks(flagged, "Bad hole", WARNING))
    tracks.append(
        marks(np.zeros(rows.size, bool) if selected is None else selected, "Selected", HIGHLIGHT)
    )
    whole = None if page.view.zone or depth.size < 2 else (float(depth[0]), float(depth[-1]))
    depth_plot(
        page,
        "track",
        well.name,
        well,
        tracks,
        depths_m=whole,
        help=TRACK_HELP,
        on_select=pick_depths,
    )


def _histograms(
    page: Page, samples: Samples, chart: Chart, kept: BoolArray, selected: BoolArray | None,
    colouring: Colouring | None,
) -> None:  # fmt: skip
    groups = [("All", kept, ACCENT)]
    if colouring and colouring.classes:
        masks = (
            (name, kept & (colouring.values == n), n) for n, name in enumerate(colouring.classes)
        )
        groups = [(name, mask, class_colour(n)) for name, mask, n in masks if mask.any()][
            :16
        ] or groups
    if selected is not None:
        groups.append(("Selected", kept & selected, HIGHLIGHT))
    for area, name, axis in (("x", chart.x, chart.x_axis), ("y", chart.y, chart.y_axis)):
        values = samples[name][kept if selected is None else kept & selected]
        values = values[np.isfinite(values)]
        low, middle, high = np.percentile(values, [10, 50, 90]) if values.size else [np.nan] * 3
        figure = histogram([(label, samples[name][mask], c) for label, mask, c in groups], axis)
        figure["layout"]["showlegend"] = False
        caption = f"P10 {number(low)} · median {number(middle)} · P90 {number(high)}"
        whose = "" if selected is None else " of the selection"
        page.plot(f"histogram-{area}", name.lstrip("="), figure, caption=caption + whose)


def _parameters(page: Page) -> dict[str, Any]:
    section = page.settings.section("Fluid and tool", folded=True)
    values = section.form("crossplots", "mud", "neutron_tool", "porosity")
    values |= section.row().form("crossplots", "fluid_density", "fluid_u")
    values |= section.form("crossplots", "fluid_slowness")
    flags = page.settings.section("Bad hole and barite", folded=True)
    return values | flags.form("crossplots", "washout_in", "drho_limit", "barite_pef")


def draw(view: View, page: Page) -> None:
    mode = page.toolbar.segmented("mode", "", MODES)
    wells = choose_wells(page.settings)
    zone = choose_zone(page.toolbar, wells)
    curves = curve_options(view.well)
    if view.well.has("RHOB", "NPHI"):
        curves |= {f"={n}": f"{n} · {c.description}" for n, c in list(DERIVED.items())[:6]}
    if not curves:
        raise UserError(f"{view.well.name} has no curves. Import its logs in the Data tab.")
    guides = ["RHOB", "NPHI"]
    if mode == "any":
        second = "DT" if "DT" in curves else list(curves)[-1]
        guides = [
            page.settings.select("x", "X", curves, "RHOB"),
            page.settings.select("y", "Y", curves, second),
        ]
    colours = {"": "One colour", **SPECIAL, **curves}
    colour_by = page.settings.select(
        "colour", "Colour by", colours, ":well" if len(wells) > 1 else "GR"
    )
    density = page.settings.switch("density", "Density view", help="Count the samples in cells.")
    overlaid = mode != "any" and page.settings.switch("overlays", "Mineral overlays", True)
    arrows = overlaid and page.settings.switch("arrows", "Gas and shale arrows", True)
    axes = page.settings.section("Axes") if mode == "any" else Controls(view)
    filters = page.settings.section("Filters", folded=True)
    values = _parameters(page)

    samples = samples_of(_usable(wells, guides, page), guides, values)
    kept = filter_samples(filters, samples, zone, curves)
    charts = dict(CHARTS)
    shown = list(CHARTS) if mode == "all" else [mode]
    if mode == "any":
        x_axis, y_axis = (
            _free_axis(axes, a, n, samples) for a, n in zip("xy", guides, strict=True)
        )
        shown = [" against ".join(name.lstrip("=") for name in guides[::-1])]
        charts[shown[0]] = Chart(shown[0], guides[0], guides[1], x_axis, y_axis)
    else:
        names = {"wells": [well.name for well in samples.wells]}
        save_button(page.settings, "Save M, N and matrix curves", "crossplots", values | names)
    selected = _selection(view, samples, charts)
    if selected is not None:
        page.toolbar.button("Clear selection", {lasso.KEY: None, PICKED: None})

    colouring = colouring_by(view, samples, colour_by)
    params = samples.params
    minerals, mean = minerals_of(view.project), params.porosity == "mean"
    rocks = Rocks(minerals, params.fluid, params.neutron_tool, arrows, mean)
    drawn = lasso.lasso_of(view)
    areas = shown if mode == "all" else ["plot"]
    for area, key in zip(areas, shown, strict=True):
        chart = charts[key]
        with page.guard(area, chart.title):
            _require(chart, samples.wells)
            plot = crossplot(
                samples[chart.x],
                samples[chart.y],
                chart.x_axis,
                chart.y_axis,
                colouring,
                [
                    *(chart.overlay(rocks) if overlaid else ()),
                    *(drawn.outline(key) if drawn else ()),
                ],
                kept=kept,
                selected=selected,
                density=density,
                legend=mode != "all" or key == "n-d",
                most=MOST_POINTS if mode == "all" else 3 * MOST_POINTS,
            )
            page.plot(
                area,
                chart.title,
                plot.figure,
                help=chart.help,
                caption=plot.counts,
                data=partial(_table, view, samples, chart, kept, selected),
                on_select=lasso.draws_lasso(key, clears=(PICKED,)),
            )
    with page.guard("track"):
        _depth_track(page, samples, None if selected is None else selected & kept, guides[0])
    if mode == "all":
        page.layout("rhomaa-umaa n-d track", "m-n mid track", columns="1fr 1fr 0.58fr")
    else:
        _histograms(page, samples, charts[shown[0]], kept, selected, colouring)
        page.layout(
            "plot plot track",
            "histogram-x histogram-y track",
            columns="1fr 1fr 0.62fr",
            rows="2.7fr 1fr",
        )
