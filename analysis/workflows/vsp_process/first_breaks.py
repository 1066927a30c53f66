"""Automatic picks, the levels they cannot serve, and the interpreter's edits over both."""

import numpy as np
import pandas as pd

from analysis.attenuation import picking
from analysis.attenuation.gather import Gather, running_median
from analysis.attenuation.picking import Picks
from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import UserError
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.vsp_process.edits import Edits
from analysis.workflows.vsp_process.parameters import ProcessParameters

FEWEST_LEVELS = 3
# An arrival that correlates less than this with its neighbours' is noise, or another event.
LEAST_MATCH = 0.8
# The largest sample of pure noise stands three to four deviations high.
LEAST_CLARITY = 4.5
SAME_LEVEL_M = 0.5


def first_breaks(
    well: Well,
    dataset: Dataset,
    raw: Gather,
    clean: Gather,
    params: ProcessParameters,
    warnings: list[str],
) -> tuple[pd.DataFrame, Picks]:
    """A row for every level, and the picks of those that are used. ``clean`` has the live ones."""
    live = np.isin(raw.depth_m, clean.depth_m)
    auto = picking.pick(clean, params.event)
    time_s, sign, match = np.full((3, len(live)), np.nan)
    time_s[live], sign[live], match[live] = auto.time_s, auto.sign, auto.match
    note = np.where(live, np.where(match < LEAST_MATCH, "unlike its neighbours", ""), "dead")
    note = note.astype(object)
    note[(note == "") & _cut_short(raw, time_s, auto.period_s)] = "at the edge of the record"
    early = _too_early(auto.time_s, auto.period_s)
    if early.mean() < 0.25:
        note[np.flatnonzero(live)[early]] = "earlier than the levels above"
    if (note[live] == "").mean() < 0.5 or _clarity(clean.traces) < LEAST_CLARITY:
        raise UserError(
            f"No direct arrival runs through the VSP of {well.name}: most levels are noise, or "
            "unlike their neighbours. Check the depth header and the component, and that a "
            "vibrator record has been correlated."
        )
    edited = np.zeros(len(live), bool)
    changes = Edits.load(well, dataset.name).by_depth | dict.fromkeys(params.exclude_m)
    for depth_m, edit_s in changes.items():
        level = int(np.abs(raw.depth_m - depth_m).argmin())
        if abs(raw.depth_m[level] - depth_m) > SAME_LEVEL_M:
            warnings.append(f"The VSP of {well.name} has no level at {depth_m:g} m to change.")
        elif live[level]:
            edited[level], note[level] = True, "left out" if edit_s is None else ""
            time_s[level] = time_s[level] if edit_s is None else edit_s
    used = note == ""
    require_levels(well, used, "have a usable pick")
    if (unusable := ~used & ~edited).any():
        warnings.append(
            f"{unusable.sum()} of {len(used)} levels in {well.name} have no usable first break "
            f"({_some(raw.depth_m[unusable])} m) and are left out."
        )
    picks = Picks(time_s[used], sign[used], match[used], auto.period_s)
    if (turned := used & (sign != (1 if picks.event == "peak" else -1))).any():
        note[turned] = "polarity reversed"
        warnings.append(
            f"Reversed polarity was corrected in {well.name} at {_some(raw.depth_m[turned])} m."
        )
    if np.corrcoef(raw.depth_m[used], picks.time_s)[0, 1] <= 0:
        raise UserError(
            f"First breaks in {well.name} do not get later with depth. Import the VSP again with "
            "the right depth_byte, or with its depths in the order of its traces."
        )
    table = {"well": well.name, "depth_m": raw.depth_m, "pick_ms": 1000 * time_s}
    return pd.DataFrame(
        table | {"match": match, "used": used, "edited": edited, "note": note}
    ), picks


def _clarity(traces: FloatArray) -> float:
    """How far the largest sample of a typical trace stands above its background's deviation."""
    size = np.abs(traces - np.median(traces, axis=1, keepdims=True))
    return float(np.median(size.max(axis=1) / (np.median(size, axis=1) / 0.6745 + 1e-30)))


def _too_early(time_s: FloatArray, period_s: float) -> BoolArray:
    return time_s < np.maximum.accumulate(np.minimum(time_s, running_median(time_s, 9))) - period_s


def _cut_short(raw: Gather, time_s: FloatArray, period_s: float) -> BoolArray:
    """Arrivals whose pulse the record does not hold whole."""
    return np.asarray((time_s < raw.start_s + period_s / 4) | (time_s > raw.time_s[-1] - period_s))


def require_levels(well: Well, levels: BoolArray, what: str) -> None:
    if levels.sum() < FEWEST_LEVELS:
        raise UserError(
            f"Only {levels.sum()} levels of the VSP of {well.name} {what}. "
            f"It needs {FEWEST_LEVELS} or more."
        )


def _some(depth_m: FloatArray) -> str:
    return ", ".join(f"{depth:.0f}" for depth in depth_m[:5]) + ", …" * (len(depth_m) > 5)
