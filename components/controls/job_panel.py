"""Run, Save and the "from cache" mark for a workflow."""

import math
from collections.abc import Mapping
from typing import Any

from dash import html

from analysis.review.saved import COMPUTED
from analysis.store.history import as_of
from analysis.store.project import Project
from analysis.workflows.engine import saving
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Progress, Result
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page
from components.page.tasks import Arguments, task
from components.page.view import View
from components.page.widgets import Widget

# Volumes with more samples than this are copied into the project by a job.
SAVED_AT_ONCE = 25_000_000


@task
def compute(project: Project, arguments: Arguments, progress: Progress) -> dict[str, Any] | None:
    """Leaves the result in the cache, where the page finds it."""
    if "revision" in arguments:
        project = as_of(project, arguments["revision"])
    result = Request(project, arguments["workflow"], arguments["values"]).run(progress)
    return {"message": _save(project, result, arguments["name"])} if arguments.get("save") else None


def _save(project: Project, result: Result, name: str | None) -> str:
    saved = saving.save(project, result, name)
    curves = dict.fromkeys(f"{c.name}@{d.name}" for d in saved for c in d.columns)
    others = dict.fromkeys(d.name for d in saved if not d.columns)
    return f"Saved {', '.join([*curves, *others]) or 'the result'}."


def _samples(result: Result) -> int:
    return sum(math.prod(volume.data.shape) for volume in result.volumes.values())


@action
def save_result(view: View, event: Event) -> None:
    """Save a workflow's result, computing it in the background first if need be."""
    view.project.require_writable()
    request = Request(view.project, event["workflow"], event["values"])
    result = request.cached() if request.workflow.long else request.run()
    if result is None or _samples(result) > SAVED_AT_ONCE:
        arguments = {"workflow": event["workflow"], "values": request.values, "save": True}
        compute.start(view, request.workflow.summary, name=event.get("name"), **arguments)
    else:
        view.notify(_save(view.project, result, event.get("name")))


def save_button(
    controls: Controls,
    label: str,
    workflow: str,
    values: Mapping[str, Any],
    name: str | None = None,
) -> None:
    save = save_result.using(workflow=workflow, values=dict(values), name=name)
    controls.button(label, save, disabled=controls.view.project.read_only)


def job_panel(
    page: Page,
    controls: Controls,
    workflow: str,
    values: Mapping[str, Any],
    *,
    label: str = "Run",
    auto: bool = False,
    save: str = "",
    name: str | None = None,
) -> Result | None:
    """A long workflow's result if the cache has it; otherwise None, and a button to compute it.

    With ``auto`` the job starts by itself. ``save`` labels a button that saves under ``name``.
    """
    request = Request(page.view.project, workflow, values)
    if not request.workflow.long:
        raise ValueError(f"{workflow} is not long: a job's result would not reach the page.")
    result = request.cached()
    page.runs.append((request, result))
    arguments: Arguments = {"workflow": workflow, "values": request.values}
    if page.view.project.past_revision is not None:
        arguments["revision"] = page.view.project.past_revision
    job = compute.job(request.workflow.summary, arguments, key=request.key)
    row = controls.row()
    if result is None:
        row.add(Widget("RunButton", label=label, job=job))
        # What a saved view showed is computed again, should the cache have lost it.
        if auto or workflow in page.view.data(f"/{COMPUTED}", []):
            page.wanted.append(job)
            page.needed.add(request.key)
        return None
    page.warn(result.warnings)
    row.add(html.Span(Widget("CacheMark", job=job), className="cache-mark"))
    if save:
        save_button(row, save, workflow, request.values, name)
    return result
