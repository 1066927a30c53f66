"""``lithoscope edit``: the Data tab's corrections. Each is one step of the project's history."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.cli.console import ProjectPath, Settings, parse_settings
from analysis.model.errors import UserError

if TYPE_CHECKING:
    from analysis.store.lookups import Source
    from analysis.store.project import Project
    from analysis.store.records import Dataset
    from analysis.store.well import Well

NO_FAMILY = "none"
WellName = Annotated[str, typer.Argument(metavar="WELL")]
CurveName = Annotated[
    str, typer.Argument(metavar="CURVE", help="Its own name, or NAME@data set if that repeats.")
]
Name = Annotated[str, typer.Argument(help="A well, a data set or a saved result.")]
InWell = Annotated[str | None, typer.Option("--well", help="Only this well's data set.")]
OfKind = Annotated[str | None, typer.Option("--kind", help="Only a data set of this kind.")]


def _open(path: Path) -> "Project":
    from analysis.store.project import Project

    return Project(path)


def _source(well: "Well", curve: str) -> "Source":
    sources = [(d, column) for d in well.datasets() for column in d.columns]
    found = [
        (d, c)
        for d, c in sources
        if curve.lower() in (c.name.lower(), f"{c.name}@{d.name}".lower())
    ]
    found = [(d, c) for d, c in found if not d.computed] or found
    if len(found) > 1:
        names = ", ".join(f"{c.name}@{d.name}" for d, c in found)
        raise UserError(f"{well.name} has several curves called {curve}. Name one of: {names}.")
    if not found:
        names = ", ".join(dict.fromkeys(c.name for _, c in sources)) or "no curves"
        raise UserError(f"{well.name} has no curve called {curve}. It has: {names}.")
    return found[0]


def _datasets(project: "Project", name: str, well: str | None, kind: str | None) -> "list[Dataset]":
    pool = project.well(well).datasets() if well else project.datasets()
    pool = [dataset for dataset in pool if kind in (None, dataset.kind)]
    found = [dataset for dataset in pool if dataset.name.lower() == name.lower()]
    if not found:
        names = ", ".join(list(dict.fromkeys(dataset.name for dataset in pool))[:20])
        raise UserError(
            f"There is no well or data set called {name}. Data sets: {names or 'none'}."
        )
    if len(kinds := dict.fromkeys(dataset.kind for dataset in found)) > 1:
        raise UserError(f"{name} names {' and '.join(kinds)}. Choose one with --kind.")
    return found


def _described(project: "Project", datasets: "list[Dataset]") -> str:
    wells = [project.catalogue.wells[d.well_id].name for d in datasets if d.well_id]
    where = f" of {wells[0] if len(wells) == 1 else f'{len(wells)} wells'}" if wells else ""
    return f"{datasets[0].kind} {datasets[0].name}{where}"


def _metres(key: str, text: str) -> float | None:
    if text and not re.fullmatch(r"[+-]?\d{1,12}(\.\d*)?", text):
        raise UserError(f"{key} cannot be {text}. Give a number of metres, such as 25.5.")
    return float(text) if text else None


def curve(
    project: ProjectPath,
    well: WellName,
    name: CurveName,
    family: Annotated[str | None, typer.Option(help=f"What it is, or {NO_FAMILY}.")] = None,
    unit: Annotated[str | None, typer.Option(help="The unit of the file's numbers.")] = None,
) -> None:
    """Correct an imported curve's family or unit. The file's numbers are converted afresh."""
    from analysis.store import editing

    if family is None and unit is None:
        raise UserError("Say what to correct, with --family or --unit.")
    opened = _open(project)
    dataset, column = _source(opened.well(well), name)
    wanted = family.upper() if family else column.family
    wanted = None if wanted == NO_FAMILY.upper() else wanted
    if unit and wanted is None:
        raise UserError(f"{column.name} needs a family to have a unit. Give one with --family.")
    editing.correct_curve(opened, dataset.id, column.name, wanted, unit)
    _, now = _source(opened.well(well), f"{column.name}@{dataset.name}")
    print(f"{now.name} is {wanted}, read as {now.read_as}." if wanted else f"{name} has no family.")


def choose(
    project: ProjectPath,
    well: WellName,
    family: str,
    name: Annotated[str | None, typer.Argument(metavar="[CURVE]", help="Default: undo.")] = None,
) -> None:
    """Choose the curve that a well uses for a family."""
    from analysis.model.families import FAMILIES
    from analysis.store import editing

    opened, family = _open(project), family.upper()
    chosen, selector = opened.well(well), None
    if family not in FAMILIES:
        raise UserError(f"{family} is not a curve family. Use one of: {', '.join(FAMILIES)}.")
    if name:
        dataset, column = _source(chosen, name)
        if column.family != family:
            raise UserError(f"{column.name} is not {family}. Set its family with `edit curve`.")
        selector = f"{column.name}@{dataset.name}"
    editing.choose_curve(opened, chosen.id, family, selector)
    print(f"{chosen.name} uses {selector or 'the usual curve'} for {family}.")


def header(project: ProjectPath, well: WellName, settings: Settings = None) -> None:
    """Set a well's uwi, x_m, y_m, kb_m or ground_m. An empty value clears one."""
    from analysis.store import editing

    keys, given = ("uwi", *editing.POSITION), parse_settings(settings)
    if not given or given.keys() - keys:
        raise UserError(f"Use --set KEY=VALUE, where KEY is one of: {', '.join(keys)}.")
    numbers = {key: _metres(key, text) for key, text in given.items() if key != "uwi"}
    opened = _open(project)
    chosen = opened.well(well)
    editing.edit_well(opened, chosen.id, **{**given, **numbers})
    print(f"Set {', '.join(given)} of {chosen.name}.")


def rename(
    project: ProjectPath, name: Name, new_name: str, well: InWell = None, kind: OfKind = None
) -> None:
    """Rename a well or a data set. A well still answers to its old name."""
    from analysis.store import editing

    opened = _open(project)
    if not (well or kind) and (whole := opened.find_well(name)):
        editing.edit_well(opened, whole.id, name=new_name.strip())
        print(f"Renamed the well {whole.name} to {new_name}.")
        return
    datasets = _datasets(opened, name, well, kind)
    editing.rename_datasets(opened, [dataset.id for dataset in datasets], new_name)
    print(f"Renamed {_described(opened, datasets)} to {new_name}.")


def merge(project: ProjectPath, well: WellName, into: str) -> None:
    """Move everything of one well into another."""
    from analysis.store import editing

    opened = _open(project)
    gone, kept = opened.well(well), opened.well(into)
    editing.merge_wells(opened, gone.id, kept.id)
    print(f"Merged {gone.name} into {kept.name}.")


def remove(project: ProjectPath, name: Name, well: InWell = None, kind: OfKind = None) -> None:
    """Remove a well with all its data, or a data set. The history can bring it back."""
    from analysis.store import editing

    opened = _open(project)
    if not (well or kind) and (whole := opened.find_well(name)):
        editing.remove_well(opened, whole.id)
        print(f"Removed the well {whole.name} and all its data.")
        return
    datasets = _datasets(opened, name, well, kind)
    editing.remove_datasets(opened, [dataset.id for dataset in datasets])
    print(f"Removed {_described(opened, datasets)}.")


def register(commands: typer.Typer) -> None:
    edit = typer.Typer(help="Correct, rename or remove what was imported.", no_args_is_help=True)
    for command in (curve, choose, header, rename, merge, remove):
        edit.command()(command)
    commands.add_typer(edit, name="edit")
