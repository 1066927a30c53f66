"""The input logs of clustering and classification."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.store.well import Well
from analysis.workflows.common.selection import WellParameters

CLUSTERING_INPUTS = ("GR", "CGR", "RHOB", "NPHI", "DT", "PEF", "RT")
CLASSIFYING_INPUTS = ("GR", "RHOB", "NPHI", "DT", "PEF", "RT")
# A log is a default input if it is logged over this share of the length that a typical one is.
USUAL_COVERAGE = 0.7
# Core values are joined by straight lines only where they are closer than this.
CORE_GAP_M = 2.0


@dataclass(frozen=True)
class Input:
    """``name`` is the selector. A ``logarithmic`` input is modelled as its base-10 logarithm."""

    name: str
    family: str | None
    unit: str
    logarithmic: bool


def default_inputs(wells: Sequence[Well], candidates: Sequence[str]) -> list[str]:
    """The candidates that the wells mostly share."""
    lengths = {
        name: sum(
            (column.base_m or 0) - (column.top_m or 0)
            for well in wells
            for _, column in well.sources(name, measured=True)[:1]
        )
        for name in candidates
    }
    logged = [length for length in lengths.values() if length > 0]
    if not logged:
        raise UserError(
            f"The wells have none of {', '.join(candidates)} at more than one depth. "
            "Choose inputs, or import logs."
        )
    return [name for name in candidates if lengths[name] >= USUAL_COVERAGE * np.median(logged)]


def describe_inputs(wells: Sequence[Well], selectors: Sequence[str]) -> list[Input]:
    inputs = []
    for selector in {selector.upper(): selector for selector in selectors}.values():
        column = next((c for well in wells for _, c in well.sources(selector)), None)
        if column is None:
            raise UserError(
                f"No chosen well has a curve called {selector}. {wells[0].name} has: "
                f"{', '.join(wells[0].selectors()) or 'no logs'}."
            )
        logarithmic = column.family in FAMILIES and FAMILIES[column.family].logarithmic
        inputs.append(Input(selector, column.family, column.unit, logarithmic))
    return inputs


def only_in(params: WellParameters, wells: Sequence[str]) -> WellParameters:
    """The same zone and depths in other wells; ``all`` is every well."""
    named = () if [name.lower() for name in wells] == ["all"] else tuple(wells)
    return WellParameters(wells=named, zone=params.zone, top_m=params.top_m, base_m=params.base_m)


def read_inputs(well: Well, inputs: Sequence[Input]) -> tuple[FloatArray, FloatArray]:
    """The well's depths and its inputs as modelled, a column each, NaN where it has none."""
    names = [item.name for item in inputs]
    table = well.logs((), names)
    depth_m = table["depth_m"].to_numpy()
    curves = {name: curve for name in names if (curve := well.find(name))}
    if not all(curve.points for curve in curves.values()):
        table = table.assign(**{n: _joined(c, depth_m) for n, c in curves.items() if c.points})
    values = table[names].to_numpy(dtype=float, copy=True)
    for column, item in enumerate(inputs):
        if item.logarithmic:
            values[:, column] = np.log10(np.where(values[:, column] > 0, values[:, column], np.nan))
    return depth_m, np.where(np.isfinite(values), values, np.nan)


def in_own_units(inputs: Sequence[Input], values: FloatArray) -> pd.DataFrame:
    columns = zip(inputs, values.T, strict=True)
    return pd.DataFrame({i.name: 10**column if i.logarithmic else column for i, column in columns})


def _joined(curve: Curve, depth_m: FloatArray) -> FloatArray:
    known = np.isfinite(curve.values)
    own, values = curve.depth_m[known], curve.values[known]
    below = np.searchsorted(own, depth_m).clip(0, own.size - 1)
    bridged = own[below] - own[(below - 1).clip(0)] <= CORE_GAP_M
    line = np.interp(depth_m, own, values, left=np.nan, right=np.nan)
    return np.where(bridged, line, curve.at(depth_m))
