"""The commands that write reports. They draw figures, so they are not in ``analysis.cli``."""

from pathlib import Path
from typing import Annotated

import typer

from analysis.cli.console import ProjectPath, progress_bar


def review(
    project: ProjectPath, file: Annotated[Path, typer.Argument(help="The HTML file to write.")]
) -> None:
    """Write the saved views and their comments as one HTML file."""
    from analysis.store.project import Project
    from components.reports.review import write_review

    with progress_bar() as progress:
        write_review(Project(project), file, progress)
    print(f"Wrote {file}")


def register(commands: typer.Typer) -> None:
    commands.command()(review)
