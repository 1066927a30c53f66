"""Separating a VSP into its downgoing and upgoing waves, and the corridor stack."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.attenuation.gather import Gather, flat_top, running_median
from analysis.attenuation.picking import Picks
from analysis.model.arrays import FloatArray

# Flattened gathers keep this much time before the first break.
FLATTEN_AT_S = 0.1


@dataclass(frozen=True, eq=False)
class Wavefields:
    """``upgoing`` is in two-way time. In the others, time is counted from the first break."""

    flattened: Gather
    downgoing: Gather
    upgoing: Gather


def flatten(gather: Gather, picks: Picks, length_s: float) -> Gather:
    """Traces with their first breaks at time zero, as peaks of unit height."""
    flat = gather.cut(picks.time_s, -max(FLATTEN_AT_S, 2 * picks.period_s), length_s)
    scale = picks.sign / arrival_height(flat, picks.period_s)
    return replace(flat, traces=(flat.traces * scale[:, None]).astype(np.float32))


def arrival_height(flat: Gather, period_s: float) -> FloatArray:
    """A peak alone would be a noisy scale, so this is the energy around it, scaled to match."""
    window = flat_top(flat.time_s, -period_s, period_s, 0.5)
    energy = np.linalg.norm(flat.traces * window, axis=1) + 1e-300
    peak = np.abs(flat.traces[:, np.abs(flat.time_s).argmin()])
    return np.asarray(energy * running_median(peak / energy, 15).clip(1e-6))


def separate(gather: Gather, picks: Picks, median_levels: int) -> Wavefields:
    """A median across the flattened levels is the downgoing field, and the rest goes up.

    The rest is aligned in two-way time, where a second median takes out its noise.
    """
    time_s, end_s = picks.time_s, float(gather.time_s[-1])
    flat = flatten(gather, picks, max(end_s - float(time_s.min()), 3 * picks.period_s))
    down = replace(flat, traces=running_median(flat.traces, median_levels))
    rest = replace(flat, traces=flat.traces - down.traces)
    up = rest.cut(-2 * time_s, 0.0, end_s + float(time_s.max()))
    enhanced = running_median(up.traces.astype(np.float32), median_levels // 2 | 1)
    return Wavefields(flat, down, replace(up, traces=enhanced))


def corridor_stack(upgoing: Gather, time_s: FloatArray, corridor_s: float) -> FloatArray:
    """The mean of the upgoing traces just after their first breaks, where multiples are fewest.

    The deepest five levels are kept to their ends, to see below the well. NaN where no level is.
    """
    since_s = upgoing.time_s - 2 * time_s[:, None]
    inside = (since_s >= 0) & (since_s <= corridor_s)
    inside[-5:] = since_s[-5:] >= 0
    fold = inside.sum(axis=0)
    return np.where(fold > 0, (upgoing.traces * inside).sum(axis=0) / fold.clip(1), np.nan)
