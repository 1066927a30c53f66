"""``lithoscope demo``."""

from pathlib import Path
from typing import Annotated

import typer

from analysis import demo
from analysis.cli.console import ProjectPath, progress_bar


def make_demo(
    project: ProjectPath,
    seed: Annotated[
        int, typer.Option(metavar="N", help="Another seed makes another field.")
    ] = demo.DEFAULT_SEED,
    files: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Keep the LAS, CSV and SEG-Y files in this folder."),
    ] = None,
    wells_only: Annotated[
        bool, typer.Option("--wells-only", help="Leave out the seismic, horizons and VSPs.")
    ] = False,
) -> None:
    """Write the synthetic demo field into a new or empty folder."""
    with progress_bar() as progress:
        demo.build(project, seed, progress, seismic=not wells_only, files=files)
    print(f"The synthetic demo field (seed {seed}) is in {project}.")


def register(commands: typer.Typer) -> None:
    commands.command("demo")(make_demo)
