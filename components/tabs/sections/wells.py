"""Wells on the section and the base map, with their tops and an inserted log."""

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.seismic.timedepth import TimeDepth
from analysis.workflows.common.time_logs import impedance_log, log_in_time
from components.controls import survey_overlays
from components.controls.survey_overlays import SurveyWell
from components.figures.colour_scales import Colours, colours_for
from components.page.page import Page
from components.tabs.sections.scene import Scene

_OFFERED_FROM = 20


def add(page: Page, scene: Scene) -> None:
    wells = survey_overlays.wells_on(page.view.project, scene.dataset)
    if not wells:
        return
    controls = page.settings.section(
        "Wells", help="A well with no coordinates is placed in the Tie tab."
    )
    row = controls.row()
    if not row.switch("wells", "Wells", True):
        return
    tops = row.switch("tops", "Tops", True)
    own = scene.volume.quantity
    offered = _logs_of(wells)
    selector = controls.select(
        f"log-{own}", "Inserted log", {"": "None", **offered}, own if own in offered else ""
    )
    near = controls.number("near", "Project from", survey_overlays.NEAR_TRACES, "traces")

    def log(well: SurveyWell, relation: TimeDepth) -> tuple[FloatArray, Colours] | None:
        try:
            curve = impedance_log(well.well, []) if selector == "AI" else well.well.curve(selector)
        except UserError:
            return None
        values = log_in_time(curve, relation, well.survey.z, anti_alias=False)
        if selector == own:
            return values, scene.layers[-1].colours
        family = FAMILIES.get(curve.family or "")
        limits = (
            (min(family.scale), max(family.scale)) if family and not family.logarithmic else None
        )
        return values, colours_for(values, selector, palette="Viridis", limits=limits)

    scene.wells = survey_overlays.map_wells(page.view, wells)
    scene.overlays += survey_overlays.well_traces(
        scene.line, wells, tops=tops, log=log if selector else None, near=near or 0
    )


def _logs_of(wells: list[SurveyWell]) -> dict[str, str]:
    names = {
        f"{column.name}@{dataset.name}" if dataset.computed else column.family or ""
        for each in wells[:_OFFERED_FROM]
        for dataset in each.well.datasets()
        for column in dataset.columns
        if column.valid
    }
    names |= {"AI"} if names & {"DT", "VP"} else set()
    return {name: name for name in sorted(names - {""})}
