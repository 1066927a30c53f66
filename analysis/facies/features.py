"""What an interpreter reads besides the value at a depth: its neighbourhood and its well."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.facies.windows import DepthWindows
from analysis.model.arrays import FloatArray

BED_M = 5.0
TEXTURE_M = (1.0, 2.0)
TREND_M = 30.0
SEPARATION_M = 3.0
# Clean and shale lines are these quantiles of gamma ray in a window this long.
SHALE_LINE_M = 200.0
CLEAN_AND_SHALE = (0.05, 0.90)
# Limestone and fresh water: they only set the zero of each separation, and trees ignore that.
MATRIX_DENSITY, FLUID_DENSITY = 2.71, 1.0
MATRIX_SLOWNESS, FLUID_SLOWNESS = 47.6, 189.0


def context_features(
    depth_m: FloatArray, logs: FloatArray, families: Sequence[str | None]
) -> FloatArray:
    """Features of one well, a row a depth. They use no labels and no other well.

    For each log: its value, its rank in the well, its departure from the bed's median and from
    the trend, and its roughness. Then the porosity separations and a gamma index against moving
    clean and shale lines, where ``families`` has the logs for them.
    """
    windows = DepthWindows(depth_m)
    ripple = logs - windows.mean(logs, TEXTURE_M[0])
    parts = [
        logs,
        pd.DataFrame(logs).rank(pct=True).to_numpy(),
        logs - windows.quantile(logs, BED_M),
        logs - windows.mean(logs, TREND_M),
        np.sqrt(windows.mean(ripple**2, TEXTURE_M[1])),
    ]
    named = {family: logs[:, [column]] for column, family in enumerate(families)}
    for separation in _separations(named):
        parts += [separation, windows.mean(separation, SEPARATION_M)]
    gamma = named.get("CGR", named.get("GR"))
    if gamma is not None:
        clean, shale = (windows.quantile(gamma, SHALE_LINE_M, share) for share in CLEAN_AND_SHALE)
        parts += [_ratio(gamma - clean, shale - clean), _ratio(gamma, shale)]
    return np.hstack(parts).astype(np.float32)


def _separations(logs: dict[str | None, FloatArray]) -> list[FloatArray]:
    """Neutron less density porosity, neutron less sonic porosity, and impedance."""
    found = []
    if {"NPHI", "RHOB"} <= logs.keys():
        porosity = (MATRIX_DENSITY - logs["RHOB"]) / (MATRIX_DENSITY - FLUID_DENSITY)
        found.append(logs["NPHI"] - porosity)
    if {"NPHI", "DT"} <= logs.keys():
        porosity = (logs["DT"] - MATRIX_SLOWNESS) / (FLUID_SLOWNESS - MATRIX_SLOWNESS)
        found.append(logs["NPHI"] - porosity)
    if {"RHOB", "DT"} <= logs.keys():
        found.append(_ratio(logs["RHOB"], logs["DT"]))
    return found


def _ratio(above: FloatArray, below: FloatArray) -> FloatArray:
    return above / np.where(below > 0, below, np.nan)
