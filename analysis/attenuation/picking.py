"""Picking the direct arrival: the same lobe at every level, to a fraction of a sample."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analysis.attenuation.gather import Gather, flat_top, neighbours, running_median
from analysis.model.arrays import FloatArray, IntArray

Event = Literal["peak", "trough"]

# The first arrival is the first to pass this share of the trace's strongest, and the noise.
FIRST_ARRIVAL_SHARE = 0.25
NOISE_MULTIPLE = 5.0
PILOT_LEVELS = 9
# Of two lobes of nearly equal size, the earlier is the first break.
_EARLY_LOBE_BIAS_RAD = np.radians(20)


@dataclass(frozen=True, eq=False)
class Picks:
    """``sign`` turns each trace so that its picked lobe is positive.

    ``match`` is the correlation of each arrival with its neighbours', and ``period_s`` the
    dominant period of the deeper arrivals.
    """

    time_s: FloatArray
    sign: FloatArray
    match: FloatArray
    period_s: float

    @property
    def event(self) -> Event:
        return "peak" if self.sign.sum() >= 0 else "trough"


def pick(gather: Gather, event: Event | None = None) -> Picks:
    """Find the first arrival by its envelope, choose a lobe by its phase, then time that lobe.

    With no ``event``, the largest lobe at the shallow levels is followed down, whichever its sign.
    Traces recorded with reversed polarity are recognised. No trace may be dead.
    """
    traces = gather.traces - np.median(gather.traces, axis=1, keepdims=True)
    gather = replace(gather, traces=traces / np.abs(traces).max(axis=1, keepdims=True))
    strongest = gather.time_s[np.abs(gather.traces).argmax(axis=1)]
    rough_hz = _dominant_hz(gather, strongest, 0.08)
    analytic = _analytic(gather, 3 * float(np.percentile(rough_hz, 90)))
    gather = replace(gather, traces=analytic.real)
    period = round(1 / float(np.median(rough_hz)) / gather.interval_s)
    centre = _first_arrivals(np.abs(analytic), gather.depth_m, max(period, 3))
    centre_s = gather.time_s[centre]
    frequency_hz = running_median(_dominant_hz(gather, centre_s, 2 / float(np.median(rough_hz))), 9)
    phase = np.angle(analytic[np.arange(len(centre)), centre])
    turn, sign = _choose_lobe(phase, event)
    picks = Picks(
        centre_s + turn / (2 * np.pi * frequency_hz),
        sign,
        np.zeros(len(sign)),
        1 / float(np.percentile(frequency_hz, 20)),
    )
    return refine(gather, refine(gather, refine(gather, picks)))


def snap(gather: Gather, level: int, time_s: float, sign: float) -> float:
    """The time of the peak (``sign`` 1) or trough (-1) nearest to a time on one trace."""
    trace = sign * gather.traces[level]
    crests = 1 + np.flatnonzero((trace[1:-1] >= trace[:-2]) & (trace[1:-1] > trace[2:]))
    # Ripples of noise on a lobe's flank are not lobes.
    reach = max(round(0.004 / gather.interval_s), 1)
    tallest = neighbours(trace, 2 * reach + 1).max(axis=-1)
    crests = crests[(trace[crests] > 0) & (trace[crests] >= tallest[crests])]
    if crests.size == 0:
        return time_s
    nearest = crests[np.abs(gather.time_s[crests] - time_s).argmin()]
    return float(gather.start_s + gather.interval_s * _vertex(trace[None], nearest[None])[0])


def _dominant_hz(gather: Gather, centre_s: FloatArray, reach_s: float) -> FloatArray:
    """The mean frequency about a time, weighted so steeply that white noise counts for little."""
    piece = gather.cut(centre_s, -reach_s, reach_s)
    window = flat_top(piece.time_s, -reach_s, reach_s, 0.5)
    weight = np.abs(np.fft.rfft(piece.traces * window, 4 * window.size)) ** 4
    frequency_hz = np.fft.rfftfreq(4 * window.size, gather.interval_s)
    mean: FloatArray = weight @ frequency_hz / (weight.sum(axis=1) + 1e-300)
    return mean.clip(2.0)


def _analytic(gather: Gather, pass_hz: float) -> np.ndarray:
    """The analytic signal, without drift or the noise above the signal's band."""
    samples = gather.traces.shape[1]
    size = 1 << (samples + 63).bit_length()
    frequency_hz = np.fft.rfftfreq(size, gather.interval_s)
    gain = 1 + np.cos(np.pi * np.clip(2 * (frequency_hz / pass_hz - 1), 0, 1))
    gain *= np.clip(frequency_hz / (0.01 * pass_hz), 0, 1)
    return np.fft.ifft(np.fft.rfft(gather.traces, size) * gain, size)[:, :samples]


def _first_arrivals(envelope: FloatArray, depth_m: FloatArray, period: int) -> IntArray:
    """The sample at the middle of each trace's first strong event."""
    top = envelope.max(axis=1)
    # The lower quartile of a Rayleigh envelope is 0.76 of the noise's standard deviation.
    noise = np.percentile(envelope, 25, axis=1) / 0.76
    threshold = np.clip(NOISE_MULTIPLE * noise, FIRST_ARRIVAL_SHARE * top, 0.8 * top)
    onset = (envelope >= threshold[:, None]).argmax(axis=1)
    centre = _strongest(envelope, onset, round(1.5 * period))
    expected, step = _trend(centre.astype(float), depth_m)
    astray = np.abs(centre - expected) > np.maximum(period, step / 2)
    again = _strongest(envelope, np.round(expected).astype(int) - period // 2, period)
    centre = np.where(astray, again, centre)
    centre = _kept_on_track(centre, envelope, depth_m, period, NOISE_MULTIPLE * noise + 0.01 * top)
    # The top of an envelope is flat, so its centre of mass is steadier than its maximum.
    index = np.clip(centre[:, None] + np.arange(-period, period + 1), 0, envelope.shape[1] - 1)
    mass = np.take_along_axis(envelope, index, axis=1) ** 4 + 1e-300
    middle: IntArray = np.round((mass * index).sum(axis=1) / mass.sum(axis=1)).astype(int)
    return middle


def _kept_on_track(
    centre: IntArray, envelope: FloatArray, depth_m: FloatArray, period: int, least: FloatArray
) -> IntArray:
    """Follow the direct arrival on down where a tube wave, which hardly decays, outgrows it."""
    centre = centre.copy()
    for level in range(PILOT_LEVELS, len(centre)):
        above = slice(level - PILOT_LEVELS, level)
        slowness = np.median(np.diff(centre[above]) / np.diff(depth_m[above]))
        step = slowness * (depth_m[level] - depth_m[level - 1])
        expected = round(centre[level - 1] + step)
        if centre[level] - expected > max(2 * period, step):
            near = _strongest(envelope[level, None], np.array([expected - period // 2]), period)[0]
            centre[level] = near if envelope[level, near] > least[level] else centre[level]
    return centre


def _strongest(envelope: FloatArray, first: IntArray, samples: int) -> IntArray:
    index = np.clip(first[:, None] + np.arange(samples + 1), 0, envelope.shape[1] - 1)
    best = np.take_along_axis(envelope, index, axis=1).argmax(axis=1)
    strongest: IntArray = index[np.arange(len(index)), best]
    return strongest


def _trend(time: FloatArray, depth_m: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each level's time as its neighbours predict it, and the usual step in time to them."""
    slowness = running_median(np.gradient(time, depth_m), 2 * PILOT_LEVELS + 1)
    distance_m = depth_m[:, None] - neighbours(depth_m, PILOT_LEVELS)
    expected = np.median(neighbours(time, PILOT_LEVELS) + slowness[:, None] * distance_m, axis=1)
    return expected, np.abs(slowness) * np.gradient(depth_m)


def _choose_lobe(phase: FloatArray, event: Event | None) -> tuple[FloatArray, FloatArray]:
    """The phase to advance from each arrival's middle to the lobe, and the lobe's sign."""
    # Doubling the phase makes a reversed trace agree with its neighbours.
    doubled = neighbours(np.exp(2j * phase), PILOT_LEVELS).sum(axis=-1)
    trend = np.unwrap(np.angle(doubled)) / 2
    if np.sign(np.cos(phase - trend)).sum() < 0:
        trend += np.pi
    wiring = np.where(np.cos(phase - trend) >= 0, 1.0, -1.0)
    shallow = np.median(trend[: max(len(trend) // 8, 3)]) - _EARLY_LOBE_BIAS_RAD
    if event is None:
        lobe = round(shallow / np.pi)
    else:
        odd = event == "trough"
        lobe = 2 * round((shallow / np.pi - odd) / 2) + odd
    own = trend + np.angle(wiring * np.exp(1j * (phase - trend)))
    return lobe * np.pi - own, wiring * (-1.0) ** lobe


def refine(gather: Gather, picks: Picks) -> Picks:
    """Time each arrival against the median of its neighbours, which is far less noisy."""
    period_s = picks.period_s
    piece = gather.cut(picks.time_s, -1.5 * period_s, 1.5 * period_s)
    window = flat_top(piece.time_s, -1.2 * period_s, 1.2 * period_s, 0.6)
    arrivals = piece.traces * picks.sign[:, None]
    arrivals /= np.linalg.norm(arrivals * window, axis=1, keepdims=True) + 1e-300
    runs = np.sort(neighbours(arrivals, PILOT_LEVELS))
    trim = runs.shape[-1] // 4
    pilots = runs[..., trim : runs.shape[-1] - trim].mean(axis=-1)

    finer = max(round(64 * gather.interval_s / period_s), 1)
    size = 2 * window.size
    step_s = gather.interval_s / finer
    spectra = np.fft.rfft(arrivals * window, size)
    pilot_spectra = np.fft.rfft(pilots * window, size)
    reach = round(0.6 * period_s / step_s)
    lags = np.arange(-reach, reach + 1)
    correlation = finer * np.fft.irfft(spectra * pilot_spectra.conj(), finer * size)[:, lags]
    correlation /= np.linalg.norm(pilots * window, axis=1, keepdims=True) + 1e-300
    flip = np.where(-correlation.min(axis=1) > correlation.max(axis=1) + 0.1, -1.0, 1.0)
    correlation *= flip[:, None]
    lag = _vertex(correlation, correlation.argmax(axis=1)) - reach

    zero = round(-piece.start_s / step_s)
    near = np.arange(-(reach // 2), reach // 2 + 1)
    crest = np.fft.irfft(pilot_spectra, finer * size)[:, zero + near]
    offset = _vertex(crest, crest.argmax(axis=1)) + near[0]
    time_s = picks.time_s + (lag + offset) * step_s
    return Picks(time_s, picks.sign * flip, correlation.max(axis=1), period_s)


def _vertex(rows: FloatArray, index: IntArray) -> FloatArray:
    """Where the parabola through each row's sample ``index`` and its two neighbours peaks."""
    index = index.clip(1, rows.shape[1] - 2)
    before, at, after = (rows[np.arange(len(rows)), index + k] for k in (-1, 0, 1))
    bend = np.minimum(before - 2 * at + after, -1e-300)
    vertex: FloatArray = index + np.clip(before - after, 2 * bend, -2 * bend) / (2 * bend)
    return vertex
