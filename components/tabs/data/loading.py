"""Importing a batch in the background, with the answers that the view holds for each file."""

import re
from pathlib import Path
from typing import Any

from analysis.exchange.importing import Outcome, import_each
from analysis.model.errors import UserError
from analysis.store import editing
from analysis.store.project import Project
from analysis.workflows.engine.workflow import Progress
from components.page.actions import Event, action
from components.page.tasks import Arguments, task
from components.page.view import View
from components.tabs.data.batches import Batch, Report, kept_file, open_batch

# A larger upload is deleted once it is in the project.
KEPT_BYTES = 200_000_000
# Answers that are options of the command and not ``--set`` values.
OPTIONS = ("kind", "well", "name")


def current_batch(view: View) -> Batch:
    return open_batch(view.project, view.text("batch"))


def answer_key(file_id: str, setting: str = "") -> str:
    return f"{file_id}.{setting}"


def answers(view: View, file_id: str) -> dict[str, str]:
    prefix = view.full_key(answer_key(file_id))
    return {k.removeprefix(prefix): v for k, v in view.state.items() if k.startswith(prefix) and v}


def shared_settings(view: View) -> dict[str, str]:
    return {"depth_unit": unit} if (unit := view.text("depth_unit")) else {}


def for_the_page(message: str) -> str:
    """Without the sentences about command-line options, for which the page has controls.

    >>> for_the_page("DEPT has no unit. Answer with --set depth_unit=m.")
    'DEPT has no unit.'
    """
    first, *rest = re.split(r"(?<=[.?]) (?=[A-Z])", message)
    return " ".join([first, *(sentence for sentence in rest if " --" not in sentence)])


@task
def load(project: Project, arguments: Arguments, progress: Progress) -> dict[str, Any]:
    """Files with no answers of their own go together, so that logs can settle the tables."""
    batch, own, shared = Batch(Path(arguments["folder"])), arguments["answers"], arguments["shared"]
    reports = {file_id: r for file_id, r in batch.reports().items() if file_id in own}
    by_path = {batch.path_of(report.name): report for report in reports.values()}
    plain = [batch.path_of(report.name) for file_id, report in reports.items() if not own[file_id]]
    outcomes = import_each(
        project, plain, kind=arguments["kind"], settings=shared, overrule=False, progress=progress
    )
    for file_id, report in reports.items():
        if settings := dict(own[file_id]):
            options = {key: settings.pop(key, None) for key in OPTIONS}
            outcomes += import_each(
                project,
                [batch.path_of(report.name)],
                **options | {"kind": options["kind"] or arguments["kind"]},
                settings=shared | settings,
                overrule="depth_unit" in settings,
                progress=progress,
            )
    for outcome in outcomes:
        _conclude(project, batch, by_path[outcome.path], outcome)
    return {}


def _conclude(project: Project, batch: Batch, earlier: Report, outcome: Outcome) -> None:
    stored = [dataset.id for dataset in outcome.datasets]
    if outcome.error:
        stored = earlier.datasets
    elif wrong := [
        k for k in earlier.datasets if k not in stored and k in project.catalogue.datasets
    ]:
        editing.remove_datasets(project, wrong)  # This reading takes the place of the last.
    if not outcome.error and outcome.path.stat().st_size > KEPT_BYTES:
        outcome.path.unlink()
    told = {key: getattr(outcome, key) for key in ("summary", "warnings", "error", "question")}
    batch.record(Report(name=earlier.name, datasets=stored, **told))


def _start(view: View, file_ids: list[str]) -> None:
    view.project.require_writable()
    batch = current_batch(view)
    reports = batch.reports()
    if not set(file_ids) <= set(reports):
        raise UserError("The server no longer holds these files. Drop them here again.")
    for file_id in file_ids:
        kept_file(batch, reports[file_id])
    view.set("file", None)
    if file_ids:
        load.start(
            view,
            reports[file_ids[0]].name if len(file_ids) == 1 else f"{len(file_ids)} files",
            folder=str(batch.folder),
            answers={file_id: answers(view, file_id) for file_id in file_ids},
            shared=shared_settings(view),
            kind=view.text("kind") or None,
        )


def waiting_files(view: View) -> list[str]:
    return [key for key, report in current_batch(view).reports().items() if report.waiting]


@action
def arrived(view: View, event: Event) -> None:
    """Every file of a drop has been uploaded."""
    for file_id in current_batch(view).reports():
        for setting in answers(view, file_id):
            view.set(answer_key(file_id, setting), None)
    for key, value in {"/tab": "data", "batch": str(event["batch"]), "mode": "import"}.items():
        view.set(key, value)
    waiting = waiting_files(view)
    if view.flag("review"):
        view.set("file", next(iter(waiting), None))
    else:
        _start(view, waiting)


@action
def import_waiting(view: View, event: Event) -> None:
    _start(view, waiting_files(view))


@action
def import_one(view: View, event: Event) -> None:
    """With ``key`` and ``value``, answers the file's question first."""
    if "key" in event:
        view.set(answer_key(event["file"], event["key"]), event["value"] or None)
    _start(view, [event["file"]])
