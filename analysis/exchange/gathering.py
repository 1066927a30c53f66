"""Stored data sets brought together into the tables that are exported."""

import json
from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis import __version__
from analysis.model.arrays import FloatArray
from analysis.model.curve import SAME_DEPTH_M, Curve
from analysis.model.dataset import TABLE_COLUMNS, Column
from analysis.model.units import Unit
from analysis.store.journal import now
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows.engine.saving import is_stale, origin

Curves = list[tuple[Column, FloatArray]]


def on_one_depth(
    project: Project, datasets: Sequence[Dataset], warnings: list[str]
) -> tuple[FloatArray, Curves]:
    """One well's curves on the depths of its largest data set, and of any that reach further.

    Imported curves come first and keep their names.
    """
    main, *others = sorted(datasets, key=lambda d: (d.computed, -d.shape[0] * len(d.columns)))
    depth, above = project.column(main, "depth_m"), 0
    for own in (project.column(dataset, "depth_m") for dataset in others):
        higher, lower = own[own < depth[0] - SAME_DEPTH_M], own[own > depth[-1] + SAME_DEPTH_M]
        depth, above = np.concatenate([higher, depth, lower]), above + len(higher)
    margins = (above, len(depth) - above - main.shape[0])
    curves: Curves = []
    for dataset in (main, *others):
        own = project.column(dataset, "depth_m")
        aligned = np.array_equal(own, project.column(main, "depth_m"))
        if np.isnan(Curve("", depth, depth, points=True).at(own)).any():
            warnings.append(
                f"{dataset.name} was resampled to the depths of {main.name}. "
                "For its own samples, export it by name."
            )
        for column in dataset.columns:
            values = project.column(dataset, column.name)
            if aligned:
                values = np.pad(values, margins, constant_values=np.nan)
            else:
                facts = Curve("", own, values, family=column.family, categories=column.categories)
                values = facts.at(depth)
            curves.append((_named(project, dataset, column, curves), values))
    return depth, curves


def _named(project: Project, dataset: Dataset, column: Column, earlier: Curves) -> Column:
    taken = {other.name.upper() for other, _ in earlier}
    names = (column.name, f"{column.name}_{dataset.name}", f"{column.name}_{len(earlier)}")
    saved = origin(project, dataset)
    whence = f"computed by {saved.provenance.workflow}" if saved else f"from {dataset.source}"
    return column.model_copy(
        update={
            "name": next((name for name in names if name.upper() not in taken), names[-1]),
            "description": f"{column.description} ({whence})".strip(),
        }
    )


def table_of(
    project: Project, datasets: Sequence[Dataset], depth_unit: Unit, warnings: list[str]
) -> pd.DataFrame:
    """Data sets of one kind end to end, starting with the well. Classes get a column of names."""
    parts = []
    for well_id in dict.fromkeys(dataset.well_id for dataset in datasets):
        own = [dataset for dataset in datasets if dataset.well_id == well_id]
        if own[0].kind == "logs":
            depth, curves = on_one_depth(project, own, warnings)
            table = pd.DataFrame({"depth_m": depth, **{c.name: values for c, values in curves}})
            tables = [_with_class_names(table, [column for column, _ in curves])]
        else:
            tables = [_with_class_names(project.table(d), d.columns) for d in own]
        name = project.catalogue.wells[well_id].name if well_id else None
        parts += [table.assign(well=name)[["well", *table]] if name else table for table in tables]
    table = pd.concat(parts, ignore_index=True)
    if datasets[0].kind in ("horizon", "map"):
        unit = "m" if datasets[0].meta.get("domain") == "depth" else "s"
        return table.rename(columns={"z": f"z_{unit}"})
    lengths = [name for name in TABLE_COLUMNS[datasets[0].kind] if name.endswith("_m")]
    table[lengths] = table[lengths] / depth_unit.scale
    return table.rename(columns={name: name[:-1] + depth_unit.symbol for name in lengths})


def _with_class_names(table: pd.DataFrame, columns: Sequence[Column]) -> pd.DataFrame:
    classes = [column for column in columns if column.categories]
    return table.assign(**{f"{c.name} name": table[c.name].map(c.categories) for c in classes})


def provenance(project: Project, datasets: Sequence[Dataset]) -> list[str]:
    """Where each data set came from, a line each."""
    lines = [f"Exported by Lithoscope {__version__} from {project.name} at {now()}."]
    if project.synthetic:
        lines.append("SYNTHETIC data, not measurements.")
    for dataset in datasets:
        if saved := origin(project, dataset):
            run = saved.provenance
            stale = " Its inputs have changed since." if is_stale(project, dataset) else ""
            lines.append(
                f"{dataset.name}: computed by {run.workflow} {run.version} for {run.author} "
                f"at {run.time} with {json.dumps(run.parameters)}.{stale}"
            )
        else:
            lines.append(f"{dataset.name}: imported from {dataset.source or 'a script'}.")
    return list(dict.fromkeys(lines))
