"""Taking out of each direct arrival the reflections from just below its receiver.

They overlap the pulse, shift its peak and tilt its spectrum, and a median filter leaves much of
them behind. But the same reflectors are seen from the levels above, later in the trace and clear
of the pulse. So one reflectivity series is fitted to all levels, and each level loses the echoes
of what lies below it.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded

from analysis.attenuation import picking, spectra
from analysis.attenuation.gather import Gather, flat_top, neighbours, running_median
from analysis.attenuation.picking import Picks
from analysis.attenuation.wavefields import arrival_height, flatten
from analysis.model.arrays import BoolArray, FloatArray, IntArray

# Reflections are followed for this many dominant periods after the first break.
REACH_PERIODS = 5.0
# The weight of "no reflector", as a share of the weight of one level.
DAMPING = 0.1
# The pulse at a level is fitted to the levels within about this many periods of it.
PULSE_PERIODS = 2.0
# With fewer levels than this in sight of a reflector, echoes cannot be told from the pulse.
LEAST_FOLD = 4
_TAPER = 0.6
_BAND_FLOOR = 0.05


def direct_arrivals(gather: Gather, picks: Picks, fixed: BoolArray) -> tuple[Picks, Gather]:
    """Each level's own direct arrival, flattened, and the picks made again on it.

    Picks that are ``fixed`` stay. There are two rounds, because the first one's picks and scaling
    are still disturbed by the echoes. Where levels are too far apart, the echoes are left in.
    """
    flat = direct = flatten(gather, picks, REACH_PERIODS * picks.period_s)
    if float(flat.time_s[-1]) < LEAST_FOLD * 2 * np.median(np.abs(np.diff(picks.time_s))):
        return picks, flat
    flattened = replace(picks, time_s=np.zeros(len(fixed)), sign=np.ones(len(fixed)))
    for _ in range(2):
        direct = replace(flat, traces=flat.traces - _echoes(flat, direct, picks))
        shift_s = np.where(fixed, 0.0, picking.refine(direct, flattened).time_s)
        picks = replace(picks, time_s=picks.time_s + shift_s)
        flat, direct = (g.cut(shift_s, g.start_s, float(g.time_s[-1])) for g in (flat, direct))
        height = arrival_height(direct, picks.period_s)[:, None]
        flat, direct = (replace(g, traces=g.traces / height) for g in (flat, direct))
    return picks, direct


def _echoes(flat: Gather, guess: Gather, picks: Picks) -> FloatArray:
    """The upgoing primaries of a flattened gather.

    ``guess`` gives the pulse and a rough t*. They only shape the echoes: each level's own gain,
    delay, phase and t* are left free, so that no Q is put into the result.
    """
    samples, reach_s = flat.traces.shape[1], float(flat.time_s[-1])
    size = 2 * round(0.6 * samples)
    window = flat_top(flat.time_s, flat.start_s, reach_s, _TAPER)
    recorded, direct = (np.fft.rfft(g.traces * window, size) for g in (flat, guess))
    t_star_s = _rough_t_star(guess, picks.period_s)
    smoother = _smoother(picks, t_star_s)
    pulses = smoother @ direct
    strength = np.abs(pulses).mean(axis=0)
    band = slice(1, int(np.flatnonzero(strength > _BAND_FLOOR * strength.max())[-1]) + 2)
    frequency_hz = np.fft.rfftfreq(size, flat.interval_s)[band]
    recorded, direct, pulses = recorded[:, band], direct[:, band], pulses[:, band]

    seen, lag_s, responses = _responses(picks.time_s, t_star_s, pulses, frequency_hz, reach_s)
    taper = flat_top(lag_s, -reach_s, reach_s, _TAPER).astype(np.float32)
    own = pulses[..., None] * np.array([1, 1j, 1, 1j])
    own[..., 2:] *= frequency_hz[:, None]
    basis = np.linalg.qr(_real(own))[0].astype(np.float32)
    design = _real(responses * taper[:, None])
    design -= basis @ (basis.swapaxes(1, 2) @ design)
    misfit = (np.abs(direct - pulses) ** 2).sum(axis=1) + 1e-12
    # Only unusually noisy levels count for less.
    weight = np.median(misfit) / np.maximum(misfit, np.median(misfit))
    damping = DAMPING * float(np.median((np.abs(pulses) ** 2).sum(axis=1)))
    factor = _factorised(design, weight, seen, damping)

    def predicted(reflectivity: FloatArray) -> np.ndarray:
        return np.asarray((responses @ reflectivity[..., None].astype(np.complex64))[..., 0])

    for _ in range(3):
        rest = _real(recorded - smoother @ direct) * weight[:, None]
        pulled = rest[:, None].astype(np.float32) @ design
        reflectivity = cho_solve_banded((factor, True), np.bincount(seen.ravel(), pulled.ravel()))
        direct = recorded - predicted(reflectivity[seen] * taper)
    echoes = np.zeros((len(pulses), size // 2 + 1), complex)
    echoes[:, band] = predicted(reflectivity[seen])
    return np.fft.irfft(echoes, size)[:, :samples]


def _responses(
    time_s: FloatArray,
    t_star_s: FloatArray,
    pulses: np.ndarray,
    frequency_hz: FloatArray,
    reach_s: float,
) -> tuple[IntArray, FloatArray, np.ndarray]:
    """The reflectors that each level sees and their lags, (levels, reflectors), and the spectrum
    that each would give it, (levels, frequencies, reflectors)."""
    cell_s = 1 / (3 * frequency_hz[-1])
    first = np.round(2 * (time_s - time_s.min()) / cell_s).astype(int)
    seen = first[:, None] + np.arange(int(reach_s / cell_s) + 2)
    reflector_s = time_s.min() + cell_s / 2 * seen
    lag_s = 2 * (reflector_s - time_s[:, None])
    order = np.argsort(time_s)
    # Below the last level, t* goes on at the survey's mean rate.
    rate = max((t_star_s[-1] - t_star_s[0]) / np.ptp(time_s), 0.0)
    reached_s = np.interp(reflector_s, time_s[order], t_star_s[order])
    reached_s += rate * (reflector_s - time_s.max()).clip(0)
    loss_s = 2 * (reached_s - reached_s[:, :1])
    # Picks follow the pulse's peak, which dispersion leaves in place at this frequency.
    curvature = np.abs(pulses * frequency_hz) ** 2 + 1e-30
    centre = curvature @ np.log(frequency_hz) / curvature.sum(axis=1)
    spreading = 1 / (1 + lag_s.clip(0) / time_s.clip(cell_s)[:, None])
    share = np.clip(lag_s / cell_s + 0.5, 0, 1) * spreading

    f, dispersion, loss, lag, share = (
        values.astype(np.float32)
        for values in (
            frequency_hz[:, None],
            (np.log(frequency_hz) - centre[:, None])[..., None],
            loss_s[:, None],
            lag_s[:, None],
            share[:, None],
        )
    )
    phase = 2 * f * (dispersion * loss - np.pi * lag)
    travel = share * np.exp(-np.pi * f * loss) * (np.cos(phase) + 1j * np.sin(phase))
    return seen, lag_s, pulses[..., None].astype(np.complex64) * travel


def _factorised(
    design: FloatArray, weight: FloatArray, seen: IntArray, damping: float
) -> FloatArray:
    """The Cholesky factor of the normal equations, which are banded: levels see only so far."""
    normal = np.zeros((seen.shape[1], seen.max() + 1))
    row, column = np.tril_indices(seen.shape[1])
    for matrix, own_weight, first in zip(design, weight, seen[:, 0], strict=True):
        normal[row - column, first + column] += own_weight * (matrix.T @ matrix)[row, column]
    normal[0] += damping + 1e-5 * normal[0].max()
    return np.asarray(cholesky_banded(normal, lower=True))


def _real(values: np.ndarray) -> FloatArray:
    """Complex spectra, along the second axis, as real ones twice as long."""
    return np.concatenate([values.real, values.imag], axis=1)


def _rough_t_star(flat: Gather, period_s: float) -> FloatArray:
    arrival = spectra.arrival_spectra(flat, *spectra.usual_window_s(period_s), 0.3)
    highest_hz = min(5 / period_s, 0.375 / flat.interval_s)
    t_star_s = spectra.fit_decay(arrival, 0.3 / period_s, highest_hz).t_star_s
    known = np.isfinite(t_star_s)
    if not known.any():
        return np.zeros(len(known))
    t_star_s = np.interp(flat.depth_m, flat.depth_m[known], t_star_s[known])
    return np.asarray(neighbours(running_median(t_star_s, 5), 5).mean(axis=-1))


def _smoother(picks: Picks, t_star_s: FloatArray) -> FloatArray:
    """Weights that give each level's downgoing pulse from those around it: (levels, levels).

    The pulse changes smoothly with t*, not with depth, so the local fit is a parabola in t*.
    """
    time_s = picks.time_s
    width_s = max(PULSE_PERIODS * picks.period_s, 3 * float(np.ptp(time_s)) / len(time_s))
    kernel = np.exp(-0.5 * ((time_s - time_s[:, None]) / width_s) ** 2) * picks.match.clip(0.1) ** 8
    change = np.pi * (t_star_s - t_star_s[:, None]) / picks.period_s
    moments = np.stack([(kernel * change**power).sum(axis=1) for power in range(5)], axis=-1)
    normal = moments[:, np.add.outer(np.arange(3), np.arange(3))] + np.diag([0, 1e-3, 1e-3])
    constant, linear, square = np.linalg.inv(normal)[:, 0].T[..., None]
    return np.asarray(kernel * (constant + linear * change + square * change**2))
