"""The panels about the data set itself: its map, its spectrum and its facts."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.seismic import Volume
from analysis.seismic import grid
from analysis.seismic.attributes.spectral import mean_spectrum
from analysis.workflows.engine import saving
from components.controls.job_panel import save_button
from components.controls.line_picker import line_along
from components.controls.section_plot import in_view, map_plot
from components.figures import raster
from components.figures.base import Axis, chart, line
from components.figures.base_map import Surface
from components.figures.colour_scales import volume_colours
from components.figures.scales import number
from components.figures.section import RGB_COLOURS
from components.figures.theme import HIGHLIGHT
from components.page import widgets
from components.page.page import Page
from components.tabs.sections.scene import Scene

MOST_MAP_TRACES = 2_000_000
SPECTRUM_RUNS = 12
SPECTRUM_TRACES = 48
FLOOR_DB = -60.0


def add_slice_to_map(page: Page, scene: Scene) -> None:
    """Unless the map already has a surface."""
    survey = scene.volume.survey
    if scene.surface or survey.is_2d or survey.live.size > MOST_MAP_TRACES:
        return
    level = line_along(page.view, survey, "slice")
    colours = volume_colours(scene.volume, palette="Grey")
    scene.surface = Surface(_slice(scene.volume, level.number), colours, opacity=0.55)
    scene.map_caption = level.title


@lru_cache(4)
def _slice(volume: Volume, sample: int) -> FloatArray:
    return np.where(volume.survey.live, volume.read(slice(None), slice(None), sample), np.nan)


def map_panel(page: Page, scene: Scene) -> None:
    survey = scene.volume.survey
    if survey.live.size == 1:
        page.message("A single trace has no map.", "map", "Base map")
    elif survey.is_2d and not grid.has_coordinates(survey):
        page.message("This line has no map coordinates.", "map", "Base map")
    else:
        map_plot(
            page,
            "map",
            "Base map",
            survey,
            surface=scene.surface,
            line=scene.line,
            wells=scene.wells,
            overlays=scene.map_overlays,
            compact=True,
            help="Click to bring the inline and the crossline to that place.",
            caption=scene.map_caption,
            on_click=scene.on_map_click,
        )


def _runs(across: slice) -> list[slice]:
    """Traces spread along a line in a few runs, as neighbours are stored together."""
    if across.stop - across.start <= SPECTRUM_TRACES:
        return [across]
    length = SPECTRUM_TRACES // SPECTRUM_RUNS
    starts = np.linspace(across.start, across.stop - length, SPECTRUM_RUNS).astype(int)
    return [slice(start, start + length) for start in starts.tolist()]


def spectrum_panel(page: Page, scene: Scene, marks_hz: Sequence[float]) -> None:
    survey = scene.volume.survey
    if scene.volume.classes:
        page.message("Classes have no spectrum.", "spectrum", "Spectrum")
        return
    section = line_along(page.view, survey, "inline") if scene.line.is_slice else scene.line
    layer = section.layer(scene.volume)
    x, y = in_view(page.view, section, layer)
    across, down = raster.in_view(layer.x, x), raster.in_view(layer.y, y)
    traces_read = np.concatenate([layer.values[run, down] for run in _runs(across)])
    frequency, amplitude = mean_spectrum(traces_read, survey.interval)
    decibels = 20 * np.log10(np.maximum(amplitude / (amplitude.max() or 1), 1e-6))
    title = "Frequency (Hz)"
    if survey.domain == "depth":
        frequency, title = frequency * 1000, "Wavenumber (1/km)"
    traces = [line(frequency, decibels, width=1.2)]
    colours = RGB_COLOURS if len(marks_hz) == len(RGB_COLOURS) else (HIGHLIGHT,)
    traces += [
        line([hertz, hertz], [FLOOR_DB, 3], colour=colour, dash="dot")
        for hertz, colour in zip(marks_hz, colours, strict=False)
    ]
    page.plot(
        "spectrum",
        "Spectrum",
        chart(traces, Axis(title), Axis("dB", (FLOOR_DB, 3)), margin={"l": 38, "r": 10, "b": 32}),
        help="The amplitude spectrum of the data in view, before any attribute; for a slice, of "
        f"the chosen inline. It is the RMS over up to {SPECTRUM_TRACES} tapered traces.",
    )


def facts_panel(page: Page, scene: Scene) -> None:
    survey, shown, project = scene.volume.survey, scene.line, page.view.project
    z, facts = shown.show(survey.z), {}
    names = ("Inlines", "Crosslines") if survey.numbered else ("", "CDPs")
    for name, lines in zip(names, (survey.inlines, survey.crosslines), strict=True):
        if name:
            facts[name] = f"{lines[0]}–{lines[-1]}" if len(lines) > 1 else str(lines[0])
    step = number(float(shown.show(survey.interval)), 4)
    facts[survey.domain.capitalize()] = f"{z[0]:.5g}–{z[-1]:.5g} at {step} {shown.z_unit}"
    live = int(survey.live.sum())
    facts["Traces"] = f"{live:,}" + (f" of {survey.live.size:,}" if live < survey.live.size else "")
    if grid.has_coordinates(survey) and live > 1:
        sizes = [number(size) for size in grid.spacing_m(survey)]
        facts["Spacing"] = f"{sizes[0] if survey.is_2d else ' × '.join(sizes)} m"
    if made := saving.origin(project, scene.dataset):
        facts["Made by"] = made.provenance.workflow
    panel = page.panel("facts", "Survey", widgets.facts(facts))
    if made and saving.is_stale(project, scene.dataset):
        page.warn(f"{scene.dataset.name} is stale: its inputs have changed since it was computed.")
        run = made.provenance
        saved_as = None if made.name == run.workflow else made.name
        save_button(panel, "Run again", run.workflow, run.parameters, saved_as)
