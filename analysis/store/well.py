"""Reading one well of a project."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from analysis.model.curve import Curve
from analysis.model.dataset import TABLE_COLUMNS, Kind
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.model.well import Interval, WellHeader
from analysis.store import lookups
from analysis.store.lookups import Source
from analysis.store.records import Dataset

if TYPE_CHECKING:
    from analysis.store.project import Project


@dataclass(frozen=True)
class Well:
    """A handle on a stored well. Data is read when asked for.

    A *selector* names a curve: a family (``RHOB``), a curve's own name (``RHOZ``), or
    ``NAME@data set`` for one exact curve, as in ``VSH@petrophysics``.
    """

    project: "Project"
    id: str
    name: str

    @property
    def header(self) -> WellHeader:
        return self.project.ask(lookups.header, self.id) or WellHeader(name=self.name)

    def datasets(self, kind: Kind | None = None, computed: bool | None = None) -> list[Dataset]:
        """Oldest first. ``computed`` keeps only saved results, or only imported data."""
        return self.project.ask(lookups.datasets, kind, self.id, computed)

    def sources(self, selector: str, measured: bool = False) -> list[Source]:
        """The columns that a selector could mean, best first: logs, or failing that samples."""
        return self.project.ask(
            lookups.curve, self.id, selector, "logs", measured
        ) or self.project.ask(lookups.curve, self.id, selector, "samples", measured)

    def has(self, *selectors: str) -> bool:
        return all(self.sources(selector) for selector in selectors)

    def find(self, selector: str, measured: bool = False) -> Curve | None:
        """A curve, or None. Other runs of the same family extend it above and below."""
        return self._join(self.sources(selector, measured))

    def points(self, selector: str) -> Curve | None:
        """Measured core or lab values, even where a log of the same family exists."""
        return self._join(self.project.ask(lookups.curve, self.id, selector, "samples", True))

    def curve(self, selector: str, measured: bool = False) -> Curve:
        found = self.find(selector, measured)
        if found is None:
            family = FAMILIES.get(selector.upper())
            what = f"{family.name} ({family.title.lower()})" if family else selector
            raise UserError(
                f"{self.name} has no {what} curve. "
                "Import one, or set the family of one of its curves in the Data tab."
            )
        return found

    def selectors(self, kind: Kind = "logs") -> list[str]:
        """The shortest selector for each curve that holds data."""
        columns = [(d, c) for d in self.datasets(kind) for c in d.columns if c.valid]
        return [
            column.name
            if not dataset.computed and self.sources(column.name)[:1] == [(dataset, column)]
            else f"{column.name}@{dataset.name}"
            for dataset, column in columns
        ]

    def logs(
        self,
        required: Sequence[str],
        optional: Sequence[str] = (),
        top_m: float = -math.inf,
        base_m: float = math.inf,
    ) -> pd.DataFrame:
        """``depth_m`` and one column a selector, on the depths of the first curve found.

        Where other curves reach above or below that one, their depths are added.
        Optional curves that the well lacks are all NaN.
        """
        curves: dict[str, Curve | None] = {name: self.curve(name) for name in required}
        curves |= {name: self.find(name) for name in optional if name not in curves}
        found = [curve for curve in curves.values() if curve]
        if not found:
            raise UserError(f"{self.name} has none of the curves {', '.join(optional)}.")
        first, *others = [curve for curve in found if not curve.points] or found
        depth = first.depth_m
        for other in (curve.depth_m for curve in others):
            if other[0] < depth[0] or other[-1] > depth[-1]:
                depth = np.concatenate([other[other < depth[0]], depth, other[other > depth[-1]]])
        rows = (depth >= top_m) & (depth <= base_m)
        missing = np.full(depth.size, np.nan)
        columns = {name: curve.at(depth) if curve else missing for name, curve in curves.items()}
        return pd.DataFrame({name: v[rows] for name, v in {"depth_m": depth, **columns}.items()})

    def table(self, kind: Kind, computed: bool | None = False) -> pd.DataFrame:
        """All the well's tables of one kind, end to end; empty if it has none."""
        tables = [self.project.table(dataset) for dataset in self.datasets(kind, computed)]
        if not tables:
            return pd.DataFrame(columns=list(TABLE_COLUMNS[kind]))
        return tables[0] if len(tables) == 1 else pd.concat(tables, ignore_index=True)

    @cached_property
    def zones(self) -> list[Interval]:
        """From each top to its own base, else to the next top; the last is open below."""
        tops = self.table("tops")
        rows = sorted(
            zip(tops["top_m"], tops["name"], tops["base_m"], strict=True), key=lambda row: row[0]
        )
        starts = [row[0] for row in rows]
        zones = {}
        for top, name, base in rows:
            following = next((start for start in starts if start > top), math.inf)
            zones[name, top] = Interval(name, top, base if base > top else following)
        return list(zones.values())

    def zone(self, name: str) -> list[Interval]:
        """The intervals of one zone: more than one where a fault repeats it."""
        found = [zone for zone in self.zones if zone.name.lower() == name.lower()]
        if not found:
            names = ", ".join(dict.fromkeys(zone.name for zone in self.zones))
            remedy = f"Its zones are: {names}." if names else "It has no tops: import them first."
            raise UserError(f"{self.name} has no zone called {name}. {remedy}")
        return found

    def settings(self, topic: str) -> dict[str, dict[str, Any]]:
        """Saved values by zone name; the key ``""`` is the whole well."""
        return self.project.settings(f"{topic}/{self.id}/")

    def save_setting(
        self, topic: str, value: dict[str, Any] | None, zone: str | None = None
    ) -> None:
        where = f"{self.name}, {zone}" if zone else self.name
        self.project.save_setting(f"{topic}/{self.id}/{zone or ''}", value, f"{topic}: {where}")

    def _join(self, sources: list[Source]) -> Curve | None:
        if not sources:
            return None
        best_of_each = {dataset.id: (dataset, column) for dataset, column in reversed(sources)}
        chosen = [source for source in sources if best_of_each[source[0].id][1] is source[1]]
        curve, *others = map(self._read, chosen)
        for other in others:
            curve = _pooled(curve, other) if curve.points else _extended(curve, other)
        return curve

    def _read(self, source: Source) -> Curve:
        dataset, column = source
        points = dataset.kind == "samples"
        thickness = None
        if points:
            top, base = (self.project.column(dataset, name) for name in ("top_m", "base_m"))
            thickness = np.nan_to_num(base - top)
        return Curve(
            f"{column.name}@{dataset.name}" if dataset.computed else column.name,
            self.project.column(dataset, "depth_m"),
            self.project.column(dataset, column.name),
            column.unit,
            column.family,
            dataset.computed,
            points,
            thickness,
            column.categories,
            column.colours,
        )


def _extended(curve: Curve, other: Curve) -> Curve:
    valid = curve.depth_m[np.isfinite(curve.values)]
    above, below = other.depth_m < valid[0], other.depth_m > valid[-1]
    if not np.isfinite(other.values[above | below]).any() or curve.categories != other.categories:
        return curve
    core = curve.between(valid[0], valid[-1])
    return replace(
        curve,
        depth_m=np.concatenate([other.depth_m[above], core.depth_m, other.depth_m[below]]),
        values=np.concatenate([other.values[above], core.values, other.values[below]]),
    )


def _pooled(curve: Curve, other: Curve) -> Curve:
    if curve.categories != other.categories:
        return curve
    order = np.argsort(np.concatenate([curve.depth_m, other.depth_m]), kind="stable")
    pooled: dict[str, Any] = {
        name: np.concatenate([getattr(curve, name), getattr(other, name)])[order]
        for name in ("depth_m", "values", "thickness_m")
    }
    return replace(curve, **pooled)
