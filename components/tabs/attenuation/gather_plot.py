"""A VSP gather on the page: depth across, time down, as wiggles or as a picture."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.attenuation.gather import Gather
from analysis.model.arrays import FloatArray
from components.controls import readout
from components.controls.section_plot import THINNED, zoom
from components.figures.base import Axis, Figure, Trace, chart
from components.figures.colour_scales import colours_for
from components.figures.raster import Layer, Span, extent, in_view, nearest
from components.figures.scales import number
from components.figures.section import clipped, section_figure, section_table
from components.figures.wiggles import wiggles
from components.page.actions import Action
from components.page.page import Page

MOST_WIGGLE_POINTS = 34_000
MOST_WIGGLE_SAMPLES = 420
MOST_COLUMNS = 3000


@dataclass(frozen=True)
class Display:
    wiggle: bool
    gain: float


def choose_display(page: Page, key: str, default: str) -> Display:
    styles = {"density": "Density", "wiggle": "Wiggle"}
    style = page.toolbar.segmented(key, "", styles, default)
    return Display(
        style == "wiggle", 10 ** (page.settings.slider("gain", "Gain (dB)", -12, 30, 1, 0) / 20)
    )


def gather_plot(
    page: Page,
    area: str,
    title: str,
    gather: Gather,
    display: Display,
    *,
    time_title: str,
    full_scale: float,
    overlays: Sequence[Trace] = (),
    times_ms: Span | None = None,
    help: str = "",
    caption: str = "",
    on_click: Action | None = None,
    on_drag: Action | None = None,
) -> Figure:
    """``full_scale`` is the amplitude that fills the colours, or one and a half trace spacings.

    ``times_ms`` is what shows before any zoom. Gathers with one ``time_title`` zoom together.
    """
    view, unit = page.view, page.view.depth
    depth, time_ms = unit.show(gather.depth_m), 1000 * gather.time_s
    keys = {"x": f"_across-{unit.symbol}", "y": f"_{time_title.split()[0].lower()}"}
    limit = full_scale / display.gain
    columns, values = _regular(depth, gather.traces)
    colours = colours_for(np.ones(1), palette="Red-white-blue", limits=(-limit, limit))
    layer = Layer(values, columns, time_ms, colours, "Amplitude")
    x = Axis(f"Depth ({unit.symbol})", clipped(view.span(keys["x"]), extent(columns)))
    y = Axis(time_title, clipped(view.span(keys["y"]) or times_ms, extent(time_ms)), reverse=True)
    if display.wiggle:
        figure, thinned = _wiggle_figure(gather.traces, depth, time_ms, limit, x, y, overlays)
    else:
        figure = section_figure([layer], x, y, overlays, share=0.8, colour_bar=False)
        thinned = figure["layout"]["meta"]["thinned"]

        def probe(across: float, down: float) -> str:
            level, sample = nearest(depth, across), nearest(time_ms, down)
            amplitude = number(float(gather.traces[level, sample]))
            return f"{depth[level]:.1f} {unit.symbol} · {time_ms[sample]:g} ms · {amplitude}"

        readout.attach(figure, probe, view.project.path, title, x.limits, y.limits)
    figure["layout"]["xaxis"] |= {"side": "top", "showgrid": False}
    figure["layout"] |= {"margin": {"t": 38, "b": 8}}
    figure["layout"]["legend"] = {"y": 0, "yanchor": "top"}
    page.plot(
        area,
        title,
        figure,
        help=help,
        caption=f"{caption} {THINNED}".strip() if thinned else caption,
        data=lambda: section_table([Layer(gather.traces, depth, time_ms, colours)], x, y),
        on_zoom=zoom.using(keys=keys),
        on_click=on_click,
        on_drag=on_drag,
    )
    return figure


def _regular(depth: FloatArray, traces: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Evenly spaced columns, each from its nearest level; blank where levels are missing."""
    step = max(float(np.median(np.diff(depth))), float(np.ptp(depth)) / MOST_COLUMNS)
    columns = np.linspace(depth[0], depth[-1], round(float(np.ptp(depth)) / step) + 1)
    level = np.rint(np.interp(columns, depth, np.arange(len(depth)))).astype(int)
    covered = np.abs(depth[level] - columns) < 0.75 * step
    return columns, np.where(covered[:, None], traces[level], np.nan)


def _wiggle_figure(
    traces: FloatArray,
    depth: FloatArray,
    time_ms: FloatArray,
    limit: float,
    x: Axis,
    y: Axis,
    overlays: Sequence[Trace],
) -> tuple[Figure, bool]:
    across, down = in_view(depth, x.limits or extent(depth)), in_view(time_ms, y.limits or (0, 0))
    down = slice(down.start, down.stop, math.ceil((down.stop - down.start) / MOST_WIGGLE_SAMPLES))
    shown = traces[across, down]
    drawn = wiggles(
        shown, depth[across], time_ms[down], scale=limit / 1.5, most_points=MOST_WIGGLE_POINTS
    )
    return chart([*drawn, *overlays], x, y), shown.size > MOST_WIGGLE_POINTS or down.step > 1
