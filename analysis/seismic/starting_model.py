"""Well logs spread along horizons: the low-frequency model that an inversion starts from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.seismic.resampling import averaged, filled, low_pass, sample_at

CUT_HZ = 10.0
_THINNEST_LAYER_S = 1e-4
# Beyond the end of its log, a well's departure from the field's trend dies away over this time.
_FADE_S = 0.1


@dataclass(frozen=True, eq=False)
class ControlLog:
    """A log on the model's time axis, with the trace that each sample lies on."""

    values: FloatArray
    rows: IntArray
    columns: IntArray


@dataclass(frozen=True, eq=False)
class StartingModel:
    """Any property (ln Z, say) at any trace, computed when asked for.

    Times are first mapped so that every horizon is flat: in proportion between horizons, by a
    shift above and below them. There the low-passed logs are mixed by inverse distance squared.
    """

    times_s: FloatArray
    horizons_s: FloatArray  # (rows, columns, horizons), in order and without holes
    levels_s: FloatArray
    flat_times_s: FloatArray
    logs: FloatArray  # (wells, flat times)
    places: FloatArray  # (wells, 2): row and column
    spacing_m: tuple[float, float]

    @classmethod
    def build(
        cls,
        logs: Sequence[ControlLog],
        times_s: FloatArray,
        horizons_s: FloatArray,
        spacing_m: tuple[float, float] = (25.0, 25.0),
        cut_hz: float = CUT_HZ,
    ) -> "StartingModel":
        """``horizons_s`` is (rows, columns, horizons) as ``stack_horizons`` gives it."""
        interval = float(times_s[1] - times_s[0])
        levels = horizons_s.mean(axis=(0, 1), dtype=float)
        relief = float(np.abs(horizons_s - levels).max(initial=0.0))
        margin = int(np.ceil(relief / interval))
        flat_times = times_s[0] + interval * np.arange(-margin, len(times_s) + margin)
        flattened, places = [], []
        for log in logs:
            at_well = horizons_s[log.rows, log.columns]
            flat = np.maximum.accumulate(flatten(times_s[:, None], at_well, levels)[:, 0])
            flattened.append(low_pass(averaged(flat, log.values, flat_times), interval, cut_hz))
            logged = np.isfinite(log.values)
            places.append([np.median(log.rows[logged]), np.median(log.columns[logged])])
        whole = _extended(np.array(flattened), interval, cut_hz).astype(np.float32)
        return cls(times_s, horizons_s, levels, flat_times, whole, np.array(places), spacing_m)

    def block(self, rows: slice, columns: slice) -> FloatArray:
        """(rows, columns, samples)."""
        row_numbers = np.arange(self.horizons_s.shape[0])[rows]
        column_numbers = np.arange(self.horizons_s.shape[1])[columns]
        result = np.empty((len(row_numbers), len(column_numbers), len(self.times_s)), np.float32)
        for index, row in enumerate(row_numbers):
            result[index] = self.traces(np.full(len(column_numbers), row), column_numbers)
        return result

    def along(self, rows: IntArray, columns: IntArray) -> FloatArray:
        """One trace whose every sample has its own row and column, as a deviated well's does."""
        places, which = np.unique(np.column_stack([rows, columns]), axis=0, return_inverse=True)
        return self.traces(*places.T)[which.ravel(), np.arange(len(rows))]

    def traces(self, rows: IntArray, columns: IntArray) -> FloatArray:
        """(traces, samples)."""
        offsets = (np.column_stack([rows, columns])[:, None] - self.places) * self.spacing_m
        weights = 1 / ((offsets**2).sum(axis=-1) + 1.0)
        mixed = (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32) @ self.logs
        flat = flatten(self.times_s, self.horizons_s[rows, columns], self.levels_s)
        return sample_at(mixed, (flat - self.flat_times_s[0]) / (self.times_s[1] - self.times_s[0]))


def stack_horizons(surfaces: Sequence[FloatArray], shape: tuple[int, int]) -> FloatArray:
    """Surfaces without holes as (rows, columns, horizons), top first and never crossing."""
    if not surfaces:
        return np.zeros((*shape, 0), np.float32)
    stacked = np.stack(sorted(surfaces, key=np.mean), axis=-1)
    gaps = _THINNEST_LAYER_S * np.arange(len(surfaces))
    return np.asarray(np.maximum.accumulate(stacked - gaps, axis=-1) + gaps, dtype=np.float32)


def flatten(times_s: FloatArray, horizons_s: FloatArray, levels_s: FloatArray) -> FloatArray:
    """Times as they would be if each trace's horizons (traces, horizons) lay at the levels."""
    if not levels_s.size:
        return times_s + np.zeros((len(horizons_s), 1))
    shifts = levels_s - horizons_s
    flat = times_s + shifts[:, :1]
    for layer in range(len(levels_s) - 1):
        top, base = horizons_s[:, layer, None], horizons_s[:, layer + 1, None]
        change = shifts[:, layer + 1, None] - shifts[:, layer, None]
        flat += np.clip((times_s - top) / (base - top), 0, 1) * change
    return np.asarray(flat)


def _extended(logs: FloatArray, interval_s: float, cut_hz: float) -> FloatArray:
    """Logs (wells, samples) without gaps: each falls back on the mean of the others."""
    known = np.isfinite(logs)
    count = known.sum(axis=0)
    mean = np.where(count > 0, np.nansum(logs, axis=0) / np.maximum(count, 1), np.nan)
    trend = low_pass(filled(mean), interval_s, cut_hz)
    index = np.arange(logs.shape[1])
    whole = np.tile(trend, (len(logs), 1))
    for well in np.flatnonzero(known.any(axis=1)):
        first, last = np.flatnonzero(known[well])[[0, -1]]
        beyond = np.maximum(first - index, index - last).clip(0) * interval_s
        whole[well] += filled(logs[well] - trend) * np.exp(-((beyond / _FADE_S) ** 2))
    return whole
