"""``lithoscope list``."""

from typing import TYPE_CHECKING, Any

import typer

from analysis.cli.console import AsJson, ProjectPath, print_json

if TYPE_CHECKING:
    from analysis.store.project import Project
    from analysis.store.records import Dataset


def list_project(project: ProjectPath, as_json: AsJson = False) -> None:
    """Show the wells and data sets of a project."""
    from analysis.store.project import Project

    opened = Project(project)
    wells: list[dict[str, Any]] = [
        {
            **well.header.model_dump(),
            "zones": [zone.name for zone in well.zones],
            "datasets": [_describe(opened, dataset) for dataset in well.datasets()],
        }
        for well in opened.wells()
    ]
    others = [_describe(opened, d) for d in opened.datasets() if d.well_id is None]
    listed = {well["name"] for well in wells}
    waiting = [well.name for well in opened.wells(everything=True) if well.name not in listed]
    if as_json:
        contents = {"wells": wells, "datasets": others, "wells_without_data": waiting}
        print_json({"name": opened.name, "synthetic": opened.synthetic, **contents})
        return
    print(opened.name + (" (synthetic data)" if opened.synthetic else ""))
    for well in wells:
        print(f"\n{well['name']}", *(f"  {_line(d)}" for d in well["datasets"]), sep="\n")
    if others:
        print("", *map(_line, others), sep="\n")
    if waiting:
        print(f"\nOnly tops or a path: {', '.join(waiting)}")


def _describe(project: "Project", dataset: "Dataset") -> dict[str, Any]:
    from analysis.workflows.engine.saving import is_stale

    return {
        **dataset.model_dump(include={"kind", "name", "shape", "source", "warnings"}),
        "computed": dataset.computed,
        "stale": is_stale(project, dataset),
        "curves": [column.model_dump(exclude={"categories"}) for column in dataset.columns],
    }


def _line(dataset: dict[str, Any]) -> str:
    shape = dataset["shape"]
    size = f"{shape[0]} rows" if len(shape) == 2 else " x ".join(map(str, shape))
    marks = "".join(f", {mark}" for mark in ("computed", "stale") if dataset[mark])
    curves = " ".join(curve["name"] for curve in dataset["curves"])
    return f"{dataset['kind']:10} {dataset['name']} ({size}{marks}) {curves}".rstrip()


def register(commands: typer.Typer) -> None:
    commands.command("list")(list_project)
