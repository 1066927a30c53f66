"""Crossplots beside a depth track, all showing one selection."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.model.arrays import BoolArray
from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.common.endpoints import minerals_of
from components.controls import lasso
from components.controls.curve_choice import curve_options
from components.controls.job_panel import save_button
from components.controls.well_choice import choose_wells, choose_zone
from components.figures.base import Axis, titled
from components.figures.crossplot import MOST_POINTS, swatches
from components.figures.lithology_overlays import Rocks
from components.figures.scales import round_limits, usual_scale
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.crossplots.charts import CHARTS, Chart
from components.tabs.crossplots.filters import SPECIAL, colouring_by, filter_samples
from components.tabs.crossplots.linking import PICKED, depth_track, selection
from components.tabs.crossplots.panels import chart_panel, histograms
from components.tabs.crossplots.samples import DERIVED, Samples, samples_of

BARITE_SHARE = 0.25
MODES = {"all": "All four", **{key: c.title for key, c in CHARTS.items()}, "any": "Any curves"}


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
        names = ", ".join(left_out[:5]) + (f" and {len(left_out) - 5} more" * (len(left_out) > 5))
        page.warn(f"Left out for want of {' or '.join(needs)}: {names}.")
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


def _warn_of_barite(page: Page, samples: Samples, kept: BoolArray) -> None:
    flagged, logged = (samples["=BARITE"] == 1) & kept, np.isfinite(samples["PEF"]) & kept
    if flagged.sum() > BARITE_SHARE * logged.sum():
        page.warn(
            f"PEF is above {samples.params.barite_pef:g} b/e in {flagged.sum() / logged.sum():.0%} "
            "of these samples, which points to barite mud. UMAA does not show lithology there."
        )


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
    selected = selection(view, samples, charts)
    if selected is not None:
        page.toolbar.button("Clear selection", {lasso.KEY: None, PICKED: None})

    colouring = colouring_by(view, samples, colour_by)
    params = samples.params
    minerals, mean = minerals_of(view.project), params.porosity == "mean"
    rocks = Rocks(minerals, params.fluid, params.neutron_tool, arrows, mean)
    together = mode == "all"
    in_strip = bool(colouring and colouring.classes and (together or len(colouring.classes) > 8))
    if colouring and in_strip and not density:
        page.legend = swatches(colouring, kept)
    for key in shown:
        area, chart = key if together else "plot", charts[key]
        with page.guard(area, chart.title):
            chart_panel(
                page,
                area,
                key,
                chart,
                samples,
                chart.overlay(rocks) if overlaid else [],
                kept,
                selected,
                colouring=colouring,
                density=density,
                legend=(key == "n-d" or not together) and (density or not in_strip),
                most=MOST_POINTS // 2 if together else 2 * MOST_POINTS,
            )
    if "rhomaa-umaa" in shown:
        _warn_of_barite(page, samples, kept)
    with page.guard("track"):
        depth_track(page, samples, None if selected is None else selected & kept, guides[0])
    if mode == "all":
        page.layout("rhomaa-umaa n-d track", "m-n mid track", columns="1fr 1fr 0.58fr")
    else:
        histograms(page, samples, charts[shown[0]], kept, selected, colouring)
        page.layout(
            "plot plot track",
            "histogram-x histogram-y track",
            columns="1fr 1fr 0.62fr",
            rows="2.7fr 1fr",
        )
