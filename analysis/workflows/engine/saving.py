"""Keeping a result in the project, as curves and volumes that any workflow can read."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.model.dataset import TABLE_COLUMNS, Draft, Kind
from analysis.model.errors import UserError
from analysis.store.adding import add, new_id
from analysis.store.journal import now
from analysis.store.project import Project
from analysis.store.records import Dataset, SavedResult
from analysis.workflows.engine.workflow import Result

_CURVE_TABLES: dict[str, Kind] = {"curves": "logs", "samples": "samples"}


def save(project: Project, result: Result, name: str | None = None) -> list[Dataset]:
    """Save under a name, by default the workflow's, replacing an earlier save in the same wells.

    Curves are then ``COLUMN@name``. Volumes keep their own names, unless a name is given: one
    volume then takes it, and several become ``name.volume``. Drafts are named in the same way.
    """
    if result.provenance is None:
        raise ValueError("Only a result from the runner can be saved.")
    label = name or result.provenance.workflow
    if "@" in label or "," in label:
        raise UserError(f"A result cannot be called {label}: leave out @ and commas.")
    drafts = [
        Draft(
            kind,
            label,
            rows[[c for c in (*TABLE_COLUMNS[kind], *(c.name for c in columns)) if c in rows]],
            project.well(str(well)).header,
            columns,
        )
        for table, kind in _CURVE_TABLES.items()
        if table in result.tables
        and (columns := tuple(c for c in result.columns if c.name in result.tables[table]))
        for well, rows in result.tables[table].groupby("well", sort=False, observed=True)
    ]
    others = [
        *(Draft("gathers" if v.gather else "seismic", k, v) for k, v in result.volumes.items()),
        *result.drafts,
    ]
    if name:
        single = len({draft.name for draft in others}) == 1
        others = [replace(d, name=name if single else f"{name}.{d.name}") for d in others]
    saved = SavedResult(
        id=new_id(),
        name=label,
        provenance=result.provenance.model_copy(update={"author": project.author, "time": now()}),
        summary=plain(result.summary),
        warnings=tuple(result.warnings),
    )
    return add(project, drafts + others, f"Saved {label}", saved)


def origin(project: Project, dataset: Dataset) -> SavedResult | None:
    return project.catalogue.results.get(dataset.result or "")


def is_stale(project: Project, dataset: Dataset) -> bool:
    """Whether a saved output was computed from data that has since changed."""
    saved = origin(project, dataset)
    return saved is not None and not project.unchanged(saved.provenance.inputs)


def plain(value: Any) -> Any:
    """A value as strict JSON allows it: no NumPy types, and None for NaN."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
