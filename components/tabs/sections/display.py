"""How the section looks: colours, clip, blending and wiggles."""

from dataclasses import replace

import numpy as np

from analysis.model.seismic import Volume
from analysis.workflows.common.placement import same_lines
from components.controls.section_plot import in_view
from components.figures import raster
from components.figures.base import Trace
from components.figures.colour_scales import PALETTES, USUAL_CLIP, volume_colours
from components.figures.raster import Layer
from components.figures.survey_line import SurveyLine
from components.figures.wiggles import wiggles
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.sections.attribute import Shown
from components.tabs.sections.scene import Scene

MOST_WIGGLES = 90
WIGGLE_POINTS = 24_000
WIGGLE_COLOUR = "rgba(15,15,15,0.75)"


def layers(
    page: Page, controls: Controls, line: SurveyLine, source: Volume, shown: Shown
) -> list[Layer]:
    volume = shown.volumes[0]
    if shown.is_rgb:
        clip = _clip(controls)
        return [
            line.layer(channel, volume_colours(channel, clip=clip), label=f"{hertz:g} Hz")
            for channel, hertz in zip(shown.volumes, shown.frequencies_hz, strict=True)
        ]
    top = line.layer(volume, label=shown.label)
    if not volume.classes:
        # What suits one quantity suits no other, so each keeps its own colours and range.
        own = volume.quantity.replace(".", " ")
        names = {"": "Automatic", **{name: name for name in PALETTES}}
        palette = controls.select(f"colours-{own}", "Colours", names)
        colours = volume_colours(volume, clip=_clip(controls), palette=palette)
        row = controls.row()
        low = row.number(f"low-{own}", "From", placeholder=colours.low)
        high = row.number(f"high-{own}", "To", placeholder=colours.high)
        low, high = colours.low if low is None else low, colours.high if high is None else high
        if low >= high:
            page.warn("The colour range must run from low to high, so the usual one is shown.")
        top = replace(top, colours=replace(colours, low=low, high=high) if low < high else colours)
    under = source if volume is not source else _amplitude_under(page.view, source)
    if under is not None and controls.switch("blend", "Blend over amplitude"):
        opacity = controls.slider("opacity", "Opacity", 0, 1, 0.05, 0.5)
        grey = line.layer(under, volume_colours(under, palette="Grey"))
        return [grey, replace(top, opacity=opacity)]
    return [top]


def _clip(controls: Controls) -> float:
    help = "The colours span this percentile of the whole volume's values."
    return controls.slider("clip", "Clip (percentile)", 80, 100, 0.5, USUAL_CLIP, help=help)


def _amplitude_under(view: View, volume: Volume) -> Volume | None:
    """For a computed volume, the imported seismic that has the same lines."""
    if volume.quantity == "amplitude":
        return None
    imported = map(view.project.volume, view.project.datasets("seismic", computed=False))
    fitting = (
        other
        for other in imported
        if other.quantity == "amplitude"
        and other.survey.domain == volume.survey.domain
        and same_lines(other.survey, volume.survey)
    )
    return next(fitting, None)


def wiggle_overlay(controls: Controls, scene: Scene) -> list[Trace]:
    line = scene.line
    if line.is_slice or scene.volume.classes:
        return []
    layer = line.layer(scene.volume)
    if not layer.colours.signed:
        return []
    if not controls.switch("wiggles", "Wiggles", line.survey.live.size == 1):
        return []
    x, y = in_view(controls.view, line, layer)
    across, down = raster.in_view(layer.x, x), raster.in_view(layer.y, y)
    most = min(MOST_WIGGLES, max(1, WIGGLE_POINTS // len(layer.y[down])))
    across = slice(across.start, across.stop, -(-len(layer.x[across]) // most))
    return wiggles(
        np.asarray(layer.values[across, down]),
        layer.x[across],
        layer.y[down],
        colour=WIGGLE_COLOUR,
        gain=0.35 if len(layer.x) == 1 else 1.0,
        scale=layer.colours.high,
    )
