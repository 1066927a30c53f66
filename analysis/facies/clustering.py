"""Clustering once, for every number of types."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.cluster import hierarchy
from scipy.spatial import KDTree

from analysis.facies.linkage import Joining, micro_clusters, weighted_linkage
from analysis.facies.trees import SET_ASIDE, Branching, divide
from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.errors import UserError

Method = Literal["average", "ward", "kmeans", "mixture", "exact"]
# A tree over more samples than this is built on this many micro-clusters.
MOST_LEAVES = 2000
# The exact tree needs 8 n^2 bytes: 5 GB here.
MOST_EXACT_SAMPLES = 25_000
# k-means and the mixture are fitted to this many samples, for each number of types.
FLAT_SAMPLES = 4000
REFITS = 4


@dataclass(frozen=True, eq=False)
class Tree:
    """A tree over leaves, which are samples or micro-clusters. Other samples join the nearest."""

    centres: FloatArray
    leaf_of_sample: IntArray
    branching: Branching

    @property
    def counts(self) -> range:
        """The numbers of types on offer."""
        return range(2, len(self.branching.cuts) + 2)

    def types(self, count: int, points: FloatArray | None = None) -> tuple[IntArray, BoolArray]:
        """The type, from 0, of the clustered samples or of other points, and which were set aside.

        A leaf set aside takes the type of the nearest leaf that has one.
        """
        of_leaf = self.branching.cuts[count - 2].copy()
        aside = of_leaf == SET_ASIDE
        if aside.any():
            nearest = KDTree(self.centres[~aside]).query(self.centres[aside])[1]
            of_leaf[aside] = of_leaf[~aside][nearest]
        leaves = self.leaf_of_sample if points is None else KDTree(self.centres).query(points)[1]
        return of_leaf[leaves], aside[leaves]


@dataclass(frozen=True, eq=False)
class Flat:
    """A fitted k-means or mixture for each number of types, from 2 up."""

    points: FloatArray
    models: tuple[Any, ...]

    @property
    def counts(self) -> range:
        return range(2, len(self.models) + 2)

    def types(self, count: int, points: FloatArray | None = None) -> tuple[IntArray, BoolArray]:
        types = self.models[count - 2].predict(self.points if points is None else points)
        return types.astype(int), np.zeros(types.size, dtype=bool)


Clustering = Tree | Flat


def cluster(
    points: FloatArray,
    method: Method,
    most: int = 20,
    smallest_share: float = 0.01,
    steady: BoolArray | None = None,
    progress: Callable[[float], None] = lambda fraction: None,
) -> Clustering:
    """Cluster scaled points into 2 to ``most`` types. Only ``steady`` samples shape the types.

    ``exact`` is average linkage on every sample with the plain cut, which allows types of any size.
    """
    if method == "exact":
        return _exact(points, most)
    shaping = points if steady is None else points[steady]
    if len(np.unique(shaping[:: len(shaping) // MOST_LEAVES + 1], axis=0)) < most:
        shaping = points
    if method in ("average", "ward"):
        return grow_tree(points, shaping, method, most, smallest_share * len(points))
    some = np.random.default_rng(0).permutation(shaping)[:FLAT_SAMPLES]
    most = min(most, len(np.unique(some, axis=0)))
    models = []
    for count in range(2, most + 1):
        progress(count / (most + 1))
        models.append(_fit_flat(some, method, count, smallest_share))
    return Flat(points, tuple(models))


def grow_tree(
    points: FloatArray,
    shaping: FloatArray,
    joining: Joining,
    most: int,
    smallest: float,
    most_leaves: int = MOST_LEAVES,
) -> Tree:
    if len(shaping) > most_leaves:
        leaves = micro_clusters(shaping, most_leaves)
        centres, linkage = leaves.centres, weighted_linkage(leaves, joining)
        of_sample = leaves.of_sample
    else:
        centres, linkage = shaping, hierarchy.linkage(shaping, joining)
        of_sample = np.arange(len(shaping))
    if shaping is not points:
        of_sample = KDTree(centres).query(points)[1]
    weights = np.bincount(of_sample, minlength=len(centres)).astype(float)
    return Tree(centres, of_sample, divide(linkage, weights, most, smallest))


def _exact(points: FloatArray, most: int) -> Tree:
    if len(points) > MOST_EXACT_SAMPLES:
        raise UserError(
            f"The exact method would need {8e-9 * len(points) ** 2:.0f} GB for {len(points):,} "
            f"samples; its limit is {MOST_EXACT_SAMPLES:,} samples. "
            "Choose one well or a zone, or use the method average."
        )
    return grow_tree(points, points, "average", most, 0, MOST_EXACT_SAMPLES)


def _fit_flat(points: FloatArray, method: Method, count: int, smallest_share: float) -> Any:
    """Fit, and while a type is too small, set its samples aside and fit again."""
    from sklearn.cluster import KMeans
    from sklearn.mixture import GaussianMixture

    smallest = smallest_share * len(points)
    for _ in range(REFITS):
        if method == "kmeans":
            model = KMeans(count, n_init=3, random_state=0)
        else:
            model = GaussianMixture(count, reg_covar=1e-3, tol=5e-3, random_state=0)
        types = model.fit_predict(points)
        kept = points[np.bincount(types)[types] >= smallest]
        if len(kept) == len(points) or len(np.unique(kept, axis=0)) < count:
            break
        points = kept
    return model
