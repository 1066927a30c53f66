"""The search behind an automatic tie: the shift, phase and smooth stretch that best fit a trace.

Many traces are searched at once, because the chance level needs the same search on noise.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.model.arrays import FloatArray

_UPSAMPLING = 8
_PHASES = 18
_REFINEMENTS = 8
# What the full allowed stretch, and a reversal of polarity, must each gain in r to be worth it.
_STRETCH_COST = 0.05
_REVERSAL_COST = 0.03
# The share of the synthetic's energy charged in the coarse search, which stands in for the
# normalisation of r; without it strong events would be stretched for their own sake.
_ENERGY_COST = 0.35


@dataclass(frozen=True)
class Search:
    """What the tie may change. With ``phase_deg`` set, the wavelet is rotated by just that."""

    max_shift_s: float = 0.06
    max_velocity_change: float = 0.10
    knot_spacing_s: float = 0.12
    phase_deg: float | None = None


class Interpolator:
    """Reads a band-limited series between its samples; zero beyond its ends."""

    def __init__(self, series: FloatArray, analytic: bool = False) -> None:
        size = len(series) + 32
        spectrum = np.fft.rfft(series, size) * _UPSAMPLING
        spectrum[1:] *= 2
        fine = np.fft.ifft(spectrum, size * _UPSAMPLING)[: len(series) * _UPSAMPLING]
        self._fine = np.pad(fine if analytic else fine.real, (1, 2))

    def __call__(self, position: FloatArray) -> np.ndarray:
        place = np.clip(position * _UPSAMPLING + 1, 0, len(self._fine) - 2)
        index = place.astype(np.intp)
        return np.asarray(
            self._fine[index] + (self._fine[index + 1] - self._fine[index]) * (place - index)
        )


def best_warps(
    synthetic: FloatArray, traces: FloatArray, first: int, interval_s: float, search: Search
) -> tuple[FloatArray, FloatArray]:
    """For each of traces (traces, window): the delay of every sample, and a phase in degrees.

    The window starts at sample ``first`` of the synthetic. Trace sample k then matches the rotated
    synthetic at ``first + k - delay[k]``. Dynamic programming over straight pieces finds the best
    cycle; Gauss-Newton steps then fit a delay whose slope is continuous and within the limit.
    """
    traces = _unit(traces)
    count = traces.shape[1]
    size = np.linalg.norm(synthetic[first : first + count]) or np.linalg.norm(synthetic) or 1.0
    read = Interpolator(synthetic / size, analytic=True)
    pieces = max(1, round(count * interval_s / search.knot_spacing_s))
    knots = np.rint(np.linspace(0, count - 1, pieces + 1)).astype(int)
    delays, phase = _coarse(read, traces, first, knots, interval_s, search)
    return _refined(read, traces, first, knots, delays, phase, interval_s, search)


def _unit(traces: FloatArray) -> FloatArray:
    centred = traces - traces.mean(axis=-1, keepdims=True)
    return np.asarray(centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-30))


def _phase_cost(phase: FloatArray) -> FloatArray:
    return np.asarray(_REVERSAL_COST * (1 - np.cos(phase)) / 2)


def _coarse(
    read: Interpolator,
    traces: FloatArray,
    first: int,
    knots: np.ndarray,
    interval_s: float,
    search: Search,
) -> tuple[FloatArray, FloatArray]:
    """Delays at the knots (traces, knots) and phases in radians, from a grid of each."""
    step = max(0.5, search.max_shift_s / interval_s / 100)
    reach = int(search.max_shift_s / interval_s / step)
    lags = np.arange(-reach, reach + 1) * step
    fixed = search.phase_deg
    phases = np.radians(np.arange(_PHASES) * 360 / _PHASES if fixed is None else [fixed])
    turns = np.array([np.cos(phases), -np.sin(phases)], dtype=np.float32)
    total = np.zeros((len(lags), len(traces), len(phases)), np.float32)
    history = []
    for top, base in pairwise(knots):
        samples = np.arange(top, base + (base == knots[-1]))
        most = int(search.max_velocity_change * (base - top) / step)
        moves = np.arange(-most, most + 1)
        best = np.full_like(total, -np.inf)
        gains = []
        for move in range(-most, most + 1):
            slope = move * step / (base - top)
            seen = read(first + samples - lags[:, None] - slope * (samples - base))
            match = seen @ traces[:, samples].T
            cost = _ENERGY_COST * (np.abs(seen) ** 2).sum(axis=1) / 2
            if move:
                cost += _STRETCH_COST * (slope / search.max_velocity_change) ** 2 / (len(knots) - 1)
            gain = np.stack([match.real, match.imag], axis=-1).astype(np.float32)
            gains.append((gain, cost.astype(np.float32)))
            if abs(move) < len(lags):
                to = slice(max(move, 0), len(lags) + min(move, 0))
                start = slice(max(-move, 0), len(lags) + min(-move, 0))
                reached = (gain[to].reshape(-1, 2) @ turns).reshape(total[start].shape)
                reached += total[start] - gains[-1][1][to, None, None]
                np.maximum(best[to], reached, out=best[to])
        history.append((total, moves, gains))
        total = best
    each = np.arange(len(traces))
    ends = (total - _phase_cost(phases)).transpose(1, 0, 2).reshape(len(traces), -1)
    lag, phase = np.divmod(ends.argmax(axis=1), len(phases))
    path = [lag]
    for before, moves, gains in reversed(history):
        origin = lag - moves[:, None]
        scores = before[origin.clip(0, len(lags) - 1), each, phase] + np.array(
            [(gain[lag, each] * turns.T[phase]).sum(axis=1) - cost[lag] for gain, cost in gains]
        )
        scores[(origin < 0) | (origin >= len(lags))] = -np.inf
        lag = origin[scores.argmax(axis=0), each]
        path.append(lag)
    return lags[np.array(path[::-1]).T], phases[phase]


def _refined(
    read: Interpolator,
    traces: FloatArray,
    first: int,
    knots: np.ndarray,
    knot_delays: FloatArray,
    phase: FloatArray,
    interval_s: float,
    search: Search,
) -> tuple[FloatArray, FloatArray]:
    samples = np.arange(traces.shape[1])
    hats = np.array([np.interp(samples, knots, row) for row in np.eye(len(knots))])
    # The unknowns are the mean delay, the slope at each knot, and the phase.
    ramps = np.cumsum(hats, axis=1)
    basis = np.vstack([np.ones(len(samples)), ramps - ramps.mean(axis=1, keepdims=True)])
    limit = search.max_velocity_change * (1 - 1e-4)
    upper = np.r_[search.max_shift_s / interval_s, np.full(len(knots), limit), np.inf]
    stiffness = np.r_[
        0.0, np.full(len(knots), _STRETCH_COST / max(limit, 1e-6) ** 2 / len(knots)), 0.0
    ]
    start = np.linalg.solve(
        basis @ basis.T + np.diag(np.r_[0.0, np.full(len(knots), float(len(samples)))]),
        basis @ (knot_delays @ hats).T,
    )
    unknowns = np.column_stack([start.T, phase]).clip(-upper, upper)

    def seen(values: FloatArray, nudge: float = 0.0) -> np.ndarray:
        delayed = read(first + samples - values[:, :-1] @ basis + nudge)
        return np.asarray(delayed * np.exp(1j * values[:, -1:]))

    def score(values: FloatArray) -> FloatArray:
        r = (_unit(seen(values).real) * traces).sum(axis=1)
        return np.asarray(r - values**2 @ stiffness - _phase_cost(values[:, -1]))

    best, damping = score(unknowns), np.full(len(traces), 0.01)
    for _ in range(_REFINEMENTS):
        now = seen(unknowns)
        size = np.maximum(np.linalg.norm(now.real, axis=1, keepdims=True), 1e-30)
        slope = (seen(unknowns, 0.125) - seen(unknowns, -0.125)).real * 4 / size
        by_phase = -now.imag / size * (search.phase_deg is None)
        jacobian = np.concatenate([-slope[:, None] * basis, by_phase[:, None]], axis=1)
        model = now.real / size
        r = (model * traces).sum(axis=1, keepdims=True)
        gradient = (jacobian @ (traces - r * model)[..., None])[..., 0] - 2 * stiffness * unknowns
        if search.phase_deg is None:
            gradient[:, -1] -= _REVERSAL_COST * np.sin(unknowns[:, -1]) / 2
        curvature = jacobian @ jacobian.transpose(0, 2, 1) * np.abs(r)[..., None]
        pinned = (np.abs(unknowns) >= upper) & (gradient * unknowns >= 0)
        diagonal = np.einsum("tii->ti", curvature)
        diagonal += damping[:, None] * diagonal + 2 * stiffness + 1e-9 + 1e12 * pinned
        step = np.linalg.solve(curvature, gradient[..., None])[..., 0]
        trial = (unknowns + step).clip(-upper, upper)
        better = (reached := score(trial)) > best
        unknowns[better], best[better] = trial[better], reached[better]
        damping *= np.where(better, 0.3, 10.0)
    return unknowns[:, :-1] @ basis, (np.degrees(unknowns[:, -1]) + 180) % 360 - 180
