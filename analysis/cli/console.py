"""What all commands share: ``--set``, progress, warnings and JSON output."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from analysis.model.errors import UserError

ProjectPath = Annotated[Path, typer.Argument(metavar="PROJECT", help="The project's folder.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="May be repeated.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Compute volumes on this Dask cluster: tcp://HOST:PORT."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    pairs = [setting.partition("=") for setting in settings or []]
    for key, equals, _ in pairs:
        if not equals:
            raise UserError(f"--set {key} has no value. Write --set {key}=VALUE.")
    return {key.strip(): value.strip() for key, _, value in pairs}


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def print_json(value: Any) -> None:
    from analysis.workflows.engine.saving import plain

    print(json.dumps(plain(value), indent=2))


@contextmanager
def progress_bar() -> Iterator[Any]:
    """A progress callback: a bar on a terminal, otherwise one line a step."""
    if not sys.stderr.isatty():
        seen: set[str] = set()

        def announce(fraction: float, step: str) -> None:
            if step not in seen:
                seen.add(step)
                print(f"{fraction:4.0%} {step}", file=sys.stderr)

        yield announce
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=1.0)
        yield lambda fraction, step: bar.update(task, completed=fraction, description=escape(step))
