"""``lithoscope backup`` and ``lithoscope compact``. Both are safe while a server runs."""

from datetime import timedelta
from pathlib import Path
from typing import Annotated

import typer

from analysis.cli.console import ProjectPath, progress_bar


def backup(
    project: ProjectPath,
    target: Annotated[Path, typer.Argument(metavar="FOLDER", help="A new folder.")],
) -> None:
    """Copy a project, with its history and accounts. The copy is itself a project."""
    from analysis.store import files
    from analysis.store.backup import back_up
    from analysis.store.project import Project

    with progress_bar() as progress:
        copy = back_up(Project(project, read_only=True), target, progress)
    size = _megabytes(files.size(copy.path))
    print(f"Backed up revision {copy.catalogue.revision} to {target} ({size}).")


def compact(
    project: ProjectPath,
    keep_days: Annotated[
        float, typer.Option(min=0, max=36500, help="Data removed since can still be restored.")
    ] = 7,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only say what would go.")] = False,
) -> None:
    """Free the disk held by removed or replaced data, and by interrupted writes."""
    from analysis.store import compaction
    from analysis.store.project import Project

    done = compaction.compact(Project(project), timedelta(days=keep_days), dry_run)
    print(
        f"{'Would free' if dry_run else 'Freed'} {_megabytes(done.removed_data)} of removed data "
        f"and {_megabytes(done.unfinished)} left by interrupted writes."
    )
    if done.kept:
        print(
            f"Kept {_megabytes(done.kept)} removed in the last {keep_days:g} days, so that it can "
            "be restored. --keep-days 0 frees that too."
        )


def _megabytes(size: int) -> str:
    return f"{size / 1e6:,.2f} MB"


def register(commands: typer.Typer) -> None:
    commands.command()(backup)
    commands.command()(compact)
