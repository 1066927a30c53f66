"""A study's report: a chapter a step."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from urllib.parse import urlencode

from analysis.store.project import Project
from analysis.studies.running import Outcome
from analysis.studies.study import Study
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Progress, no_progress
from components.reports import markup
from components.reports.document import Chapter, completed, write_report
from components.reports.findings import finding
from components.reports.step_views import step_states

USUAL_ADDRESS = "http://127.0.0.1:8050/"


def write_study(
    project: Project,
    study: Study,
    outcomes: Sequence[Outcome],
    path: Path,
    progress: Progress = no_progress,
    address: str = USUAL_ADDRESS,
) -> None:
    """Each chapter links to its tab on the dashboard at ``address``."""
    chapters = []
    for number, outcome in enumerate(outcomes):
        step = outcome.step
        title = step.title or step.workflow
        progress(number / len(outcomes), f"Drawing {title}")
        if not outcome.results:
            chapters.append(Chapter(title, step.about, finding=finding(outcome)))
            continue
        states = step_states(outcome)
        first = next(iter(outcome.results))
        one_well = {"well": first} if first else {}
        extra = markup.parameters(Request(project, step.workflow, outcome.values | one_well))
        if states:
            link = escape(f"{address}?{urlencode(states[0])}")
            extra += f'<p class="pairs"><a href="{link}">Open this step in the dashboard</a></p>'
        pages = [completed(project, state) for state in states]
        chapters.append(
            Chapter(title, step.about, pages, outcome.warnings, (), finding(outcome), extra)
        )
    write_report(path, project, study.title, study.about, chapters)
