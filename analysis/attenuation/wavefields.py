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
    """Every trace is scaled to a direct arrival of unit height, and turned to make that a peak.

    ``upgoing`` is in two-way time. In the others, time is counted from the first break.
    ``direct`` is the flattened gather less the upgoing waves. Unlike ``downgoing``, which is a
    median across levels, it still holds each level's own pulse.
    """

    flattened: Gather
    downgoing: Gather
    direct: Gather
    upgoing: Gather


def separate(gather: Gather, picks: Picks, median_levels: int) -> Wavefields:
    """Median filters along the downgoing and then the upgoing moveout, applied twice.

    The second pass finds the downgoing field with most reflections already out of its way.
    """
    time_s = picks.time_s
    lead_s = max(FLATTEN_AT_S, 3 * picks.period_s)
    length_s = max(float(gather.time_s[-1] - time_s.min()), 2 * lead_s)
    flat = gather.cut(time_s, -lead_s, length_s)
    # A peak alone would be a noisy scale, so the energy around it is matched to the peaks' trend.
    window = flat_top(flat.time_s, -picks.period_s, picks.period_s, 0.5)
    energy = np.linalg.norm(flat.traces * window, axis=1) + 1e-300
    height = np.abs(flat.traces[:, np.abs(flat.time_s).argmin()]) / energy
    scale = picks.sign / (energy * running_median(height, median_levels).clip(1e-6))
    flat = replace(flat, traces=(flat.traces * scale[:, None]).astype(np.float32))

    direct = down = up = flat
    for _ in range(2):
        down = replace(flat, traces=running_median(direct.traces, median_levels))
        rest = replace(flat, traces=flat.traces - down.traces)
        up = rest.cut(-2 * time_s, 0.0, float(gather.time_s[-1] + time_s.max()))
        up = replace(up, traces=running_median(up.traces.astype(np.float32), median_levels))
        echoes = up.cut(2 * time_s, flat.start_s, float(flat.time_s[-1])).traces
        direct = replace(flat, traces=(flat.traces - echoes).astype(np.float32))
    return Wavefields(flat, down, direct, up)


def corridor_stack(upgoing: Gather, time_s: FloatArray, corridor_s: float) -> FloatArray:
    """The mean of the upgoing traces just after their first breaks, where multiples are fewest.

    The deepest five levels are kept to their ends, to see below the well. NaN where no level is.
    """
    since_s = upgoing.time_s - 2 * time_s[:, None]
    inside = (since_s >= 0) & (since_s <= corridor_s)
    inside[-5:] = since_s[-5:] >= 0
    fold = inside.sum(axis=0)
    return np.where(fold > 0, (upgoing.traces * inside).sum(axis=0) / fold.clip(1), np.nan)
