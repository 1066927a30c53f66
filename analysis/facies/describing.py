"""Saying what a set of types is like: its quality, order, outliers and statistics."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from analysis.facies.clustering import Clustering
from analysis.model.arrays import BoolArray, FloatArray, IntArray

GUIDE_SAMPLES = 1500
# A sample this many of its type's RMS radii from the type's centre is unlike the type.
OUTLIER_RADII = 3.0
MODE_BINS = 30


def type_means(values: FloatArray, types: IntArray, count: int) -> FloatArray:
    sizes = np.bincount(types, minlength=count).clip(1)
    return np.column_stack([np.bincount(types, column, count) / sizes for column in values.T])


def silhouette(distances: FloatArray, types: IntArray) -> float:
    """The mean of ``(b - a) / max(a, b)``, where a is a sample's mean distance to its own type
    and b to the nearest other type."""
    _, codes, sizes = np.unique(types, return_inverse=True, return_counts=True)
    if sizes.size < 2:
        return float("nan")
    totals, rows = distances @ np.eye(sizes.size)[codes], np.arange(codes.size)
    own = totals[rows, codes] / (sizes[codes] - 1).clip(1)
    totals[rows, codes] = np.inf
    other = (totals / sizes).min(axis=1)
    widths = (other - own) / np.maximum(own, other).clip(1e-300)
    return float(np.where(sizes[codes] > 1, widths, 0).mean())


def guide(points: FloatArray, clustering: Clustering) -> pd.DataFrame:
    """For each number of types: the silhouette, the share of variance explained, and the share
    of the samples in the smallest type."""
    some = np.random.default_rng(0).permutation(len(points))[:GUIDE_SAMPLES]
    distances = cdist(points[some], points[some])
    centred = points - points.mean(axis=0)
    total = np.sum(centred**2)
    rows = []
    for count in clustering.counts:
        types = clustering.types(count)[0]
        sizes = np.bincount(types, minlength=count)
        between = sizes @ (type_means(centred, types, count) ** 2).sum(axis=1)
        rows.append(
            (count, silhouette(distances, types[some]), between / total, sizes.min() / sizes.sum())
        )
    return pd.DataFrame(rows, columns=["types", "silhouette", "explained", "smallest_share"])


def far_from_type(
    points: FloatArray, types: IntArray, known: FloatArray, known_types: IntArray
) -> BoolArray:
    """Which points lie far outside their type, as the ``known`` samples define it."""
    count = int(max(types.max(initial=0), known_types.max())) + 1
    centres = type_means(known, known_types, count)
    scatter = ((known - centres[known_types]) ** 2).sum(axis=1, keepdims=True)
    limits = OUTLIER_RADII**2 * type_means(scatter, known_types, count)[:, 0]
    return np.asarray(((points - centres[types]) ** 2).sum(axis=1) > limits[types] + 1e-12)


def mode(values: FloatArray, logarithmic: bool = False) -> float:
    """The median of the fullest of 30 bins between the 1st and 99th percentiles.

    >>> mode(np.array([1.0, 5, 5, 5, 6, 9]))
    5.0
    """
    binned = np.log10(values) if logarithmic else values
    low, high = np.percentile(binned, [1, 99])
    edges = np.linspace(low, high, MODE_BINS + 1)
    bins = np.searchsorted(edges[1:-1], binned)
    return float(np.median(values[bins == np.bincount(bins).argmax()]))


def statistics(
    logs: Mapping[str, FloatArray], types: IntArray, logarithmic: Mapping[str, bool]
) -> pd.DataFrame:
    """A row for each type and log. The standard deviation and variance divide by n - 1."""
    rows = []
    for number in np.unique(types):
        members = np.flatnonzero(types == number)
        for name, log in logs.items():
            values = log[members]
            low, p5, p25, median, p75, p95, high = np.percentile(
                values, [0, 5, 25, 50, 75, 95, 100]
            )
            variance = values.var(ddof=1) if values.size > 1 else np.nan
            rows.append(
                {
                    "type": int(number),
                    "log": name,
                    "count": values.size,
                    "mean": values.mean(),
                    "median": median,
                    "mode": mode(values, logarithmic[name]),
                    "std": np.sqrt(variance),
                    "variance": variance,
                    "min": low,
                    "max": high,
                    **{"p5": p5, "p25": p25, "p75": p75, "p95": p95},
                }
            )
    return pd.DataFrame(rows)


def adjusted_rand(counts: IntArray) -> float:
    """Agreement of two partitions from their cross-table: 1 if the same, 0 by chance.

    >>> adjusted_rand(np.array([[0, 5], [3, 0]]))
    1.0
    """

    def pairs(sizes: IntArray) -> float:
        return float(np.sum(sizes * (sizes - 1.0)) / 2)

    rows, columns = pairs(counts.sum(axis=1)), pairs(counts.sum(axis=0))
    chance = rows * columns / max(pairs(counts.sum(keepdims=True)), 1)
    best = (rows + columns) / 2
    return (pairs(counts) - chance) / (best - chance) if best > chance else 1.0
