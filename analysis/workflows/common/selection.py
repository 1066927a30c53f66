"""Choosing wells and depths: the parameters that every well workflow shares."""

import math
from collections.abc import Callable, Sequence
from typing import Self, TypeVar

import numpy as np
import pandas as pd
from pydantic import model_validator

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import UserError
from analysis.model.well import Interval
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.engine.parameters import Parameters, parameter

T = TypeVar("T")


class WellParameters(Parameters):
    """``well`` and ``wells`` add up; with neither, every well that has the data is used."""

    well: str | None = parameter(None, "One well.")
    wells: tuple[str, ...] = parameter((), "Several wells. Default: all that have the data.")
    zone: str | None = parameter(None, "Only this zone.")
    top_m: float | None = parameter(None, "Only below this depth.", label="Top", unit="m")
    base_m: float | None = parameter(None, "Only above this depth.", label="Base", unit="m")

    @model_validator(mode="after")
    def _top_above_base(self) -> Self:
        if self.top_m is not None and self.base_m is not None and self.top_m >= self.base_m:
            raise ValueError("The top must be shallower than the base")
        return self


def choose_wells(
    project: Project, params: WellParameters, needs: Sequence[str], warnings: list[str]
) -> list[Well]:
    """The wells to work on. One that lacks a curve or the zone is left out with a warning,
    unless that leaves none."""
    named = [params.well, *params.wells] if params.well else list(params.wells)
    candidates = list({w.id: w for w in map(project.well, named)}.values()) or project.wells()
    chosen, reasons = [], []
    for well in candidates:
        try:
            for selector in needs:
                if not well.has(selector):
                    well.curve(selector)
            if params.zone:
                well.zone(params.zone)
            chosen.append(well)
        except UserError as error:
            reasons.append(str(error))
    if not chosen:
        raise UserError(" ".join(reasons[:3]) or "The project has no wells. Import some first.")
    warnings += [f"Left out: {reason.partition('. ')[0]}." for reason in reasons]
    return chosen


def each_well(wells: Sequence[Well], work: Callable[[Well], T], warnings: list[str]) -> list[T]:
    """Work through wells. One that cannot be done is left out with a warning, unless all are."""
    done, errors = [], []
    for well in wells:
        try:
            done.append(work(well))
        except UserError as error:
            errors.append(error)
            warnings.append(f"{well.name} is left out: {error}")
    if errors and not done:
        raise errors[0]
    return done


def in_range(well: Well, params: WellParameters, depth_m: FloatArray) -> BoolArray:
    """Which depths lie in the chosen zone and depth range."""
    top = -math.inf if params.top_m is None else params.top_m
    base = math.inf if params.base_m is None else params.base_m
    keep = (depth_m >= top) & (depth_m <= base)
    if params.zone:
        keep &= within(well.zone(params.zone), depth_m)
    return keep


def within(intervals: Sequence[Interval], depth_m: FloatArray) -> BoolArray:
    inside = np.zeros(len(depth_m), dtype=bool)
    for interval in intervals:
        inside |= (depth_m >= interval.top_m) & (depth_m < interval.base_m)
    return inside


def read_logs(
    well: Well, params: WellParameters, required: Sequence[str], optional: Sequence[str] = ()
) -> pd.DataFrame:
    """``well``, ``depth_m`` and the curves, over the chosen zone and depth range."""
    logs = well.logs(required, optional)
    if params.zone or params.top_m is not None or params.base_m is not None:
        logs = logs[in_range(well, params, logs["depth_m"].to_numpy())].reset_index(drop=True)
    logs.insert(0, "well", well.name)
    return logs


def zone_names(well: Well, depth_m: FloatArray) -> pd.Categorical:
    """The zone at each depth, ``""`` outside all. Where zones nest, the thinnest wins."""
    names = ["", *dict.fromkeys(zone.name for zone in well.zones if zone.name)]
    codes = np.zeros(len(depth_m), dtype=int)
    for zone in sorted(well.zones, key=lambda zone: zone.top_m - zone.base_m):
        codes[within([zone], depth_m)] = names.index(zone.name)
    return pd.Categorical.from_codes(codes, names)
