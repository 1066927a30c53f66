"""From log sampling to seismic sampling, without aliasing."""

import numpy as np

from analysis.model.arrays import FloatArray

OVERSAMPLING = 8
_FILTER_SAMPLES = 6
# The anti-alias filter's half-amplitude point, as a share of the Nyquist frequency.
_CUT = 0.85


def filled(values: FloatArray) -> FloatArray:
    """Gaps bridged linearly and the ends held. All NaN stays all NaN."""
    known = np.flatnonzero(np.isfinite(values))
    return np.interp(np.arange(len(values)), known, values[known]) if known.size else values


def despike(values: FloatArray, samples: int, tolerance: float) -> FloatArray:
    """Pull each value to within a share ``tolerance`` of the running median.

    >>> despike(np.array([10.0, 10, 50, 10, 10]), 3, 0.2).tolist()
    [10.0, 10.0, 12.0, 10.0, 10.0]
    """
    from scipy.ndimage import median_filter

    median = median_filter(filled(values), size=samples | 1, mode="mirror")
    return np.asarray(np.clip(values, median * (1 - tolerance), median * (1 + tolerance)))


def averaged(twt_s: FloatArray, values: FloatArray, times_s: FloatArray) -> FloatArray:
    """The time-weighted mean of a log in each sample of a regular axis.

    NaN where the log covers less than half of the sample.
    """
    timed = np.isfinite(twt_s)
    twt, values = twt_s[timed], values[timed]
    if len(twt) < 2:
        return np.full(len(times_s), np.nan)
    step = times_s[1] - times_s[0]
    edges = np.r_[times_s - step / 2, times_s[-1] + step / 2]
    middle = (values[1:] + values[:-1]) / 2
    duration = np.where(np.isfinite(middle), np.diff(twt), 0.0)
    total, covered = (
        np.diff(np.interp(edges, twt, np.r_[0.0, np.cumsum(part)]))
        for part in (np.nan_to_num(middle) * duration, duration)
    )
    return np.where(covered > step / 2, total / np.maximum(covered, 1e-12), np.nan)


def to_time(twt_s: FloatArray, values: FloatArray, times_s: FloatArray) -> FloatArray:
    """A log on a regular time axis, low-passed below the axis's Nyquist frequency."""
    step = (times_s[1] - times_s[0]) / OVERSAMPLING
    half = _FILTER_SAMPLES * OVERSAMPLING
    fine_times = times_s[0] + step * np.arange(-half, (len(times_s) - 1) * OVERSAMPLING + half + 1)
    fine = averaged(twt_s, values, fine_times)
    kernel = np.sinc(_CUT * np.arange(-half, half + 1) / OVERSAMPLING) * np.hanning(2 * half + 1)
    smooth = np.convolve(filled(fine), kernel / kernel.sum(), "valid")[::OVERSAMPLING]
    return np.where(np.isfinite(averaged(twt_s, values, times_s)), smooth, np.nan)


def binned(twt_s: FloatArray, values: FloatArray, times_s: FloatArray) -> FloatArray:
    """The mean of the point values nearest each sample; NaN where there are none."""
    position = np.rint((twt_s - times_s[0]) / (times_s[1] - times_s[0]))
    use = np.isfinite(values) & (position >= 0) & (position < len(times_s))
    sample = position[use].astype(int)
    count = np.bincount(sample, minlength=len(times_s))
    total = np.bincount(sample, values[use], len(times_s))
    return np.where(count > 0, total / np.maximum(count, 1), np.nan)


def low_pass(values: FloatArray, interval_s: float, cut_hz: float) -> FloatArray:
    """Zero phase, half amplitude at ``cut_hz``, mirrored at the ends. Gaps stay gaps."""
    from scipy.fft import dct, idct

    known = np.flatnonzero(np.isfinite(values))
    result = np.full(len(values), np.nan)
    if known.size:
        run = filled(values[known[0] : known[-1] + 1])
        frequency = np.arange(len(run)) / (2 * len(run) * interval_s)
        result[known] = idct(dct(run) / (1 + (frequency / cut_hz) ** 8))[known - known[0]]
    return result


def blurred(values: FloatArray, interval_s: float, cut_hz: float) -> FloatArray:
    """A Gaussian low-pass, half amplitude at ``cut_hz``, which never leaves the values' range."""
    from scipy.ndimage import gaussian_filter1d

    sigma = np.sqrt(2 * np.log(2)) / (2 * np.pi * cut_hz * interval_s)
    known = np.isfinite(values)
    total, weight = gaussian_filter1d(np.array([np.where(known, values, 0.0), known]), sigma)
    return np.where(known, total / np.maximum(weight, 1e-12), np.nan)


def sample_at(traces: FloatArray, position: FloatArray) -> FloatArray:
    """Traces (..., samples) read linearly at fractional samples (..., n), holding the ends."""
    last = traces.shape[-1] - 1
    position = np.clip(position, 0, last)
    above = np.minimum(position.astype(np.intp), max(last - 1, 0))
    first = np.take_along_axis(traces, above, -1)
    second = np.take_along_axis(traces, np.minimum(above + 1, last), -1)
    return np.asarray(first + (second - first) * (position - above).astype(traces.dtype))
