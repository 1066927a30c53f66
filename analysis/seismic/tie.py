"""Tying a well's reflectivity to a seismic trace, and what the same tie reaches by chance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic.synthetic import convolve, correlation
from analysis.seismic.timedepth import TimeDepth
from analysis.seismic.warping import Interpolator, Search, best_warps
from analysis.seismic.wavelets import Wavelet

CHANCE_TRIALS = 100
CHANCE_PERCENTILE = 95
# A tie is trusted where its r exceeds the chance level by this much.
CLEAR_MARGIN = 0.1
# A search that may widen looks this many times further. If it stopped at its limit, a small gain
# in r justifies that.
_WIDER = 3
_WORTH_GOING_ON = 0.002

# Gives a wavelet from reflectivity and a trace that is NaN outside the window.
WaveletFit = Callable[[FloatArray, FloatArray], Wavelet]


@dataclass(frozen=True, eq=False)
class Tie:
    """``delay_s`` is, at each sample of the trace, seismic time minus the log's time.

    Outside the window it is held. ``r_chance`` is NaN where no trials were asked for.
    ``max_shift_s`` is how far the search went.
    """

    delay_s: FloatArray
    wavelet: Wavelet
    rotation_deg: float
    r: float
    r_chance: float
    max_shift_s: float


def automatic_tie(
    reflectivity: FloatArray,
    trace: FloatArray,
    window: slice,
    wavelet: Wavelet,
    search: Search,
    trials: int = CHANCE_TRIALS,
    fit_wavelet: WaveletFit | None = None,
) -> Tie:
    """Shift, rotate and stretch a synthetic onto a trace; both share one time axis.

    The chance level is the 95th percentile of r when all of this, ``fit_wavelet`` included, is
    repeated on traces with the same amplitude spectrum and random phase.
    """
    interval = wavelet.interval_s
    traces = np.vstack([trace[window], random_phase(trace[window], trials)])
    synthetic = convolve(reflectivity, wavelet)
    delays, phases = best_warps(synthetic, traces, window.start, interval, search)
    read = Interpolator(reflectivity)
    fits = []
    for windowed, delay, phase in zip(traces, delays, phases, strict=True):
        whole = np.pad(delay, (window.start, len(trace) - window.stop), mode="edge")
        moved = read(np.arange(len(trace)) - whole) * (1 - np.gradient(whole))
        target = np.full(len(trace), np.nan)
        target[window] = windowed
        fitted = fit_wavelet(moved, target) if fit_wavelet else wavelet.rotated(phase)
        fits.append((whole * interval, fitted, correlation(convolve(moved, fitted), target)))
    chance = np.percentile([r for *_, r in fits[1:]], CHANCE_PERCENTILE) if trials else np.nan
    delay_s, fitted, r = fits[0]
    return Tie(delay_s, fitted, float(phases[0]), r, float(chance), search.max_shift_s)


def widening_tie(
    reflectivity: FloatArray,
    trace: FloatArray,
    window: slice,
    wavelet: Wavelet,
    search: Search,
    trials: int = CHANCE_TRIALS,
    fit_wavelet: WaveletFit | None = None,
) -> Tie:
    """``automatic_tie``, searched further if the true cycle lies beyond the shift allowed.

    A wrong cycle within reach can beat chance. The wider tie is taken only if it beats both
    the narrow one and, clearly, the wider search's own chance level.
    """

    def tied(within: Search, count: int) -> Tie:
        return automatic_tie(reflectivity, trace, window, wavelet, within, count, fit_wavelet)

    near = tied(search, trials)
    wider = replace(search, max_shift_s=_WIDER * search.max_shift_s)
    stopped = abs(near.delay_s[window].mean()) > 0.99 * search.max_shift_s
    if tied(wider, 0).r < near.r + (_WORTH_GOING_ON if stopped else CLEAR_MARGIN):
        return near
    far = tied(wider, trials)
    return far if far.r >= far.r_chance + CLEAR_MARGIN else near


def random_phase(trace: FloatArray, count: int, seed: int = 0) -> FloatArray:
    """Traces (count, samples) with the amplitude spectrum of this one."""
    amplitude = np.abs(np.fft.rfft(trace - trace.mean()))
    phase = np.random.default_rng(seed).uniform(0, 2 * np.pi, (count, len(amplitude)))
    return np.fft.irfft(amplitude * np.exp(1j * phase), len(trace))


def cross_correlation(
    synthetic: FloatArray, trace: FloatArray, window: slice, interval_s: float, max_lag_s: float
) -> tuple[FloatArray, FloatArray]:
    """Lags in seconds, an eighth of a sample apart, and r with the synthetic that much later."""
    reach = int(8 * max_lag_s / interval_s)
    lags = np.arange(-reach, reach + 1) / 8
    moved = Interpolator(synthetic)(np.arange(window.start, window.stop) - lags[:, None])
    moved -= moved.mean(axis=1, keepdims=True)
    centred = trace[window] - trace[window].mean()
    scale = np.linalg.norm(moved, axis=1) * np.linalg.norm(centred)
    return lags * interval_s, moved @ centred / np.maximum(scale, 1e-30)


def delayed(relation: TimeDepth, times_s: FloatArray, delay_s: FloatArray) -> TimeDepth:
    """A relation moved by a delay that is given at each seismic time."""
    return TimeDepth(
        relation.md_m, relation.twt_s + np.interp(relation.twt_s, times_s - delay_s, delay_s)
    )


def pinned(relation: TimeDepth, pins: Sequence[tuple[float, float]]) -> TimeDepth:
    """A relation through pins of (MD, time): stretched evenly between them, shifted beyond.

    >>> relation = TimeDepth(np.array([0.0, 100, 200]), np.array([1.0, 1.1, 1.2]))
    >>> pinned(relation, [(0, 1.0), (200, 1.22)]).twt_s.round(3).tolist()
    [1.0, 1.11, 1.22]
    """
    if not pins:
        return relation
    md, twt = np.array(sorted(pins)).T
    now = relation.time(md)
    if np.isnan(now).any():
        raise UserError(
            f"The pin at {md[np.isnan(now)][0]:g} m is outside the well, which has times from "
            f"{relation.md_m[0]:.0f} to {relation.md_m[-1]:.0f} m MD."
        )
    if (crossed := np.flatnonzero((np.diff(twt) <= 0) | (np.diff(md) <= 0))).size:
        raise UserError(
            f"The pins at {md[crossed[0]]:g} and {md[crossed[0] + 1]:g} m cross: time must "
            "increase with depth. Remove one."
        )
    depths = np.union1d(relation.md_m, md)
    times = relation.time(depths)
    return TimeDepth(depths, times + np.interp(times, now, twt - now))


def velocity_change(before: TimeDepth, after: TimeDepth) -> FloatArray:
    """The share by which interval velocity changed, between each pair of ``before``'s depths."""
    old, new = np.diff(before.twt_s), np.diff(after.time(before.md_m))
    return np.where(new > 1e-9, old / np.maximum(new, 1e-9) - 1, 0.0)


def scale_to(
    pairs: Sequence[tuple[FloatArray, FloatArray]], wavelet: Wavelet, rotate: bool = False
) -> Wavelet:
    """A wavelet scaled, and if asked rotated, to fit (reflectivity, trace) pairs in least squares.

    Trace samples that are NaN are left out.
    """
    parts = [wavelet, wavelet.rotated(90)] if rotate else [wavelet]
    design = np.vstack([np.column_stack([convolve(r, part) for part in parts]) for r, _ in pairs])
    data = np.concatenate([trace for _, trace in pairs])
    use = np.isfinite(data)
    weights = np.linalg.lstsq(design[use], data[use], rcond=None)[0]
    return Wavelet(weights @ np.array([part.values for part in parts]), wavelet.interval_s)
