"""Setting aside readings that no rock gives."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.curve import Curve
from analysis.model.families import FAMILIES


def plausible_values(
    values: FloatArray, family: str | None, well: str, warnings: list[str]
) -> FloatArray:
    """The values, with NaN for those outside their family's plausible range."""
    if family not in FAMILIES:
        return values
    low, high = FAMILIES[family].plausible
    wild = (values < low) | (values > high)
    if wild.any():
        limits = f"{low:g} to {high:g} {FAMILIES[family].unit}".strip()
        warnings.append(f"{well}: {family} is outside {limits} at {wild.sum()} depths, not used.")
    return np.where(wild, np.nan, values)


def plausible_curve(curve: Curve, well: str, warnings: list[str]) -> Curve:
    return replace(curve, values=plausible_values(curve.values, curve.family, well, warnings))


def plausible_logs(logs: pd.DataFrame, well: str, warnings: list[str]) -> dict[str, FloatArray]:
    """The numeric columns of a table whose curves are named by family."""
    return {
        name: plausible_values(logs[name].to_numpy(), name, well, warnings)
        for name in logs.columns
        if name != "well"
    }
