"""Q from sonic drift: attenuating rock is faster at the sonic's frequency than at the seismic's."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.units import SLOWNESS_TO_VELOCITY

# Shorter gaps in the sonic are bridged. Across longer ones, drift is not measured.
LONGEST_GAP_M = 10.0


@dataclass(frozen=True, eq=False)
class Drift:
    """At each checkshot beside the log: sonic time from the log's top, and checkshot less sonic.

    ``anchor_s`` is the checkshot time at the log's top, or at the first checkshot if that is
    deeper. ``skipped_m`` is the thickness left out for gaps, across which neither time advances.
    """

    depth_m: FloatArray
    sonic_s: FloatArray
    drift_s: FloatArray
    anchor_s: float
    skipped_m: float


def drift_per_t_star(f_seismic_hz: float, f_sonic_hz: float) -> float:
    """``drift = t* ln(f_sonic / f_seismic) / pi``, from constant-Q dispersion, with ``t* = t / Q``.

    >>> round(100 / 50 * drift_per_t_star(43.0, 12_000.0), 3)
    3.585
    """
    return float(np.log(f_sonic_hz / f_seismic_hz) / np.pi)


def measure_drift(
    log_depth_m: FloatArray,
    slowness_us_ft: FloatArray,
    shot_depth_m: FloatArray,
    shot_time_s: FloatArray,
) -> Drift:
    """Drift at the checkshots that the log spans. Depths are vertical, on one datum, increasing."""
    valid = np.isfinite(slowness_us_ft) & np.isfinite(log_depth_m)
    depth_m, slowness_s_m = log_depth_m[valid], slowness_us_ft[valid] / SLOWNESS_TO_VELOCITY
    step_m = np.diff(depth_m)
    sonic_s = np.append(0, np.cumsum(step_m * (slowness_s_m[1:] + slowness_s_m[:-1]) / 2))
    longest_m = max(LONGEST_GAP_M, 2 * float(np.median(step_m)))
    missing_m = np.append(0, np.cumsum(np.where(step_m > longest_m, step_m, 0)))

    top_m = max(depth_m[0], shot_depth_m[0])
    beside = (shot_depth_m >= top_m) & (shot_depth_m <= depth_m[-1])
    knots_m = np.append(top_m, shot_depth_m[beside])
    shots_s = np.interp(knots_m, shot_depth_m, shot_time_s)
    logged = np.diff(np.interp(knots_m, depth_m, missing_m)) < 1e-9
    sonic_steps_s = np.diff(np.interp(knots_m, depth_m, sonic_s))
    return Drift(
        knots_m[1:],
        np.cumsum(sonic_steps_s * logged),
        np.cumsum((np.diff(shots_s) - sonic_steps_s) * logged),
        float(shots_s[0]),
        float(np.diff(knots_m)[~logged].sum()),
    )


def seismic_spectrum(traces: FloatArray, interval_s: float) -> tuple[FloatArray, FloatArray]:
    """Frequencies, and the smoothed mean amplitude spectrum of some traces with a peak of 1."""
    samples = traces.shape[-1]
    tapered = (traces - traces.mean(axis=-1, keepdims=True)) * np.hanning(samples + 2)[1:-1] ** 0.5
    size = 2 * max(samples, round(0.5 / interval_s))
    power = (np.abs(np.fft.rfft(tapered, size)) ** 2).mean(axis=0)
    frequency_hz = np.fft.rfftfreq(size, interval_s)
    # Reflectivity cuts notches a few hertz wide, which are no part of the wavelet's shape.
    kernel = np.exp(-0.5 * ((frequency_hz[:, None] - frequency_hz) / 3.0) ** 2)
    amplitude = np.sqrt(kernel @ power / kernel.sum(axis=1))
    return frequency_hz, amplitude / amplitude.max()


def corner_frequency_hz(frequency_hz: FloatArray, amplitude: FloatArray) -> float:
    """The highest frequency at which a spectrum still has half its peak amplitude.

    >>> corner_frequency_hz(np.array([0.0, 20, 40, 60]), np.array([0.1, 1, 0.75, 0.25]))
    50.0
    """
    level = amplitude.max() / 2
    last = int(np.flatnonzero(amplitude >= level)[-1])
    fall = slice(last, last + 2)
    return float(np.interp(level, amplitude[fall][::-1], frequency_hz[fall][::-1]))
