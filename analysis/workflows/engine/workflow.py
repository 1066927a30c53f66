"""A workflow and its result."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import pandas as pd

from analysis.model.curve import Curve
from analysis.model.dataset import Column, Draft
from analysis.model.seismic import Volume
from analysis.store.project import Project
from analysis.store.records import Provenance
from analysis.workflows.engine.parameters import Parameters

P = TypeVar("P", bound=Parameters)

# Called with the fraction done and the name of the step under way.
Progress = Callable[[float, str], None]


def no_progress(fraction: float, step: str) -> None:
    """Report to nobody."""


@dataclass(frozen=True, eq=False)
class Result:
    """What a workflow gives back. Results are shared between callers: never change one.

    The tables ``curves`` and ``samples`` start with ``well`` and ``depth_m``; those of their
    columns that ``columns`` describes become curves when saved. Volumes may be lazy, and the
    runner computes them into the cache. ``drafts`` is anything else that saving adds, such as
    a horizon. ``details`` holds what only figures need: it is cached, never saved or exported.
    ``spelt_out`` gives, for columns whose codes are arbitrary, the names that files get instead.
    """

    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    volumes: dict[str, Volume] = field(default_factory=dict)
    summary: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    columns: tuple[Column, ...] = ()
    drafts: tuple[Draft, ...] = ()
    details: Any = None
    spelt_out: dict[str, dict[int, str]] = field(default_factory=dict)
    provenance: Provenance | None = None
    from_cache: bool = False

    def curve(self, name: str, well: str | None = None) -> Curve:
        """One column of the ``curves`` table. Name the well if there are several."""
        rows = self.tables["curves"]
        rows = rows if well is None else rows[rows["well"] == well]
        column = next((c for c in self.columns if c.name == name), Column(name=name))
        return Curve(
            name,
            rows["depth_m"].to_numpy(),
            rows[name].to_numpy(dtype=float),
            column.unit,
            column.family,
            computed=True,
            categories=column.categories,
        )


@dataclass(frozen=True)
class Workflow(Generic[P]):
    """``run`` only reads the project. Results of a ``long`` workflow are cached on disk."""

    name: str
    summary: str
    parameters: type[P]
    run: Callable[[Project, P, Progress], Result]
    long: bool = False
