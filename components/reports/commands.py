"""The commands that write reports. They draw figures, so they are not in ``analysis.cli``."""

from pathlib import Path
from typing import Annotated

import typer

from analysis.cli.console import ProjectPath, Scheduler, Settings, parse_settings, progress_bar
from analysis.model.errors import UserError


def review(
    project: ProjectPath, file: Annotated[Path, typer.Argument(help="The HTML file to write.")]
) -> None:
    """Write the saved views and their comments as one HTML file."""
    from analysis.store.project import Project
    from components.reports.review import write_review

    with progress_bar() as progress:
        write_review(Project(project), file, progress)
    print(f"Wrote {file}")


def study(
    study: Annotated[
        str, typer.Argument(help="A built-in or stored study's name, or a TOML file.")
    ],
    project: ProjectPath,
    out: Annotated[Path, typer.Option(help="A folder for report.html and each step's outputs.")],
    settings: Settings = None,
    scheduler: Scheduler = None,
) -> None:
    """Run a study and write its report. --set gives its variables."""
    from analysis.store import cluster
    from analysis.store.project import Project
    from analysis.studies import library, running
    from components.reports.study import write_study

    opened = Project(project)
    found = (
        library.read_file(Path(study)) if study.endswith(".toml") else library.find(opened, study)
    )
    found = found.given(parse_settings(settings))
    with cluster.using(scheduler, opened.blobs), progress_bar() as progress:
        outcomes = running.run_study(opened, found, lambda done, step: progress(0.7 * done, step))
        running.write_outputs(outcomes, out)
        write_study(
            opened,
            found,
            outcomes,
            out / "report.html",
            lambda done, step: progress(0.7 + 0.3 * done, step),
        )
    for outcome in outcomes:
        print(f"{outcome.status:8} {outcome.step.id:16} {outcome.reason}".rstrip())
    print(f"Wrote {out / 'report.html'}")
    if not any(outcome.results for outcome in outcomes):
        raise UserError("Every step was skipped, for the reasons above. Import the data they need.")


def record_study(
    project: ProjectPath, file: Annotated[Path, typer.Argument(help="The TOML file to write.")]
) -> None:
    """Write the results saved in a project as a study that makes them again."""
    from analysis.store.project import Project
    from analysis.studies.recording import record

    text = record(Project(project))
    try:
        file.write_text(text, "utf-8")
    except OSError as error:
        raise UserError(f"{file} could not be written: {error.strerror}.") from error
    print(f"Wrote {file}")


def register(commands: typer.Typer) -> None:
    commands.command()(study)
    commands.command()(record_study)
    commands.command()(review)
