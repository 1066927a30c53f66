"""A project: one folder holding a catalogue and the tables and volumes it lists."""

import copy
import getpass
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.dataset import Kind
from analysis.model.errors import EditConflict, UserError
from analysis.model.seismic import Volume
from analysis.model.well import well_key
from analysis.store import catalogue as catalogues
from analysis.store import lookups, tables, volumes
from analysis.store.catalogue import Catalogue
from analysis.store.journal import FILE_NAME, Journal
from analysis.store.records import Change, Dataset, Record, RecordKind
from analysis.store.well import Well

P = ParamSpec("P")
T = TypeVar("T")


class Project:
    """Reads see the project as it was when opened or last written through this object.

    With ``base_revision``, a write is refused if someone else has changed the same record since
    that revision. Opening is cheap, so each request and each job opens its own.
    """

    def __init__(
        self,
        path: str | Path,
        *,
        create: bool = False,
        author: str | None = None,
        read_only: bool = False,
        base_revision: int | None = None,
    ) -> None:
        self.path = Path(path).absolute()
        if not (self.path / FILE_NAME).is_file():
            if not create:
                raise UserError(
                    f"{path} is not a Lithoscope project. "
                    "Make one with `lithoscope import` or `lithoscope demo`."
                )
            try:
                self.path.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise UserError(f"A project cannot be made at {path}: {error.strerror}.") from error
        self.author = author or local_user()
        self.read_only = read_only
        self.base_revision = base_revision
        self.blobs = self.path / "data"
        self.journal = Journal(self.path)
        self.catalogue = catalogues.load(self.journal)
        self.inputs: dict[str, str] | None = None
        # Set on a twin that looks into the past: see ``history.as_of``.
        self.past_revision: int | None = None

    @property
    def name(self) -> str:
        return str(self.catalogue.settings.get("project", {}).get("name", self.path.name))

    @property
    def synthetic(self) -> bool:
        return bool(self.catalogue.settings.get("project", {}).get("synthetic"))

    def refresh(self) -> None:
        self.catalogue = catalogues.load(self.journal)

    def recording(self) -> "Project":
        """A read-only twin that notes in ``inputs`` everything it is asked."""
        twin = copy.copy(self)
        twin.read_only, twin.inputs = True, {}
        return twin

    def ask(
        self, lookup: Callable[Concatenate[Catalogue, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        if self.inputs is not None:
            question = json.dumps([lookup.__name__, *args])
            self.inputs[question] = lookups.fingerprint(self.catalogue, question)
        return lookup(self.catalogue, *args, **kwargs)

    def unchanged(self, inputs: dict[str, str]) -> bool:
        """Whether everything that a run read is still as it was."""
        return all(lookups.fingerprint(self.catalogue, q) == answer for q, answer in inputs.items())

    def wells(self, everything: bool = False) -> list[Well]:
        """In natural order. Wells known only from tops or a path need ``everything``."""
        return [Well(self, *well) for well in self.ask(lookups.wells, everything)]

    def find_well(self, name: str) -> Well | None:
        found = self.ask(lookups.well, name)
        return Well(self, *found) if found else None

    def well(self, name: str) -> Well:
        """A well by id, by any spelling of its name or UWI, or by its name less the field's."""
        if found := self.find_well(name):
            return found
        wells = self.wells()
        short = re.compile(rf"([^\W\d]{{3,}}-)+{re.escape(well_key(name))}")
        alike = [well for well in wells if short.fullmatch(well_key(well.name))]
        if len(alike) == 1 and not well_key(name).isdigit():
            return alike[0]
        names = [well.name for well in wells]
        raise UserError(f"The project has no well called {name}. {_offer(names)}")

    def datasets(self, kind: Kind | None = None, computed: bool | None = None) -> list[Dataset]:
        """Oldest first. ``computed`` keeps only saved results, or only imported data."""
        return self.ask(lookups.datasets, kind, None, computed)

    def dataset(self, kind: Kind, name: str | None = None) -> Dataset:
        """A data set by name; with no name, the only imported one of its kind."""
        if name is None:
            imported = self.datasets(kind, computed=False)
            imported = [d for d in imported if d.well_id is None] or imported
            if len(imported) == 1:
                return imported[0]
            problem = f"Say which {kind} data set to use."
            if not imported:
                problem = f"The project has no imported {kind} data."
        elif found := self.ask(lookups.dataset, kind, name):
            return found
        else:
            problem = f"The project has no {kind} data set called {name}."
        raise UserError(f"{problem} {_offer([d.name for d in self.datasets(kind)])}")

    def folder_of(self, blob: str) -> Path:
        """Where to read a stored file. New ones are written to ``blobs``."""
        return self.blobs

    def holds(self, blob: str) -> bool:
        """Whether a stored file is there. Those of old versions may have been compacted away."""
        return any(kind.path_of(self.folder_of(blob), blob).exists() for kind in (tables, volumes))

    def table(self, dataset: Dataset) -> pd.DataFrame:
        return tables.read(tables.path_of(self.folder_of(dataset.blob), dataset.blob))

    def column(self, dataset: Dataset, name: str) -> FloatArray:
        return tables.read_column(tables.path_of(self.folder_of(dataset.blob), dataset.blob), name)

    def volume(self, dataset: Dataset) -> Volume:
        return volumes.read(volumes.path_of(self.folder_of(dataset.blob), dataset.blob))

    def setting(self, key: str) -> dict[str, Any] | None:
        return copy.deepcopy(self.ask(lookups.setting, key))

    def settings(self, prefix: str) -> dict[str, dict[str, Any]]:
        """Every setting whose key starts with a prefix, by the rest of its key."""
        return copy.deepcopy(self.ask(lookups.settings, prefix))

    def save_setting(self, key: str, value: dict[str, Any] | None, note: str = "") -> None:
        """Save an interpretation as JSON values, or remove it with None."""
        self.commit(lambda catalogue: [Change("setting", key, value)], note or key)

    def history(self, kind: RecordKind, key: str) -> list[Record]:
        return self.journal.history(kind, key)

    def require_writable(self) -> None:
        if self.past_revision is not None:
            raise UserError("You are looking at the data as it was. Switch to today's to save.")
        if self.read_only:
            raise UserError("You can view this project but not change it. Ask for an editor role.")

    def require_room(self, needed_bytes: int) -> None:
        """Refuse more data than the project may hold. Only a sandbox has a limit."""

    def commit(self, plan: Callable[[Catalogue], list[Change]], note: str) -> None:
        """The only way to change a project: plan against its latest state, then write it all."""
        self.require_writable()

        def checked() -> list[Change]:
            latest = catalogues.load(self.journal)
            changes = plan(latest)
            for change in changes:
                self._check_conflict(latest.records.get((change.kind, change.key)), change)
                self._check_file(latest, change)
            return changes

        self.journal.append(checked, self.author, note)
        self.refresh()

    def _check_file(self, latest: Catalogue, change: Change) -> None:
        if change.kind != "dataset" or change.body is None:
            return
        current, blob = latest.datasets.get(change.key), change.body["blob"]
        if not (current and current.blob == blob) and not self.holds(blob):
            raise UserError(
                f"The data of {change.body['name']} is no longer on disk: the project has been "
                "compacted. Nothing was changed. Import or compute it again."
            )

    def _check_conflict(self, current: Record | None, change: Change) -> None:
        if current is None or self.base_revision is None or current.body == change.body:
            return
        if current.revision > self.base_revision and current.author != self.author:
            raise EditConflict(
                f"{current.author} changed this at {current.time[11:16]} UTC ({current.note}), "
                "after you opened it. Their version stands and yours was not saved."
            )


def _offer(names: list[str], most: int = 12) -> str:
    if not names:
        return "Import some first."
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return f"It has: {', '.join(names[:most])}{more}."


def local_user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "local"
