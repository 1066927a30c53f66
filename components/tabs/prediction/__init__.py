"""The Prediction tab: any log property from seismic attributes."""

from typing import Any

from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows.common.placement import same_lines
from analysis.workflows.engine.workflow import Result
from components.controls.job_panel import job_panel, save_button
from components.controls.line_picker import pick_seismic
from components.controls.survey_overlays import wells_on
from components.controls.survey_preview import Preview, stacks, well_options
from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.tabs.prediction import attributes, sections, validation

WORKFLOW = "predict-volume"
MODES = {"section": "Section", "attributes": "Attributes", "validation": "Blind wells"}
_USUAL_TARGETS = ("TOC", "PHIT", "PHIE", "NPHI", "GR")
_MODELS = {
    "auto": "Best by validation",
    "linear": "Linear",
    "pnn": "Probabilistic (PNN)",
    "rbf": "Radial basis (RBF)",
    "mlp": "Multilayer (MLP)",
}


def draw(view: View, page: Page) -> None:
    mode = page.toolbar.segmented("mode", "", MODES)
    dataset = pick_seismic(page.toolbar, stacks(view.project))
    preview = Preview.pick(page, dataset) if mode == "section" else None
    result = _settings(page, dataset)
    if result is None:
        page.message(
            "Train ranks the attributes, fits four models, and scores each with every well "
            "hidden in turn."
        )
    elif preview:
        sections.draw(page, preview, result)
    else:
        (attributes if mode == "attributes" else validation).draw(page, result)


def _settings(page: Page, dataset: Dataset) -> Result | None:
    project, controls = page.view.project, page.settings
    targets = _targets(project, dataset)
    survey = project.volume(dataset).survey
    volumes = [
        d.name
        for d in project.datasets("seismic")
        if d.name != dataset.name and same_lines(project.volume(d).survey, survey)
    ]
    zones = [zone.name for each in wells_on(project, dataset)[:20] for zone in each.well.zones]
    options = well_options(page, dataset) | {
        "target": targets,
        "external": {**{name: name for name in ["impedance", *volumes]}, "none": "None"},
        "model": _MODELS,
        "zone": list(dict.fromkeys(zones)),
        "passes": {"1": "One", "2": "Two"},
    }
    hints = {
        "wells": "All",
        "horizons": "All",
        "external": "impedance",
        "zone": "All depths",
        "start_ms": "Top",
        "end_ms": "Base",
    }
    hints |= dict.fromkeys(("operator_length", "resolution_hz"), "Automatic")
    usual = {"target": next((name for name in _USUAL_TARGETS if name in targets), targets[0])}
    shared: dict[str, Any] = {"options": options, "placeholders": hints, "defaults": usual}
    values: dict[str, Any] = {"seismic": dataset.name}
    values |= controls.form(WORKFLOW, "target", "zone", "model", "external", "wells", **shared)
    more = controls.section("Attributes and window", folded=True)
    values |= more.form(
        WORKFLOW, "max_attributes", "operator_length", "passes", "resolution_hz", **shared
    )
    values |= more.row().form(WORKFLOW, "start_ms", "end_ms", **shared)
    values |= more.form(WORKFLOW, "horizons", "untied", "mask", **shared)
    result = job_panel(
        page, controls, WORKFLOW, values | {"volume": False}, label="Train", auto=True
    )
    if result:
        name = controls.text(
            "name", "Save as", placeholder=f"{values['target'].partition('@')[0]} prediction"
        )
        name = name or f"{values['target'].partition('@')[0]} prediction"
        save_button(controls, "Run the volume and save", WORKFLOW, values, name)
    return result


def _targets(project: Project, dataset: Dataset) -> list[str]:
    """The numeric curves of the wells on the survey, measured ones first."""
    wells = wells_on(project, dataset)
    if not wells:
        raise UserError(f"No well lies on {dataset.name}. Import one, or place it in the Tie tab.")
    names = {
        f"{column.name}@{data.name}" if data.computed else column.family or column.name
        for each in wells
        for data in each.well.datasets()
        for column in data.columns
        if column.valid and not column.categories
        if not (column.family in FAMILIES and FAMILIES[column.family].discrete)
    }
    if not names:
        raise UserError(
            "The wells on this survey have no curves to predict. Import logs or lab data."
        )
    return sorted(names, key=lambda name: ("@" in name, name))


TAB = Tab("prediction", "Prediction", "Seismic", 4, draw)
