"""Putting the commands together, and turning bad input into exit code 2."""

import importlib
import pkgutil
import sys
from collections.abc import Sequence

import typer

from analysis import cli
from analysis.model.errors import UserError


def build() -> typer.Typer:
    """Command modules import heavy libraries inside their commands, so that this stays quick."""
    commands = typer.Typer(
        name="lithoscope",
        help="Well and seismic interpretation.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for found in pkgutil.iter_modules(cli.__path__):
        module = importlib.import_module(f"{cli.__name__}.{found.name}")
        if hasattr(module, "register"):
            module.register(commands)
    return commands


def execute(commands: typer.Typer, arguments: Sequence[str]) -> None:
    """Run one command. Always ends by raising SystemExit."""
    try:
        commands(list(arguments), prog_name="lithoscope")
    except UserError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(2) from None
