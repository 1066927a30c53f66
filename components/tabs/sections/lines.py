"""One line or slice, with its base map, its spectrum and the survey's facts."""

from collections.abc import Callable
from dataclasses import replace

from components.controls.line_picker import pick_line, pick_seismic
from components.controls.section_plot import moves_line, section_plot
from components.page.page import Page
from components.page.view import View
from components.tabs.sections import attribute, display, horizons, survey, wells
from components.tabs.sections.scene import Scene

# Each may add settings to the page, and anything to the scene, before it is plotted.
ADDITIONS: list[Callable[[Page, Scene], None]] = [
    horizons.add,
    wells.add,
    survey.add_slice_to_map,
]
NAVIGATION = (
    "← and → step through the lines, ten at a time with Shift. Drag or turn the wheel to zoom, and "
    "double-click to see it all. The value under the cursor is read from the data, not the picture."
)


def draw(view: View, page: Page) -> None:
    dataset = pick_seismic(page.toolbar, view.project.datasets("seismic"))
    volume = view.project.volume(dataset)
    line = pick_line(page.toolbar, volume.survey, slices=True, slider=True)
    shown = attribute.choose(page, dataset, volume)
    controls = page.settings.section("Display")
    layers = display.layers(page, controls, line, volume, shown)
    scene = Scene(dataset, volume, line, layers, on_map_click=moves_line(dataset))
    wiggles = display.wiggle_overlay(controls, scene)
    for add in ADDITIONS:
        add(page, scene)
    if line.is_slice and shown.most_traces:
        scene.layers = [replace(layer, most_cells=shown.most_traces) for layer in scene.layers]

    columns = "minmax(0, 1fr) clamp(210px, 23%, 380px)"
    page.layout(
        "section map", "section spectrum", "section facts", columns=columns, rows="5fr 3fr auto"
    )
    with page.guard("section"):
        section_plot(
            page,
            "section",
            f"{dataset.name} · {line.title} · {shown.label}",
            line,
            scene.layers,
            [*wiggles, *scene.overlays],
            rgb=shown.is_rgb,
            help=f"{shown.help}\n{NAVIGATION}".strip(),
            on_click=scene.on_click,
        )
    survey.map_panel(page, scene)
    survey.spectrum_panel(page, scene, shown.frequencies_hz)
    survey.facts_panel(page, scene)
