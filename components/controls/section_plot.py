"""Sections and maps on a page, with zoom that brings back every sample and a true readout."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.model.dataset import Kind
from analysis.model.seismic import Survey
from analysis.seismic import grid
from analysis.store.records import Dataset
from components.controls import readout
from components.controls.line_picker import go_to
from components.figures.base import Axis, Figure, Trace
from components.figures.base_map import (
    MapWell,
    Surface,
    map_figure,
    map_positions,
    trace_near,
)
from components.figures.raster import Layer, Span, extent, nearest
from components.figures.section import clipped, section_figure, section_table
from components.figures.survey_line import SurveyLine
from components.page.actions import Action, Event, action
from components.page.page import Page
from components.page.view import View

ZOOM = "zoom"
THINNED = "Thinned to the screen: zoom in for every sample."


def _zoom_key(key: str, axis: str) -> str:
    """A zoom is kept by axis, so the time window holds from inline to crossline."""
    return f"{key}-{axis.split()[-1].strip('()').lower()}"


@action
def zoom(view: View, event: Event) -> None:
    for letter, key in event["keys"].items():
        ends = event.get(letter)
        view.set(key, ends and sorted(round(float(end), 3) for end in ends))


def in_view(view: View, line: SurveyLine, layer: Layer, key: str = ZOOM) -> tuple[Span, Span]:
    """The ranges of x and y that a section shows."""
    return (
        clipped(view.span(_zoom_key(key, line.x_title)), extent(layer.x)),
        clipped(view.span(_zoom_key(key, line.y_title)), extent(layer.y)),
    )


def section_plot(
    page: Page,
    area: str,
    title: str,
    line: SurveyLine,
    layers: Sequence[Layer],
    overlays: Sequence[Trace] = (),
    *,
    rgb: bool = False,
    share: float = 1.0,
    colour_bar: bool = True,
    key: str = ZOOM,
    help: str = "",
    caption: str = "",
    on_click: Action | None = None,
    on_drag: Action | None = None,
) -> Figure:
    """Layers come from ``line.layer``; the last sets the extent. Overlays are in the axes' units.

    Plots with one ``key`` zoom together. With n sections on a page, give each a ``share`` of 1/n.
    The figure is returned, and can still be added to.
    """
    spans = in_view(page.view, line, layers[-1], key)
    x, y = Axis(line.x_title, spans[0]), Axis(line.y_title, spans[1], reverse=not line.is_slice)
    figure = section_figure(layers, x, y, overlays, rgb=rgb, share=share, colour_bar=colour_bar)
    layout = figure["layout"]
    if line.is_slice:
        _to_scale(figure, line.survey)
    else:
        layout["xaxis"]["side"] = "top"
        layout["margin"] = {"t": 38, "b": 8}
        layout["legend"] |= {"y": 0, "yanchor": "top"}

    def probe(across: float, down: float) -> str:
        level = layers[-1].y[nearest(layers[-1].y, down)]
        row, column = line.trace_at(across, down)
        parts = [_place(line.survey, row, column)]
        parts += [] if line.is_slice else [f"{level:g} {line.z_unit}"]
        parts += [
            readout.value_text(layer.at(across, down), layer.colours, layer.label, layer.unit)
            for layer in (layers if rgb else layers[::-1])
        ]
        return " · ".join(parts)

    names = [(layer.label, layer.colours) for layer in layers]
    readout.attach(figure, probe, page.view.project.path, title, line.title, spans, names)
    page.plot(
        area,
        title,
        figure,
        help=help,
        caption=f"{caption} {THINNED}".strip() if layout["meta"]["thinned"] else caption,
        data=lambda: section_table(layers, x, y),
        on_zoom=zoom.using(keys={"x": _zoom_key(key, x.title), "y": _zoom_key(key, y.title)}),
        on_click=on_click,
        on_drag=on_drag,
    )
    return figure


def _to_scale(figure: Figure, survey: Survey) -> None:
    down, across = grid.spacing_m(survey)
    steps = [float(np.median(np.diff(lines))) for lines in (survey.inlines, survey.crosslines)]
    ratio = (down / steps[0]) / (across / steps[1])
    figure["layout"]["yaxis"] |= {"scaleanchor": "x", "scaleratio": ratio, "constrain": "domain"}
    figure["layout"]["xaxis"] |= {"constrain": "domain"}


def _place(survey: Survey, row: int, column: int) -> str:
    if not survey.numbered:
        return f"CDP {survey.crosslines[column]}"
    return f"IL {survey.inlines[row]} · XL {survey.crosslines[column]}"


@action
def _move_line(view: View, event: Event) -> None:
    kind: Kind = "gathers" if event["gathers"] else "seismic"
    survey = view.project.volume(view.project.dataset(kind, event["name"])).survey
    go_to(view, survey, *trace_near(survey, float(event["x"]), float(event["y"])))


def moves_line(dataset: Dataset) -> Action:
    """The ``on_click`` of a map that brings the line in view to the point clicked."""
    return _move_line.using(name=dataset.name, gathers=dataset.kind == "gathers")


def map_plot(
    page: Page,
    area: str,
    title: str,
    survey: Survey,
    *,
    surface: Surface | None = None,
    line: SurveyLine | None = None,
    wells: Sequence[MapWell] = (),
    overlays: Sequence[Trace] = (),
    compact: bool = False,
    share: float = 0.4,
    help: str = "",
    caption: str = "",
    on_click: Action | None = None,
) -> Figure:
    """A map of a survey. ``base_map.trace_near`` turns a click into a row and column."""
    figure = map_figure(
        survey,
        surface=surface,
        shown=line,
        wells=wells,
        overlays=overlays,
        compact=compact,
        share=0.1 if compact else share,
    )

    def probe(x: float, y: float) -> str:
        row, column = trace_near(survey, x, y)
        parts = [_place(survey, row, column)]
        if grid.has_coordinates(survey):
            east, north = map_positions(survey, np.array(row), np.array(column))
            if np.hypot(east - x, north - y) > max(grid.spacing_m(survey)) and not survey.is_2d:
                return f"{x:.0f} E · {y:.0f} N"
            parts += [] if compact else [f"{east:.0f} E · {north:.0f} N"]
        if surface:
            value = float(surface.values[row, column])
            parts.append(readout.value_text(value, surface.colours, surface.label, surface.unit))
        return " · ".join(parts)

    def table() -> pd.DataFrame:
        rows, columns = np.nonzero(np.isfinite(surface.values) if surface else survey.live)
        data: dict[str, object] = {
            "Inline": survey.inlines[rows],
            "Crossline": survey.crosslines[columns],
        }
        if survey.x_m is not None and survey.y_m is not None:
            data |= {"X (m)": survey.x_m[rows, columns], "Y (m)": survey.y_m[rows, columns]}
        if surface:
            name = f"{surface.label} ({surface.unit})" if surface.unit else surface.label
            data[name or "Value"] = surface.values[rows, columns]
        return pd.DataFrame(data)

    named = surface and (surface.label, surface.colours)
    limits = figure["layout"]["xaxis"]["range"]
    readout.attach(figure, probe, page.view.project.path, title, limits, named)
    page.plot(area, title, figure, help=help, caption=caption, data=table, on_click=on_click)
    return figure
