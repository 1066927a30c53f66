"""Maps of a horizon: its time, a volume along it, or a volume between it and another."""

from dataclasses import replace

import numpy as np

from analysis.model.errors import UserError
from components.controls import survey_overlays
from components.controls.job_panel import save_button
from components.controls.line_picker import pick_line, pick_seismic
from components.controls.section_plot import map_plot, moves_line, section_plot
from components.figures.base import Axis, chart, line, titled
from components.figures.base_map import Surface
from components.figures.colour_scales import colours_for, volume_colours
from components.figures.section import outlined
from components.figures.survey_line import quantity_label
from components.figures.theme import HIGHLIGHT
from components.page.page import Page
from components.page.view import View

WORKFLOW = "horizon-map"
HELP = (
    "Structure is the horizon's own time. A slice reads the volume along the horizon, moved down "
    "by the offset, between samples by cubic interpolation. An interval takes a statistic of the "
    "samples down to a second horizon, or over a window.\nClick to bring the section to a place."
)


def draw(view: View, page: Page) -> None:
    dataset = pick_seismic(page.toolbar, view.project.datasets("seismic"))
    volume = view.project.volume(dataset)
    survey = volume.survey
    shown = pick_line(page.toolbar, survey)
    surfaces = survey_overlays.horizons_on(view.project, survey)
    if not surfaces:
        raise UserError(f"No horizon lies on {dataset.name}. Track one under Lines, or import one.")
    names = sorted(surfaces, key=lambda name: float(np.nanmean(surfaces[name])))
    usual = {
        "horizon": names[0],
        "kind": "structure" if volume.quantity == "amplitude" else "slice",
    }
    values = {"seismic": dataset.name}
    values |= page.settings.form(
        WORKFLOW, "horizon", "kind", "offset_ms", options={"horizon": names}, defaults=usual
    )
    offset = float(values.get("offset_ms", 0)) / (1e3 if survey.domain == "time" else 1)
    edges = [surfaces[values["horizon"]] + offset]
    if values["kind"] == "interval":
        others = [name for name in names if name != values["horizon"]]
        values |= page.settings.form(
            WORKFLOW,
            "base",
            "statistic",
            options={"base": others},
            placeholders={"base": "None: a window"},
        )
        extent = "base_offset_ms" if "base" in values else "window_ms"
        values |= page.settings.form(WORKFLOW, extent, defaults={"window_ms": 40})
        below = float(values.get(extent, 0)) / (1e3 if survey.domain == "time" else 1)
        edges.append((surfaces[values["base"]] if "base" in values else edges[0]) + below)
    result = page.run(WORKFLOW, values)
    save_button(page.settings, "Save map", WORKFLOW, values)
    summary = result.summary
    colours = colours_for(result.details, summary["quantity"] if values["kind"] == "slice" else "")
    colours = volume_colours(volume) if volume.classes and values["kind"] == "slice" else colours
    if values["kind"] == "structure":
        # As on any structure map, the highs are the warm and bright.
        colours = replace(colours, stops=colours.stops[::-1])
    label = quantity_label(summary["quantity"])
    wells = survey_overlays.wells_on(view.project, dataset)
    if survey.is_2d:
        page.layout("map", "section", rows="2fr 3fr")
        profile = line(shown.x, result.details[shown.traces], label)
        y = Axis(titled(label, summary["unit"]), reverse=values["kind"] == "structure")
        page.plot(
            "map",
            summary["title"],
            chart([profile], Axis(shown.x_title, (shown.x[0], shown.x[-1])), y),
            help=HELP,
        )
    else:
        page.layout("map section", columns="3fr 2fr")
        map_plot(
            page,
            "map",
            summary["title"],
            survey,
            surface=Surface(result.details, colours, label, summary["unit"]),
            line=shown,
            wells=survey_overlays.map_wells(view, wells),
            help=HELP,
            on_click=moves_line(dataset),
        )
    overlays = survey_overlays.well_traces(shown, wells)
    for edge in edges:
        overlays += outlined(shown.x, shown.show(edge[shown.traces]), summary["title"], HIGHLIGHT)
    section_plot(
        page,
        "section",
        f"{dataset.name} · {shown.title}",
        shown,
        [shown.layer(volume)],
        overlays,
        share=0.5,
        help="The pink lines show where the map was taken.",
    )
