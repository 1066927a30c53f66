"""Running, saving and recording studies."""

from pathlib import Path
from typing import Any

from flask import has_request_context, request

from analysis.review.saved import PERSONAL
from analysis.store.journal import now
from analysis.store.project import Project
from analysis.studies import library, recording
from analysis.studies.running import run_study
from analysis.workflows.engine.workflow import Progress
from components.page import downloads
from components.page.actions import Event, action
from components.page.tasks import Arguments, task
from components.page.view import View
from components.reports.findings import finding
from components.reports.step_views import step_states
from components.reports.study import USUAL_ADDRESS, write_study

RUNS = "study-runs/"
RUNNING_SHARE = 0.7


@task
def run(project: Project, arguments: Arguments, progress: Progress) -> dict[str, Any]:
    name, path = arguments["study"], Path(arguments["path"])
    study = library.find(project, name).given(arguments["variables"])
    outcomes = run_study(project, study, lambda done, step: progress(RUNNING_SHARE * done, step))
    steps = {
        outcome.step.id: {
            "status": outcome.status,
            "finding": finding(outcome),
            "state": next(iter(step_states(outcome)), None) if outcome.results else None,
        }
        for outcome in outcomes
    }
    last = {"steps": steps, "author": project.author, "time": now()}
    project.save_setting(RUNS + name, last, f"Ran the study {name}")

    def drawing(done: float, step: str) -> None:
        progress(RUNNING_SHARE + (1 - RUNNING_SHARE) * done, step)

    write_study(project, study, outcomes, path, drawing, arguments["address"])
    return {"file": path.name, "message": "The study has run. Its report is in your downloads."}


@action
def start(view: View, event: Event) -> None:
    view.project.require_writable()
    study = library.find(view.project, event["study"]).given(event["variables"])
    address = request.base_url.rpartition("/")[0] + "/" if has_request_context() else USUAL_ADDRESS
    arguments = {"study": event["study"], "variables": event["variables"], "address": address}
    then = downloads.hand_over.using(name=f"{event['study']}.html")
    run.start(view, study.title, then, path=str(downloads.reserve()), **arguments)


@action
def open_step(view: View, event: Event) -> None:
    kept = {key: value for key, value in view.state.items() if key in (*PERSONAL, "units")}
    view.state = kept | {str(key): str(value) for key, value in event["state"].items()}


@action
def save(view: View, event: Event) -> None:
    name = str(event.get("save-as") or "").strip()
    library.store(view.project, name, str(event.get("toml") or ""))
    view.set("study", name)
    view.set("mode", "steps")


@action
def record_work(view: View, event: Event) -> None:
    known = library.texts(view.project)
    names = (f"my-work-{number}" for number in range(1, len(known) + 2))
    name = next(name for name in names if name not in known)
    library.store(view.project, name, recording.record(view.project))
    view.set("study", name)


@action
def remove(view: View, event: Event) -> None:
    library.store(view.project, event["study"], None)


@action
def download(view: View, event: Event) -> None:
    library.find(view.project, event["study"])
    path = downloads.reserve()
    path.write_text(library.texts(view.project)[event["study"]], "utf-8")
    downloads.offer(view, path, f"{event['study']}.toml")
