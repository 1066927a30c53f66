"""``lithoscope inspect``, ``import`` and ``export``."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from analysis.cli.console import (
    AsJson,
    ProjectPath,
    Settings,
    parse_settings,
    print_json,
    progress_bar,
    warn,
)
from analysis.model.errors import UserError

KindOption = Annotated[
    str | None,
    typer.Option(
        "--kind",
        help="Overrides detection: logs, samples, tops, labels, checkshots, path, wells, "
        "seismic, gathers, vsp, horizon or map.",
    ),
]
WellOption = Annotated[
    str | None, typer.Option("--well", help="The well that the data belongs to.")
]


def inspect(
    file: Path,
    as_json: AsJson = False,
    kind: KindOption = None,
    well: WellOption = None,
    settings: Settings = None,
) -> None:
    """Show what the importer makes of a file. Nothing is stored."""
    from analysis.exchange.describing import inspect_file
    from analysis.workflows.engine.saving import plain

    facts = plain(inspect_file(file, kind=kind, well=well, settings=parse_settings(settings)))
    warn(facts["warnings"])
    if as_json:
        print_json(facts)
    else:
        print("\n\n".join(_as_text(part) for part in (facts, *facts.get("also", ()))))


def _as_text(facts: dict[str, Any]) -> str:
    hidden = {"warnings", "also", "curves", "heads", *(["wells"] if facts.get("well") else [])}
    lines = [
        f"{k:16} {_shown(v)}" for k, v in facts.items() if k not in hidden and v not in (None, "")
    ]
    for listing in filter(None, (facts.get("curves"), facts.get("heads"))):
        keys = [key for key in listing[0] if key != "classes"]
        rows = [keys, *([_shown(entry[key]) for key in keys] for entry in listing)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += ["", *("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)]
    return "\n".join(lines)


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key} {' to '.join(map(_shown, ends))}" for key, ends in value.items())
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return "" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)


def import_(
    project: ProjectPath,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Files or folders.")],
    kind: KindOption = None,
    well: WellOption = None,
    name: Annotated[str | None, typer.Option("--name", help="A name for the data set.")] = None,
    settings: Settings = None,
) -> None:
    """Import files, making the project if need be. A bad file does not stop the others."""
    from analysis.exchange.importing import import_each

    with progress_bar() as progress:
        outcomes = import_each(
            project,
            files,
            kind=kind,
            well=well,
            name=name,
            settings=parse_settings(settings),
            progress=progress,
        )
    for outcome in outcomes:
        if not outcome.error:
            print(f"{outcome.path.name}: {outcome.summary}")
            warn(f"{outcome.path.name}: {warning}" for warning in outcome.warnings)
    if errors := [outcome.error for outcome in outcomes if outcome.error]:
        print(*(f"Error: {error}" for error in errors), sep="\n", file=sys.stderr)
        raise typer.Exit(2)


def export(
    project: ProjectPath,
    name: Annotated[str, typer.Argument(help="A well, a data set, or a kind such as tops.")],
    file: Annotated[Path, typer.Argument(help="Ends in .las, .csv, .xlsx, .sgy, .dat or .xyz.")],
    well: Annotated[str | None, typer.Option("--well", help="Only this well's part.")] = None,
    settings: Settings = None,
) -> None:
    """Write a well or a data set to a file. --set depth_unit=ft gives depths in feet."""
    from analysis.exchange import exporting
    from analysis.exchange.importing import about
    from analysis.store.project import Project

    answers = parse_settings(settings)
    unit = answers.pop("depth_unit", "m")
    if answers:
        raise UserError(f"{min(answers)} is not an export setting. The only one is depth_unit.")
    opened = Project(project)
    datasets = exporting.find(opened, name, well)
    with about(file), progress_bar() as progress:
        warnings = exporting.export(opened, datasets, file, unit, progress)
    warn(warnings)
    print(f"Wrote {file}")


def import_settings() -> None:
    """List what --set can tell `import` and `inspect`."""
    from analysis.exchange.formats import SETTINGS

    for key, meaning in sorted(SETTINGS.items()):
        print(f"{key:20} {meaning}")


def register(commands: typer.Typer) -> None:
    commands.command()(inspect)
    commands.command("import")(import_)
    commands.command()(export)
    commands.command("import-settings")(import_settings)
