"""The review as a report: every saved view as it was saved, with its comments."""

from pathlib import Path

from analysis.model.errors import UserError
from analysis.review import comments, saved
from analysis.store.history import as_of
from analysis.store.project import Project
from analysis.workflows.engine.workflow import Progress, no_progress
from components.reports.document import Chapter, completed, write_report
from components.review.threads import when


def write_review(project: Project, path: Path, progress: Progress = no_progress) -> None:
    views, threads = saved.saved_views(project), comments.threads(project)
    if not views:
        raise UserError("There are no saved views to export. Save one from any tab first.")
    chapters, left = [], list(threads)
    for number, view in enumerate(views):
        progress(number / len(views), f"Drawing {view.name}")
        outdated = view.outdated(project)
        page = completed(as_of(project, view.revision) if outdated else project, view.state)
        here = comments.threads_at(project, view.state, page.view.find_well(), view.id)
        own = [t for t in here if t in left and t.pin.saved_view in (view.id, None)]
        left = [thread for thread in left if thread not in own]
        text = f"{view.note} Saved by {view.author}, {when(view.time)}.".strip()
        notes = [
            "The data has changed since this view was saved. It is shown as it was."
        ] * outdated
        chapters.append(Chapter(view.name, text, [page], notes, own))
    if left:
        chapters.append(Chapter("Other comments", threads=left))
    still_open = sum(thread.first.resolved_by is None for thread in threads)
    summary = (
        f"Saved views: {len(views)}. Comment threads: {len(threads)}, of which {still_open} open."
    )
    write_report(path, project, f"Review of {project.name}", summary, chapters)
