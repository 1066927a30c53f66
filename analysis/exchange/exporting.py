"""Exporting a well or a data set, in the format that a file's ending names."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from analysis.exchange import gathering
from analysis.io import horizons, segy
from analysis.io.las import writing as las
from analysis.io.tables.writing import write_csv, write_workbook
from analysis.io.wells.columns import listed
from analysis.model.dataset import TABLE_COLUMNS
from analysis.model.errors import UserError
from analysis.model.units import Unit, find_unit
from analysis.store import files
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows.engine.saving import is_stale
from analysis.workflows.engine.workflow import Progress, no_progress

_TABLES = (".csv", ".xlsx")
_SURFACES = (".dat", ".txt", ".xyz", *_TABLES)
_VOLUMES = (".sgy", ".segy")
# The endings for each kind, the usual one first. A file of one kind takes the first kind here.
ENDINGS: dict[str, tuple[str, ...]] = {
    "logs": (".las", *_TABLES),
    "samples": (*_TABLES, ".las"),
    **dict.fromkeys(("tops", "labels", "checkshots", "path"), _TABLES),
    **dict.fromkeys(("seismic", "gathers", "vsp"), _VOLUMES),
    **dict.fromkeys(("horizon", "map"), _SURFACES),
}


def find(project: Project, name: str, well: str | None = None) -> list[Dataset]:
    """What a name means: a well, else data sets or a saved result, else all data of a kind."""
    pool = project.well(well).datasets() if well else project.datasets()
    results = project.catalogue.results
    wanted = name.lower()
    named = [d for d in pool if d.name.lower() == wanted]
    named = named or [
        d for d in pool if d.result in results and results[d.result].name.lower() == wanted
    ]
    if not well and (whole := project.find_well(name)):
        return whole.datasets() + [dataset for dataset in named if dataset.well_id is None]
    if wanted in TABLE_COLUMNS:
        named = [d for d in pool if d.kind == wanted] or named
    if not named:
        names = [*(w.name for w in project.wells() if not well), *(d.name for d in pool)]
        raise UserError(
            f"There is no well or data set called {name}. "
            f"The project has: {listed(list(dict.fromkeys(names)), 20) or 'nothing yet'}."
        )
    return named


def export(
    project: Project,
    datasets: Sequence[Dataset],
    path: Path,
    depth_unit: str = "m",
    progress: Progress = no_progress,
) -> list[str]:
    """Write those of the data sets that the format can hold, and return any warnings.

    The file appears only once it is whole.
    """
    ending, unit = path.suffix.lower(), find_unit("length", depth_unit)
    if unit is None:
        raise UserError(f"depth_unit cannot be {depth_unit}. Use m or ft.")
    if path.is_dir():
        raise UserError(f"{path} is a folder. Give the name of a file.")
    groups = {
        kind: found
        for kind, endings in ENDINGS.items()
        if ending in endings and (found := [d for d in datasets if d.kind == kind])
    }
    if not groups:
        offered = dict.fromkeys(e for dataset in datasets for e in ENDINGS[dataset.kind])
        remedy = f"End the file's name with {', '.join(offered)}." if offered else "It has no data."
        raise UserError(f"{path.name}: that cannot be written as {ending or 'this'}. {remedy}")
    warnings: list[str] = []
    written = [d for group in groups.values() for d in group]
    with files.staging(path.absolute().parent) as folder:
        folder.mkdir()
        staged = folder / path.name
        progress(0.0, f"Writing {ending[1:].upper()}")
        if ending == ".xlsx":
            tables = {k: gathering.table_of(project, g, unit, warnings) for k, g in groups.items()}
            write_workbook({**tables, "about": _about(project, written)}, staged)
        else:
            written = next(iter(groups.values()))
            _write_one_kind(project, written, staged, unit, warnings, progress)
        staged.replace(path)
    stale = dict.fromkeys(dataset.name for dataset in written if is_stale(project, dataset))
    return warnings + [f"{name} is stale: its inputs have changed since it ran." for name in stale]


def _write_one_kind(
    project: Project,
    datasets: list[Dataset],
    path: Path,
    unit: Unit,
    warnings: list[str],
    progress: Progress,
) -> None:
    first, notes = datasets[0], gathering.provenance(project, datasets)
    wells = {dataset.well_id for dataset in datasets}
    if first.kind in ("horizon", "map") or path.suffix.lower() in _VOLUMES:
        if len(datasets) > 1:
            names = listed(list(dict.fromkeys(dataset.name for dataset in datasets)))
            raise UserError(
                f"{path.name} can hold one data set, and there are {len(datasets)}: {names}. "
                "Name one, with --well if several wells have it."
            )
        if first.kind in ("horizon", "map"):
            horizons.write(project.table(first), first.meta, path)
        else:
            segy.write(
                project.volume(first), path, notes, lambda done: progress(done, "Writing SEGY")
            )
    elif path.suffix.lower() == ".csv":
        write_csv(gathering.table_of(project, datasets, unit, warnings), path)
    elif len(wells) > 1:
        raise UserError(
            f"{path.name}: a LAS file holds one well, and {first.name} is in {len(wells)}. "
            "Choose one with --well, or export CSV."
        )
    elif first.kind == "samples" and len(datasets) > 1:
        raise UserError(f"{path.name}: the well has several tables of samples. Export one by name.")
    else:
        header = project.catalogue.wells[first.well_id or ""]
        las.write(path, header, *gathering.on_one_depth(project, datasets, warnings), unit, notes)


def _about(project: Project, datasets: Sequence[Dataset]) -> pd.DataFrame:
    units = dict.fromkeys(
        f"{c.name} is in {c.unit}." for d in datasets for c in d.columns if c.unit
    )
    return pd.DataFrame({"About this workbook": [*gathering.provenance(project, datasets), *units]})
