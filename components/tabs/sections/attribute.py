"""Choosing an attribute: previewed where it shows, or computed for the whole volume and kept."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from analysis.io import segy
from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.seismic.attributes import ATTRIBUTES
from analysis.seismic.attributes.traces import NOMINAL_INTERVAL_S
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows import attribute as workflow
from analysis.workflows.attribute import RGB, AttributeParameters
from analysis.workflows.engine.outputs import origin_notes
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Progress
from components.controls.job_panel import job_panel
from components.figures.colour_scales import volume_colours
from components.figures.survey_line import quantity_label
from components.page import downloads
from components.page.actions import Event, action
from components.page.controls import Controls, form_key
from components.page.page import Page
from components.page.tasks import Arguments, task
from components.page.view import View

RGB_LABEL = "Spectral decomposition (RGB)"
RGB_HELP = (
    "Three spectral amplitudes as red, green and blue, each scaled to its own range. Thick beds "
    "tune at low frequencies and show red, thin ones blue; white is strong at all three."
)
# A slice's preview needs whole traces, so beyond this many samples it takes every n-th.
PREVIEW_SAMPLES = 8_000_000

_previews = lru_cache(16)(workflow.attribute_volumes)
_tunings = lru_cache(16)(workflow.tunings)


@dataclass(frozen=True)
class Shown:
    """One volume, or three for a colour blend. ``most_traces`` limits a preview on a slice."""

    label: str
    volumes: list[Volume]
    help: str = ""
    frequencies_hz: list[float] = field(default_factory=list)
    most_traces: int | None = None

    @property
    def is_rgb(self) -> bool:
        return len(self.volumes) == len(workflow.CHANNELS)


def choose(page: Page, dataset: Dataset, volume: Volume) -> Shown:
    # SEG-Y does not say what it holds, and what never swings about zero is not amplitude.
    unknown = volume.quantity == "amplitude" and not volume_colours(volume).signed
    plain = Shown("Value" if unknown else quantity_label(volume.quantity), [volume])
    if volume.classes:
        return plain
    in_time = volume.survey.domain == "time"
    options = {a.name: a.label for a in ATTRIBUTES.values() if in_time or not a.needs_time}
    options |= {"amplitude": plain.label} | ({RGB: RGB_LABEL} if in_time else {})
    controls = page.settings.section("Attribute")
    # Opening a saved envelope must show it, and not the envelope of it.
    key = form_key("attribute", "attribute") if volume.quantity == "amplitude" else "derived"
    name = controls.select(key, "", options, placeholder="Attribute")
    if name == "amplitude":
        return plain
    help = RGB_HELP if name == RGB else ATTRIBUTES[name].help
    values = {"seismic": dataset.name, "attribute": name} | _tuning(controls, volume, name)
    controls.note(help)
    try:
        params = AttributeParameters.parse(values)
        previews = _previews(volume, params)
    except UserError as error:
        page.warn(f"{error} {plain.label} is shown instead.")
        return plain
    hertz = [t.frequency_hz for t in _tunings(volume, params).values()]
    hertz = hertz if params.method.name == "spectral" else []
    saved_as = " ".join([dataset.name.replace(",", " ").replace("@", " "), name])
    saved_as += f" {hertz[0]:g} Hz" if len(hertz) == 1 else ""
    label = "Compute the whole line" if volume.survey.is_2d else "Compute the whole volume"
    result = job_panel(page, controls, "attribute", values, label=label, save="Save", name=saved_as)
    if result is None:
        most = PREVIEW_SAMPLES // volume.survey.samples
        return Shown(options[name], list(previews.values()), help, hertz, most)
    row = controls.row()
    for output in result.volumes:
        file = f"{saved_as} {output}.sgy" if name == RGB else f"{saved_as}.sgy"
        text = f"{output.capitalize()} SEG-Y" if name == RGB else "Export SEG-Y"
        row.button(text, export.using(values=values, output=output, file=file))
    return Shown(options[name], list(result.volumes.values()), help, hertz)


def _tuning(controls: Controls, volume: Volume, name: str) -> dict[str, Any]:
    if name in (RGB, "spectral"):
        found = _tunings(volume, AttributeParameters(attribute=name))
        keys = (
            [f"{channel}_hz" for channel in workflow.CHANNELS] if name == RGB else ["frequency_hz"]
        )
        usual = {key: t.frequency_hz for key, t in zip(keys, found.values(), strict=True)}
        return controls.row().form("attribute", *keys, placeholders=usual)
    window = ATTRIBUTES[name].window_ms
    if window is None:
        return {}
    if volume.survey.domain == "time":
        return controls.form("attribute", "window_ms", placeholders={"window_ms": window})
    usual_m = window / 1000 / NOMINAL_INTERVAL_S * volume.survey.interval
    return {"window_ms": controls.number("window-m", "Window", unit="m", placeholder=usual_m)}


@task
def write_segy(project: Project, arguments: Arguments, progress: Progress) -> dict[str, Any]:
    result = Request(project, "attribute", arguments["values"]).run(progress)
    segy.write(
        result.volumes[arguments["output"]],
        arguments["path"],
        origin_notes(result),
        lambda fraction: progress(fraction, "Writing SEG-Y"),
    )
    return {"file": Path(arguments["path"]).name}


@action
def export(view: View, event: Event) -> None:
    write_segy.start(
        view,
        "Export",
        then=downloads.hand_over.using(name=event["file"]),
        values=event["values"],
        output=event["output"],
        path=str(downloads.reserve()),
    )
