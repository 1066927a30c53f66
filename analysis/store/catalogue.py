"""The current version of every record, held in memory and never changed once built."""

import threading
from collections import OrderedDict, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from analysis.model.well import WellHeader
from analysis.store.journal import Journal
from analysis.store.records import Dataset, Record, SavedResult

PROJECTS_HELD = 32


@dataclass(frozen=True)
class Catalogue:
    last: Record | None = None
    records: dict[tuple[str, str], Record] = field(default_factory=dict)
    wells: dict[str, WellHeader] = field(default_factory=dict)
    datasets: dict[str, Dataset] = field(default_factory=dict)
    results: dict[str, SavedResult] = field(default_factory=dict)
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    # Answers worked out from this catalogue, which therefore hold for as long as it does.
    memo: dict[str, Any] = field(default_factory=dict)

    @property
    def revision(self) -> int:
        return self.last.revision if self.last else 0

    @property
    def created(self) -> str:
        """When the first thing in it was written."""
        return min((record.time for record in self.records.values()), default="")

    def after(self, records: list[Record]) -> "Catalogue":
        if not records:
            return self
        new = Catalogue(
            records[-1],
            dict(self.records),
            dict(self.wells),
            dict(self.datasets),
            dict(self.results),
            dict(self.settings),
        )
        tables: dict[str, tuple[dict[str, Any], Any]] = {
            "well": (new.wells, WellHeader.model_validate),
            "dataset": (new.datasets, Dataset.model_validate),
            "result": (new.results, SavedResult.model_validate),
            "setting": (new.settings, dict),
        }
        for record in records:
            new.records[record.kind, record.key] = record
            table, parse = tables[record.kind]
            if record.body is None:
                table.pop(record.key, None)
            else:
                table[record.key] = parse(record.body)
        return new

    @cached_property
    def _by_well(self) -> dict[str | None, list[Dataset]]:
        groups = defaultdict(list)
        for dataset in self.datasets.values():
            groups[dataset.well_id].append(dataset)
        return dict(groups)

    def datasets_of(self, well_id: str | None) -> list[Dataset]:
        return self._by_well.get(well_id, [])

    @cached_property
    def well_ids(self) -> dict[str, str]:
        """Well ids by every key that their names give."""
        return {key: well_id for well_id, header in self.wells.items() for key in header.keys}

    @cached_property
    def measured_names(self) -> set[str]:
        """The names and families of all curves that came from files."""
        return {
            name.upper()
            for dataset in self.datasets.values()
            if not dataset.computed
            for column in dataset.columns
            for name in (column.name, column.family or column.name)
        }


_held: OrderedDict[Path, Catalogue] = OrderedDict()
_lock = threading.Lock()


def load(journal: Journal) -> Catalogue:
    """The latest catalogue, reading only what has been written since the last call."""
    with _lock:
        known = _held.get(journal.path, Catalogue())
    records = journal.since(known.revision)
    if known.last is None:
        catalogue = known.after(records)
    elif records and records[0] == known.last:
        catalogue = known.after(records[1:])
    else:  # Another project now stands at this path.
        catalogue = Catalogue().after(journal.since(0))
    with _lock:
        _held[journal.path] = catalogue
        _held.move_to_end(journal.path)
        while len(_held) > PROJECTS_HELD:
            _held.popitem(last=False)
    return catalogue
