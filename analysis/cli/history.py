"""``lithoscope history``."""

from typing import Annotated

import typer

from analysis.cli.console import ProjectPath


def history(
    project: ProjectPath,
    undo: Annotated[int | None, typer.Option(help="Take back the change of this number.")] = None,
    restore: Annotated[int | None, typer.Option(help="Make that change's state current.")] = None,
    last: Annotated[int, typer.Option(min=1, help="How many changes to list.")] = 30,
) -> None:
    """List who changed what and when; undo a change or restore a version."""
    from analysis.store import history as past
    from analysis.store.project import Project

    opened = Project(project)
    for number, change in ((undo, past.undo), (restore, past.restore)):
        if number is not None:
            change(opened, past.find_edit(opened, number))
    for edit in past.edits(opened)[:last]:
        record = edit.first
        print(f"{record.revision:6} {record.time[:19]}Z  {record.author:16} {record.note}")


def register(commands: typer.Typer) -> None:
    commands.command()(history)
