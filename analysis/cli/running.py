"""``lithoscope run`` and ``lithoscope workflows``."""

import sys
import tomllib
from pathlib import Path
from typing import Annotated, Any

import typer

from analysis.cli.console import (
    ProjectPath,
    Scheduler,
    Settings,
    parse_settings,
    print_json,
    progress_bar,
    warn,
)
from analysis.model.errors import UserError


def run(
    workflow: Annotated[str, typer.Argument(help="See `lithoscope workflows`.")],
    project: ProjectPath,
    settings: Settings = None,
    params: Annotated[Path | None, typer.Option(help="A TOML file; --set overrides it.")] = None,
    out: Annotated[Path | None, typer.Option(help="A folder for the outputs.")] = None,
    save: Annotated[bool, typer.Option("--save", help="Keep the outputs in the project.")] = False,
    name: Annotated[str | None, typer.Option(help="The name to save under.")] = None,
    scheduler: Scheduler = None,
) -> None:
    """Run a workflow and print its summary as JSON."""
    from analysis.store import cluster
    from analysis.store.project import Project
    from analysis.workflows.engine import outputs, saving
    from analysis.workflows.engine.runner import Request

    opened = Project(project)
    request = Request(opened, workflow, _read_parameters(params) | parse_settings(settings))
    with cluster.using(scheduler, opened.blobs), progress_bar() as progress:
        result = request.run(progress)
    if result.from_cache:
        print("From the cache.", file=sys.stderr)
    warn(result.warnings)
    if out:
        outputs.write(result, out)
    if save:
        names = dict.fromkeys(dataset.name for dataset in saving.save(opened, result, name))
        print(f"Saved: {', '.join(names) or 'the summary'}.", file=sys.stderr)
    print_json(result.summary)


def _read_parameters(path: Path | None) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig")) if path else {}
    except (OSError, ValueError) as error:
        raise UserError(f"{path} could not be read as UTF-8 TOML: {error}.") from error


def workflows(
    workflow: Annotated[str | None, typer.Argument(help="Show this one's parameters.")] = None,
    markdown: Annotated[bool, typer.Option("--markdown", help="The whole reference.")] = False,
) -> None:
    """List the workflows, or the parameters of one."""
    from analysis.workflows.engine import reference, registry

    if markdown:
        print(reference.as_markdown(), end="")
    elif workflow:
        print(reference.as_text(registry.find(workflow)))
    else:
        for name in registry.names():
            print(f"{name:20} {registry.find(name).summary}")


def register(commands: typer.Typer) -> None:
    commands.command()(run)
    commands.command()(workflows)
