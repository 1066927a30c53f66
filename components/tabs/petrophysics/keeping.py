"""Saving a workflow's parameters for a well or zone, and carrying them to other wells."""

from collections.abc import Mapping
from typing import Any

from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.selection import each_well
from analysis.workflows.common.zoning import copy_settings, keep_settings
from analysis.workflows.engine import saving
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Progress
from analysis.workflows.petrophysics.parameters import KEPT
from components.controls.job_panel import save_button
from components.page.actions import Event, action
from components.page.controls import form_key
from components.page.page import Page
from components.page.tasks import Arguments, task
from components.page.view import View

# What each workflow keeps, under a topic of its own name.
KEPT_BY = {"petrophysics": KEPT, "minerals": ("minerals",)}


def set_parameter(view: View, workflow: str, name: str, value: Any) -> None:
    """Change one value on screen, for this well and zone. None goes back to the saved one."""
    view.set(form_key(workflow, name), None)
    view.set(form_key(workflow, name, per_well=True), value)


def _forget(view: View, workflow: str) -> None:
    for name in KEPT_BY[workflow]:
        set_parameter(view, workflow, name, None)


def _unsaved(workflow: str, values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: values[name] for name in KEPT_BY[workflow] if values.get(name) not in (None, [])}


def _keep(view: View, workflow: str, values: Mapping[str, Any]) -> None:
    request = Request(view.project, workflow, values)
    request.run()  # Values that cannot be run are not kept.
    keep_settings(view.well, workflow, view.zone, _unsaved(workflow, request.values))
    _forget(view, workflow)


@action
def save_parameters(view: View, event: Event) -> None:
    _keep(view, event["workflow"], event["values"])
    view.notify(f"Saved for {view.well.name}, {view.zone or 'all depths'}.")


@action
def reset_parameters(view: View, event: Event) -> None:
    _forget(view, event["workflow"])
    if event["saved"]:
        view.well.save_setting(event["workflow"], None, view.zone)


@task
def run_everywhere(project: Project, arguments: Arguments, progress: Progress) -> dict[str, Any]:
    workflow, source = arguments["workflow"], project.well(arguments["source"])
    others = [project.well(name) for name in arguments["wells"]]
    copy_settings(source, others, workflow)
    wells = [source, *others]

    def run_one(well: Well) -> None:
        progress(wells.index(well) / len(wells), f"Running {well.name}")
        values = {**arguments["values"], "well": well.name}
        saving.save(project, Request(project, workflow, values).run())

    problems: list[str] = []
    done = len(each_well(wells, run_one, problems))
    return {"message": " ".join([f"Saved curves in {done} of {len(wells)} wells.", *problems[:3]])}


@action
def copy_and_run(view: View, event: Event) -> None:
    view.project.require_writable()
    workflow, values = event["workflow"], event["values"]
    if _unsaved(workflow, values):
        _keep(view, workflow, values)
    shared = {k: v for k, v in values.items() if k not in (*KEPT_BY[workflow], "zone")}
    arguments = {"workflow": workflow, "source": view.well.name, "wells": event["wells"]}
    run_everywhere.start(view, "Running the wells", None, values=shared, **arguments)


def keeping_controls(page: Page, workflow: str, values: Mapping[str, Any]) -> None:
    """Save and Reset in the toolbar; copying to other wells under the settings."""
    view, well = page.view, page.view.well
    kept, unsaved = well.settings(workflow), _unsaved(workflow, values)
    saved, locked = (view.zone or "") in kept, view.project.read_only
    given = {"workflow": workflow, "values": dict(values)}
    page.toolbar.button(
        "Save for zone" if view.zone else "Save for well",
        save_parameters.using(**given),
        kind="primary",
        disabled=locked or not unsaved,
        hint="Keep the values that you have set.",
    )
    removing = saved and not unsaved
    page.toolbar.button(
        "Remove saved" if removing else "Reset",
        reset_parameters.using(workflow=workflow, saved=removing),
        confirm="Remove the saved values?" if removing else "",
        disabled=locked if removing else not unsaved,
    )
    # The curves saved are always the whole well's, so a zone's values must be kept first.
    if not (view.zone and unsaved):
        save_button(page.toolbar, "Save curves", workflow, {**values, "zone": None})
    if unsaved and not view.zone and (own := [zone for zone in kept if zone]):
        page.warn(
            f"These values apply to every zone for now. Once saved, those of {', '.join(own)} win."
        )
    others = [w.name for w in view.project.wells() if w.id != well.id and not view.lacks(w)]
    if others:
        section = page.settings.section("Other wells")
        chosen = section.multi("copy-to", "Copy to", others, placeholder="All wells") or others
        section.button(
            "Copy and run",
            copy_and_run.using(wells=chosen, **given),
            confirm=f"Copy the values set for {well.name} and its zones to {len(chosen)} wells, "
            "and save curves in all of them?",
            disabled=locked,
        )
        section.note("Values that you have not set are proposed from each well's own logs.")
