"""The space in which samples are clustered: distance there is plain Euclidean distance."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from analysis.model.arrays import BoolArray, FloatArray

# Spikes beyond these percentiles do not count toward a log's mean and spread.
SPIKE_PERCENTILES = (0.5, 99.5)
# Samples this far apart are compared to learn how logs vary within one rock.
PAIR_M = 9.0
# The least alike pairs lie in different rocks; this share is kept, in each of a few rounds.
ALIKE_SHARE = 0.8
TRIMMING_ROUNDS = 3
# Added to that variance, in standardised units, so that a copy of a log gains no weight.
VARIANCE_FLOOR = 0.003
FEWEST_PAIRS = 200
# A tool blurs a boundary over about this length. The share of samples that change least is kept.
BOUNDARY_M = 0.45
STEADY_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class Space:
    """``(logs - mean) @ axes``."""

    mean: FloatArray
    axes: FloatArray

    def __call__(self, logs: FloatArray) -> FloatArray:
        return (logs - self.mean) @ self.axes


def standardised(logs: FloatArray, despiked: bool = True) -> Space:
    """Each log less its mean, over its standard deviation. A constant log has no say."""
    if despiked:
        tame = logs.clip(*np.percentile(logs, SPIKE_PERCENTILES, axis=0))
        logs = np.where(np.ptp(tame, axis=0) > 0, tame, logs)
    spread = np.where(np.ptp(logs, axis=0) > 0, logs.std(axis=0), np.inf)
    return Space(logs.mean(axis=0), np.diag(1 / spread))


def within_beds(logs: FloatArray, step_m: float) -> Space | None:
    """Standardise by how the logs vary together within a rock, not over the whole well.

    The covariance is that of the differences between samples ``PAIR_M`` apart, less the pairs
    that differ most. Porosity or compaction, which move several logs together within one rock,
    then count for little, and a change of mineral counts for much. ``logs`` are in depth order,
    well after well. None where there are too few samples, or neighbours are not alike.
    """
    overall = standardised(logs)
    points = overall(logs)
    lag = max(round(PAIR_M / step_m), 1)
    if len(points) < max(FEWEST_PAIRS, 5 * lag) + lag or not _bedded(points):
        return None
    differences = (points[lag:] - points[:-lag]) / np.sqrt(2)
    alike, floor = differences, VARIANCE_FLOOR * np.eye(logs.shape[1])
    for _ in range(TRIMMING_ROUNDS + 1):
        axes = np.linalg.cholesky(np.linalg.inv(alike.T @ alike / len(alike) + floor))
        apart = ((differences @ axes) ** 2).sum(axis=1)
        alike = differences[apart <= np.quantile(apart, ALIKE_SHARE)]
    return Space(overall.mean, overall.axes @ axes)


def _bedded(points: FloatArray) -> bool:
    """Whether a sample is closer to the next than to one taken at random."""
    shuffled = np.random.default_rng(0).permutation(points)
    to_next, to_any = (np.abs(np.diff(rows, axis=0)).mean() for rows in (points, shuffled))
    return bool(to_next < 0.7 * to_any)


def steady(points: FloatArray, step_m: float) -> BoolArray:
    """The samples away from bed boundaries, where a tool reads a mixture that is no rock type."""
    slope = gaussian_filter1d(points, max(BOUNDARY_M / step_m, 1.0), axis=0, order=1)
    change = (slope**2).sum(axis=1)
    return np.asarray(change <= np.quantile(change, STEADY_SHARE))
