"""What the catalogue holds."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from analysis.model.dataset import Column, Kind

RecordKind = Literal["well", "dataset", "result", "setting"]


@dataclass(frozen=True)
class Record:
    """One version of one thing. ``body`` is None for a removal."""

    revision: int
    kind: RecordKind
    key: str
    body: dict[str, Any] | None
    author: str
    time: str
    note: str


@dataclass(frozen=True)
class Change:
    kind: RecordKind
    key: str
    body: dict[str, Any] | None


class Dataset(BaseModel):
    """A stored table or volume. ``blob`` is its content hash; ``result`` is set if computed."""

    model_config = ConfigDict(frozen=True)

    id: str
    kind: Kind
    name: str
    well_id: str | None = None
    blob: str
    shape: tuple[int, ...]
    columns: tuple[Column, ...] = ()
    meta: dict[str, Any] = {}
    warnings: tuple[str, ...] = ()
    source: str = ""
    result: str | None = None

    @property
    def computed(self) -> bool:
        return self.result is not None


class Provenance(BaseModel):
    """Where a result came from. ``inputs`` maps each look-up made to the hash of its answer."""

    model_config = ConfigDict(frozen=True)

    workflow: str
    parameters: dict[str, Any]
    inputs: dict[str, str]
    version: str
    author: str
    time: str


class SavedResult(BaseModel):
    model_config = ConfigDict(frozen=True)

    id: str
    name: str
    provenance: Provenance
    summary: dict[str, Any]
    warnings: tuple[str, ...] = ()
