"""Putting new data sets into a project, all of them or none."""

import math
import uuid
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.dataset import TABLE_COLUMNS, Column, Draft
from analysis.model.seismic import Volume
from analysis.model.well import WellHeader
from analysis.store import tables, volumes
from analysis.store.catalogue import Catalogue
from analysis.store.project import Project
from analysis.store.records import Change, Dataset, SavedResult


def new_id() -> str:
    return uuid.uuid4().hex[:16]


def add(
    project: Project,
    drafts: Sequence[Draft],
    note: str,
    result: SavedResult | None = None,
    progress: Callable[[float], None] = lambda fraction: None,
) -> list[Dataset]:
    """Store drafts, matching each to its well by name or making the well.

    A draft takes the place of a data set of the same kind, well and name, which stays in the
    history. Imported and computed data never replace each other.
    """
    project.require_writable()
    written = [_write(project, draft, result, progress) for draft in drafts]
    added: list[Dataset] = []

    def plan(catalogue: Catalogue) -> list[Change]:
        wells = WellMatcher(catalogue)
        ids = {_identity(d): d.id for d in catalogue.datasets.values()}
        for draft, dataset in zip(drafts, written, strict=True):
            well_id = wells.match(draft.well) if draft.well else None
            placed = dataset.model_copy(update={"well_id": well_id})
            added.append(placed.model_copy(update={"id": ids.get(_identity(placed), placed.id)}))
        changes = [Change("well", key, h.model_dump(mode="json")) for key, h in wells.new.items()]
        changes += [Change("dataset", d.id, d.model_dump(mode="json")) for d in added]
        if result:
            changes.append(Change("result", result.id, result.model_dump(mode="json")))
        return changes

    project.commit(plan, note)
    return added


def _identity(dataset: Dataset) -> tuple[Any, ...]:
    return dataset.kind, dataset.well_id, dataset.name, dataset.computed


class WellMatcher:
    def __init__(self, catalogue: Catalogue) -> None:
        self.ids = dict(catalogue.well_ids)
        self.headers = dict(catalogue.wells)
        self.new: dict[str, WellHeader] = {}

    def match(self, header: WellHeader) -> str:
        """The id of the well with this name. Facts that it lacks are taken from the header."""
        well_id = next((self.ids[k] for k in sorted(header.keys) if k in self.ids), None)
        if well_id is None:
            well_id, merged = new_id(), header
        else:
            known = self.headers[well_id]
            gained = {k: v for k, v in header if getattr(known, k) in (None, "") and v is not None}
            merged = known.model_copy(update=gained)
            if known.name.isdigit() and not header.name.isdigit():  # Only its UWI was known.
                named = {"name": header.name, "aliases": (*known.aliases, known.name)}
                merged = merged.model_copy(update=named)
            if header.keys - merged.keys:
                merged = merged.model_copy(update={"aliases": (*known.aliases, header.name)})
        if merged != self.headers.get(well_id):
            self.headers[well_id] = self.new[well_id] = merged
            self.ids |= dict.fromkeys(merged.keys, well_id)
        return well_id


def _write(
    project: Project, draft: Draft, result: SavedResult | None, progress: Callable[[float], None]
) -> Dataset:
    columns: tuple[Column, ...] = ()
    if isinstance(draft.data, Volume):
        project.require_room(4 * math.prod(draft.data.data.shape))
        blob, shape = volumes.write(project.blobs, draft.data, progress), draft.data.data.shape
    else:
        table = draft.data.assign(
            **{name: np.nan for name in TABLE_COLUMNS[draft.kind] if name not in draft.data}
        )
        if "depth_m" in table:
            table = table.sort_values("depth_m", kind="stable")
        blob, shape = tables.write(project.blobs, table), table.shape
        columns = tuple(with_coverage(column, table) for column in draft.columns)
    return Dataset(
        id=new_id(),
        kind=draft.kind,
        name=draft.name,
        blob=blob,
        shape=shape,
        columns=columns,
        meta=dict(draft.meta),
        warnings=draft.warnings,
        source=draft.source,
        result=result.id if result else None,
    )


def with_coverage(column: Column, table: pd.DataFrame) -> Column:
    depth = table["depth_m"].to_numpy()[np.isfinite(table[column.name].to_numpy(dtype=float))]
    if depth.size == 0:
        return column.model_copy(update={"valid": 0, "top_m": None, "base_m": None})
    coverage = {"valid": depth.size, "top_m": float(depth.min()), "base_m": float(depth.max())}
    return column.model_copy(update=coverage)
