"""Putting a well on the survey by a click or by line numbers."""

from analysis.model.errors import UserError
from analysis.store.records import Dataset
from analysis.workflows.common.placement import save_place, trace_at
from components.controls import survey_overlays
from components.controls.line_picker import current_line, go_to, pick_line
from components.controls.section_plot import map_plot, section_plot
from components.figures.base_map import trace_near
from components.page.actions import Event, action
from components.page.page import Page
from components.page.view import View

HELP = (
    "A well is placed by its coordinates, unless it is given line numbers here. On a 3D survey "
    "they mark the wellhead, and a deviated path is followed from there; on a line, the trace to "
    "use."
)


@action
def put(view: View, event: Event) -> None:
    survey = view.project.volume(view.project.dataset("seismic", event["seismic"])).survey
    if event["by"] == "numbers":
        try:
            inline, crossline = (
                None if event.get(k) in (None, "") else float(event[k])
                for k in ("inline", "crossline")
            )
        except ValueError as error:
            raise UserError("Line numbers must be numbers.") from error
        row, column = trace_at(survey, event["seismic"], (inline, crossline))
    elif event["by"] == "map":
        row, column = trace_near(survey, float(event["x"]), float(event["y"]))
    else:
        row, column = current_line(view, survey, through=event["through"]).trace_at(
            float(event["x"]), 0
        )
    lines = float(survey.inlines[row]), float(survey.crosslines[column])
    save_place(view.well, event["seismic"], lines)
    go_to(view, survey, row, column)
    where = (
        f"inline {lines[0]:g}, crossline {lines[1]:g}" if survey.numbered else f"CDP {lines[1]:g}"
    )
    view.notify(f"Placed {view.well.name} at {where}.")


@action
def forget(view: View, event: Event) -> None:
    save_place(view.well, event["seismic"], (None, None))


def draw(page: Page, dataset: Dataset) -> None:
    view, well = page.view, page.view.well
    volume = view.project.volume(dataset)
    survey = volume.survey
    if survey.live.size == 1:
        raise UserError(
            f"{dataset.name} is a single trace along the well, so there is no place to choose."
        )
    wells = survey_overlays.wells_on(view.project, dataset)
    own = next((each for each in wells if each.well.id == well.id), None)
    through = own.trace if own else None
    line = pick_line(page.toolbar, survey, through=through)
    lines = own.outline.lines if own else None
    saved = dict(zip(("inline", "crossline"), lines or (), strict=False))
    controls = page.settings.section("Place", help=HELP)
    if own is None:
        controls.note(f"{well.name} is not on {dataset.name}. Click its place, or type it.")
    else:
        controls.note(f"Placed by {'line numbers' if lines else 'its coordinates'}.")
    row = controls.row()
    for key, count in zip(("inline", "crossline"), survey.shape[:2], strict=True):
        if count > 1:
            label = key.capitalize() if survey.numbered else "CDP"
            row.field("number", key, label, saved.get(key), scale=1, draft=True)
    placed, locked = put.using(seismic=dataset.name), view.project.read_only
    row = controls.row()
    row.button("Place here", placed.using(by="numbers"), disabled=locked)
    row.button(
        "Forget",
        forget.using(seismic=dataset.name),
        disabled=locked or not lines,
    )
    page.layout("section map", columns="3fr 2fr")
    section_plot(
        page,
        "section",
        f"{dataset.name} · {line.title}",
        line,
        [line.layer(volume)],
        survey_overlays.well_traces(line, wells, tops=True),
        share=0.6,
        help=HELP,
        caption=f"Click a trace to put {well.name} there.",
        on_click=placed.using(by="section", through=through),
    )
    marks = survey_overlays.map_wells(view, wells)
    map_plot(
        page,
        "map",
        "Base map",
        survey,
        line=line,
        wells=marks,
        help=HELP,
        on_click=placed.using(by="map"),
    )
