"""The inversion of one line, computed as it is shown, with the gather at any of its traces."""

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.rockphysics.simultaneous import strips
from analysis.workflows.invert_prestack.inverter import PROPERTIES, properties, within
from analysis.workflows.invert_prestack.scoring import TITLES
from components.controls.line_picker import line_along, position_key
from components.controls.section_plot import section_plot, zoom
from components.controls.survey_overlays import chosen_well
from components.controls.survey_preview import Preview
from components.figures.base import line as curve
from components.figures.colour_scales import colours_for
from components.figures.raster import extent
from components.figures.survey_line import Direction, SurveyLine
from components.figures.theme import ACCENT, INK, MUTED
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.inversion.prestack import gathers
from components.tabs.inversion.prestack.scene import UNITS, Scene

HELP = (
    "Simultaneous inversion solves for ln Zp and the departures of ln Zs and ln density from their "
    "background trends, starting from the wells' low frequencies.\nThe line is inverted with its "
    "neighbours, so it is what the volume will hold. Logs are inserted in the same colours; these "
    "wells went into the model, so judge it under Blind wells.\nClick a trace to see its gather."
)


@action
def pick_trace(view: View, event: Event) -> None:
    view.set(event["key"], round(event["x"]))


def draw(page: Page, scene: Scene) -> None:
    view, data, inverter = page.view, scene.data, scene.inversion.inverter
    preview = Preview.pick(page, data.dataset)
    line, well = preview.line, chosen_well(view, preview.wells)
    shown = Controls(view)
    name = shown.segmented("property", "", TITLES | {"density": "ρ"})
    kinds = {"result": "Result", "start": "Starting model"}
    kinds |= {f"residual-{n}": f"Residual, {each.label}" for n, each in enumerate(data.ranges)}
    kind = shown.select("prestack-layer", "Show", kinds)
    page.settings.children[:0] = shown.children

    place = (slice(line.number, line.number + 1), slice(0, len(line.x)))
    rows, columns = place if line.direction == "inline" else place[::-1]
    model, live = inverter.model(data, rows, columns)
    z, index = scene.inversion.times_s, PROPERTIES.index(name)
    if kind.startswith("residual"):
        number = int(kind.partition("-")[2])
        parts = [
            inverter.residual(data, model[strip], *within((rows, columns), strip))[..., number, :]
            for strip in strips(*live.shape)
        ]
        values = np.concatenate([part.reshape(-1, z.size) for part in parts])
        stacks = np.array([each.control.stacks[number] for each in scene.inversion.wells])
        colours, title, unit = colours_for(stacks, "amplitude"), kinds[kind], ""
        overlays = preview.overlays()
    else:
        logs = [each.estimates["log"][index] for each in scene.inversion.wells]
        shown_model = model if kind == "result" else inverter.start(rows, columns)
        values = properties(shown_model)[..., index, :].reshape(-1, z.size)
        colours, unit = colours_for(np.array(logs), name, clip=99.8), UNITS[name]
        title = TITLES[name] if kind == "result" else f"Starting {TITLES[name]}"
        table = scene.result.tables["comparison"]
        overlays = preview.overlays(table[table["property"] == name], "log", colours)
    layer = line.layer(
        np.where(live.reshape(-1, 1), values, np.nan), colours, label=title, unit=unit, z=z
    )

    across: Direction = "crossline" if line.direction == "inline" else "inline"
    at = line_along(view, data.survey, across, well.trace if well else None).number
    overlays.append(curve([line.x[at]] * 2, 1e3 * z[[0, -1]], "", INK, 1, "dot", hoverinfo="skip"))
    section_plot(
        page, "section", f"{title} · {line.title}", line, [layer], overlays, share=0.6,
        help=HELP, caption=scene.result.summary["verdict"],
        on_click=pick_trace.using(key=position_key(across)),
    )  # fmt: skip
    _gather(page, scene, line, at, model.reshape(-1, 3, z.size)[at])
    page.layout("section gather", columns="2fr 1fr")


def _gather(page: Page, scene: Scene, line: SurveyLine, at: int, model: FloatArray) -> None:
    data, inverter, times = scene.data, scene.inversion.inverter, scene.times_ms
    row, column = (int(side[at]) for side in line.traces)
    trace = slice(row, row + 1), slice(column, column + 1)
    stacks = inverter.stacks(data, *trace)[0, 0]
    residual = inverter.residual(data, model[None, None], *trace)[0, 0]
    panels = {
        "Seismic": (stacks, INK),
        "Model": (stacks - residual, ACCENT),
        "Residual": (residual, MUTED),
    }
    angles = np.array([each.centre_deg for each in data.ranges])
    span = gathers.time_span(page.view, extent(times))
    page.plot(
        "gather",
        f"Angle stacks · {line.x_title} {line.x[at]:.0f}",
        gathers.gather_panels(panels, angles, times, span),
        caption=f"Residual RMS {np.std(residual) / (np.std(stacks) or 1):.0%} of the seismic",
        data=lambda: gathers.gather_table(panels, angles, times),
        on_zoom=zoom.using(keys={"y": gathers.TIME_ZOOM}),
    )
