"""Horizons on the section, and tracking and editing one by clicks."""

import math
from typing import Any

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.workflows.common.horizons import vertical_unit
from analysis.workflows.engine import saving
from analysis.workflows.engine.runner import Request
from components.controls import survey_overlays
from components.controls.job_panel import job_panel
from components.controls.line_picker import current_line
from components.figures.base_map import Surface
from components.figures.colour_scales import colours_for
from components.figures.section import labels, outlined
from components.figures.theme import HIGHLIGHT
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.sections.scene import Scene

TOOLS = {"off": "Off", "seeds": "Seed", "picks": "Pick", "erase": "Erase"}
HINTS = {
    "seeds": "Click a peak or trough. Where the event is lost, click again beyond the break.",
    "picks": "Click to pick by hand. Clicks along one line are joined.",
    "erase": "Click two opposite corners of what to clear; step to another line between them for "
    "an area.",
}
EDITS = "edits"
# Smaller surveys are tracked as the page is drawn, and larger ones in a job.
_AT_ONCE_SAMPLES = 8_000_000


def _edits(view: View, seismic: str) -> list[list[Any]]:
    """The clicks so far on one data set, each as tool, inline, crossline and level."""
    stored = view.data(EDITS, {}).get(seismic)
    return [
        edit
        for edit in (stored if isinstance(stored, list) else [])
        if isinstance(edit, list) and len(edit) == 4 and edit[0] in list(HINTS)
        if all(isinstance(number, int | float) for number in edit[1:])
    ]


@action
def click(view: View, event: Event) -> None:
    survey = view.project.volume(view.project.dataset("seismic", event["seismic"])).survey
    line = current_line(view, survey, slices=True)
    row, column = line.trace_at(float(event["x"]), float(event["y"]))
    z = line.to_z(line.position if line.is_slice else float(event["y"]))
    place = [int(survey.inlines[row]), int(survey.crosslines[column])]
    edit = [event["tool"], *place, round(z * vertical_unit(survey)[2], 1)]
    view.set(EDITS, {event["seismic"]: [*_edits(view, event["seismic"]), edit]})


@action
def undo(view: View, event: Event) -> None:
    view.set(EDITS, {event["seismic"]: _edits(view, event["seismic"])[:-1]})


@action
def save(view: View, event: Event) -> None:
    result = Request(view.project, "track-horizon", event["values"]).run()
    saving.save(view.project, result)
    view.set(EDITS, None)
    view.set("tool", None)
    view.notify(f"Saved the horizon {result.summary['name']}.")


def add(page: Page, scene: Scene) -> None:
    surfaces = survey_overlays.horizons_on(page.view.project, scene.volume.survey)
    controls = page.settings.section(
        "Horizons",
        help="The tracker spreads from each seed to the neighbouring peak or trough whose waveform "
        "is most alike, surest picks first, and stops where none is alike or strong enough.",
    )
    shown = controls.switch("horizons", "Show horizons", True) if surfaces else False
    tool = controls.segmented("tool", "Track and edit", TOOLS)
    edited = _tracking(page, controls, scene, tool, surfaces) if tool != "off" else None
    if shown:
        others = {name: surface for name, surface in surfaces.items() if name != edited}
        scene.overlays[:0] = survey_overlays.horizon_traces(scene.line, others)


def _tracking(
    page: Page, controls: Controls, scene: Scene, tool: str, surfaces: dict[str, FloatArray]
) -> str | None:
    """Adds the settings and the horizon as it stands. Returns the name of the one being edited."""
    seismic, survey = scene.dataset.name, scene.volume.survey
    edits = _edits(page.view, seismic)
    scene.on_click = click.using(seismic=seismic, tool=tool)
    row = controls.row()
    row.button("Undo", undo.using(seismic=seismic), disabled=not edits)
    controls.note(HINTS[tool])
    values: dict[str, Any] = {"seismic": seismic, **_as_parameters(edits)}
    values |= controls.form(
        "track-horizon",
        "horizon",
        options={"horizon": list(surfaces)},
        placeholders={"horizon": "A new one"},
    )
    taken = {dataset.name for dataset in page.view.project.datasets("horizon")}
    fresh = next(name for n in range(1, len(taken) + 2) if (name := f"Horizon {n}") not in taken)
    values |= {"name": values.get("horizon", fresh)}
    values |= controls.form("track-horizon", "name", "event", placeholders=values)
    values |= controls.section("Tracker", folded=True).form(
        "track-horizon", "min_correlation", "min_amplitude", "max_jump", "half_window"
    )
    result = None
    if any(values.get(key) for key in ("seeds", "picks", "horizon")):
        try:
            if math.prod(survey.shape) <= _AT_ONCE_SAMPLES:
                result = page.run("track-horizon", values)
            else:
                result = job_panel(
                    page, controls, "track-horizon", values, label="Track", auto=True
                )
        except UserError as error:
            page.warn(str(error))
    if result:
        row.button(
            "Save horizon",
            save.using(values=values),
            kind="primary",
            disabled=page.view.project.read_only,
        )
        _show(scene, result.details, values["name"])
        scene.map_caption = f"{values['name']}: {result.summary['cover']:.0%} of the traces"
    _show_clicks(scene, edits)
    return values.get("horizon")


def _as_parameters(edits: list[list[Any]]) -> dict[str, list[str]]:
    points = {tool: [edit[1:] for edit in edits if edit[0] == tool] for tool in HINTS}
    corners = points.pop("erase")
    points["erase"] = [[*a[:2], *b[:2]] for a, b in zip(corners[::2], corners[1::2], strict=False)]
    return {tool: [":".join(map(str, point)) for point in own] for tool, own in points.items()}


def _show(scene: Scene, surface: FloatArray, name: str) -> None:
    line = scene.line
    shown = line.show(surface)
    scene.surface = Surface(shown, colours_for(shown, clip=100), name, line.z_unit)
    if not line.is_slice:
        scene.overlays += outlined(line.x, shown[line.traces], name, HIGHLIGHT, 2)


def _show_clicks(scene: Scene, edits: list[list[Any]]) -> None:
    line = scene.line
    if line.is_slice:
        return
    fixed, along = (1, 2) if line.direction == "inline" else (2, 1)
    scale = vertical_unit(line.survey)[2]
    for tool, symbol in (("seeds", "diamond"), ("picks", "circle"), ("erase", "x")):
        if own := [edit for edit in edits if edit[0] == tool and edit[fixed] == line.position]:
            y = line.show(np.array([edit[3] for edit in own]) / scale)
            scene.overlays.append(
                labels([edit[along] for edit in own], y, [""] * len(own), HIGHLIGHT, symbol=symbol)
            )
