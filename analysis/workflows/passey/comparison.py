"""Computed TOC against the lab's."""

import numpy as np
import pandas as pd

from analysis.geochemistry import passey
from analysis.model.arrays import FloatArray
from analysis.workflows.passey.calibration import FEWEST_SAMPLES

DEPTH_BLOCKS = 5


def held_out_toc(lab: pd.DataFrame, background_wt: float) -> FloatArray:
    """TOC at each sample, with LOM fitted to the other depth blocks."""
    separation, measured = lab["DLOGR"].to_numpy(), lab["TOC"].to_numpy()
    paired = np.flatnonzero(np.isfinite(separation + measured))
    predicted = np.full(len(lab), np.nan)
    for hidden in np.array_split(paired, DEPTH_BLOCKS):
        seen = np.setdiff1d(paired, hidden)
        lom = passey.fit_lom(separation[seen], measured[seen], background_wt)
        # Where no LOM fits, the separation is given no weight.
        predicted[hidden] = passey.toc(
            separation[hidden], np.nan_to_num(lom, nan=99), background_wt
        )
    return predicted


def _agreement(computed: FloatArray, measured: FloatArray) -> dict[str, float]:
    error = computed - measured
    varies = computed.std() > 0 and measured.std() > 0
    return {
        "samples": len(error),
        "rmse": float(np.sqrt(np.mean(error**2))),
        "bias": float(error.mean()),
        "slope": float(np.polyfit(measured, computed, 1)[0]) if varies else np.nan,
        "r2": float(np.corrcoef(measured, computed)[0, 1] ** 2) if varies else np.nan,
        "rmse_of_mean": float(measured.std()),
    }


def compare(lab: pd.DataFrame) -> dict[str, dict[str, float]]:
    """``lab`` for the curve as computed, and ``held_out`` where LOM was fitted."""
    scores = {}
    for key, column in (("lab", "TOC_COMPUTED"), ("held_out", "TOC_HELD_OUT")):
        pairs = lab.dropna(subset=column)
        if len(pairs) >= FEWEST_SAMPLES:
            scores[key] = _agreement(pairs[column].to_numpy(), pairs["TOC"].to_numpy())
    return scores
