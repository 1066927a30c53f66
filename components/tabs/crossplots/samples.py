"""The samples of one well or many, as columns that line up."""

from collections import OrderedDict
from collections.abc import Mapping, Sequence
from threading import Lock
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray, IntArray
from analysis.model.curve import Curve
from analysis.store.well import Well
from analysis.workflows.common.selection import zone_names
from analysis.workflows.crossplots import COLUMNS, CrossplotParameters, well_curves

DERIVED = {column.name: column for column in COLUMNS}
SETS_HELD = 6

_held: OrderedDict[str, "Samples"] = OrderedDict()
_lock = Lock()


class Samples:
    """Rows are the depths of ``guides`` in each well in turn. Columns are read on first use.

    A column is a selector, or an output of the ``crossplots`` workflow with ``=`` before it:
    files often hold curves of their own called M or N.
    """

    def __init__(self, wells: Sequence[Well], guides: Sequence[str], values: Mapping[str, Any]):
        self.wells = list(wells)
        self.params = CrossplotParameters.parse(values)
        self._depths = [_depths(well, guides) for well in wells]
        self._derived: dict[str, pd.DataFrame] = {}
        self._columns: dict[str, FloatArray] = {}
        self.depth_m: FloatArray = np.concatenate(self._depths)
        self.well: IntArray = np.repeat(np.arange(len(wells)), [d.size for d in self._depths])
        self._zones: pd.Categorical | None = None

    def __getitem__(self, name: str) -> FloatArray:
        if name not in self._columns:
            self._columns[name] = np.concatenate(
                [
                    curve.at(depth) if (curve := self.curve(well, name)) else depth * np.nan
                    for well, depth in zip(self.wells, self._depths, strict=True)
                ]
            )
        return self._columns[name]

    def curve(self, well: Well, name: str) -> Curve | None:
        column = DERIVED.get(name[1:]) if name.startswith("=") else None
        if column is None:
            return well.find(name)
        if not well.has("RHOB", "NPHI"):
            return None
        if well.id not in self._derived:
            self._derived[well.id] = well_curves(well, self.params)
        depth, values = (
            self._derived[well.id][n].to_numpy(float) for n in ("depth_m", column.name)
        )
        return Curve(column.name, depth, values, column.unit)

    def example(self, name: str) -> Curve | None:
        """The first well's version of a column, for its unit and family."""
        return next(filter(None, (self.curve(well, name) for well in self.wells)), None)

    @property
    def zones(self) -> pd.Categorical:
        if self._zones is None:
            parts = [zone_names(w, d) for w, d in zip(self.wells, self._depths, strict=True)]
            self._zones = pd.api.types.union_categoricals(parts)
        return self._zones


def _depths(well: Well, guides: Sequence[str]) -> FloatArray:
    """Lab values exist only at their own depths, so those win over a log's."""
    curves = [well.curve("RHOB" if name.startswith("=") else name) for name in guides]
    if points := next((curve for curve in curves if curve.points), None):
        return points.depth_m
    known = curves[0].depth_m[np.isfinite(curves[0].values)]
    return curves[0].between(known[0], known[-1]).depth_m


def samples_of(wells: Sequence[Well], guides: Sequence[str], values: Mapping[str, Any]) -> Samples:
    """Held between draws, so that a lasso or a new colour does not gather everything again."""
    project = wells[0].project
    if project.inputs is not None:  # What is read is being noted, so it must be read.
        return Samples(wells, guides, values)
    key = repr((project.path, project.catalogue.last, [w.id for w in wells], guides, values))
    with _lock:
        samples = _held.get(key)
    samples = samples or Samples(wells, guides, values)
    with _lock:
        _held[key] = samples
        _held.move_to_end(key)
        while len(_held) > SETS_HELD:
            _held.popitem(last=False)
    return samples
