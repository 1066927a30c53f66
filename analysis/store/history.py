"""Looking back through a project, and bringing earlier states back."""

import copy
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from pathlib import Path

from analysis.model.errors import UserError
from analysis.store.catalogue import Catalogue
from analysis.store.journal import Journal
from analysis.store.project import Project
from analysis.store.records import Change, Record


@dataclass(frozen=True)
class Edit:
    """The records that were written together. Its number is the first one's revision."""

    records: tuple[Record, ...]

    @property
    def first(self) -> Record:
        return self.records[0]


def edits(project: Project) -> list[Edit]:
    """Newest first."""
    memo = project.catalogue.memo
    if "edits" not in memo:
        records = [r for r in project.journal.since(0) if r.revision <= project.catalogue.revision]
        groups = groupby(records, lambda record: (record.time, record.author, record.note))
        memo["edits"] = [Edit(tuple(group)) for _, group in groups][::-1]
    return list(memo["edits"])


def find_edit(project: Project, number: int) -> Edit:
    for edit in edits(project):
        if edit.first.revision == number:
            return edit
    raise UserError(f"The history has no change number {number}.")


def before(project: Project, record: Record) -> Record | None:
    earlier = [r for r in project.history(record.kind, record.key) if r.revision < record.revision]
    return earlier[-1] if earlier else None


def undo(project: Project, edit: Edit) -> None:
    """Put back what an edit replaced or removed, unless something has been built on it since."""

    def plan(catalogue: Catalogue) -> list[Change]:
        written = {(record.kind, record.key): record for record in edit.records}
        for place, record in written.items():
            if (current := catalogue.records[place]).body != record.body:
                raise UserError(
                    f"{current.author} has changed this since ({current.note}). Undo that first, "
                    "or restore the version you want."
                )
        oldest = {(record.kind, record.key): record for record in edit.records[::-1]}
        earlier = {place: before(project, record) for place, record in oldest.items()}
        changes = [Change(*place, r.body if r else None) for place, r in earlier.items()]
        return _consistent(catalogue, changes)

    project.commit(plan, f"Undid: {edit.first.note}")


def restore(project: Project, edit: Edit) -> None:
    """Make what an edit wrote current again. What it replaces stays in the history."""
    changes = [Change(record.kind, record.key, record.body) for record in edit.records]
    project.commit(lambda latest: _consistent(latest, changes), f"Restored: {edit.first.note}")


def _consistent(catalogue: Catalogue, changes: list[Change]) -> list[Change]:
    """The changes, less any removal of a well that still holds data. Refuses to make twins."""
    after = catalogue.after([Record(0, c.kind, c.key, c.body, "", "", "") for c in changes])
    kept = [c for c in changes if c.kind != "well" or c.body or not after.datasets_of(c.key)]
    for change in kept:
        if change.kind == "well" and change.body:
            header = after.wells[change.key]
            if any(header.keys & other.keys for k, other in after.wells.items() if k != change.key):
                raise UserError(f"Another well is now called {header.name}. Rename it first.")
        if change.kind == "dataset" and change.body:
            own = after.datasets[change.key]
            if own.well_id and own.well_id not in after.wells | catalogue.wells:
                raise UserError(f"The well of {own.name} was removed. Undo that removal first.")
            twins = [d for d in after.datasets_of(own.well_id) if d.name == own.name]
            if sum((d.kind, d.computed) == (own.kind, own.computed) for d in twins) > 1:
                raise UserError(f"Another data set is now called {own.name}. Rename it first.")
    return kept


def as_of(project: Project, revision: int) -> Project:
    """A read-only twin that sees the project as it was."""
    twin = copy.copy(project)
    twin.catalogue = _catalogue_at(project.journal.path, revision, project.catalogue.created)
    twin.read_only, twin.past_revision = True, revision
    return twin


@lru_cache(8)
def _catalogue_at(journal: Path, revision: int, created: str) -> Catalogue:
    """``created`` tells apart projects that have stood at one path."""
    records = Journal(journal.parent).since(0)
    return Catalogue().after([record for record in records if record.revision <= revision])
