"""Agglomerative trees over many samples, by way of weighted micro-clusters."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from analysis.model.arrays import FloatArray, IntArray

Joining = Literal["average", "ward"]
# Micro-cluster centres settle on this many samples each, in this many rounds.
SAMPLES_PER_CENTRE = 15
SETTLING_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class Leaves:
    """The groups that a tree starts from. ``scatter`` is the mean squared distance of a group's
    samples from its centre; ``of_sample`` is the group of each sample."""

    centres: FloatArray
    weights: FloatArray
    scatter: FloatArray
    of_sample: IntArray


def micro_clusters(points: FloatArray, count: int) -> Leaves:
    """At most ``count`` tight groups, from a few rounds of k-means with a fixed seed."""
    order = np.random.default_rng(0).permutation(len(points))
    centres = np.unique(points[order[:count]], axis=0)
    some = points[order[: count * SAMPLES_PER_CENTRE]]
    for _ in range(SETTLING_ROUNDS):
        centres = _gather(some, centres).centres
    return _gather(points, centres)


def _gather(points: FloatArray, centres: FloatArray) -> Leaves:
    _, group = np.unique(KDTree(centres).query(points)[1], return_inverse=True)
    weights = np.bincount(group).astype(float)
    means = np.column_stack([np.bincount(group, column) / weights for column in points.T])
    scatter = np.bincount(group, ((points - means[group]) ** 2).sum(axis=1)) / weights
    return Leaves(means, weights, scatter, group)


def weighted_linkage(leaves: Leaves, joining: Joining) -> FloatArray:
    """SciPy's linkage matrix for leaves that each stand for several samples.

    Its last column counts samples, not leaves. Nearest-neighbour chain with the Lance-Williams
    updates. For average linkage two leaves start at the root mean square distance of their samples.
    """
    size = leaves.weights.astype(float)
    count = size.size
    distance = cdist(leaves.centres, leaves.centres, "sqeuclidean")
    if joining == "ward":  # Kept squared until the end.
        distance *= 2 * np.outer(size, size) / np.add.outer(size, size)
    else:
        distance = np.sqrt(distance + np.add.outer(leaves.scatter, leaves.scatter))
    np.fill_diagonal(distance, np.inf)

    merges = np.empty((count - 1, 4))
    chain: list[int] = []
    for step in range(count - 1):
        chain = chain or [int(np.argmax(size > 0))]
        while True:
            a, b = chain[-1], int(distance[chain[-1]].argmin())
            if len(chain) > 1 and distance[a, chain[-2]] <= distance[a, b]:
                break
            chain.append(b)
        a, b = chain.pop(), chain.pop()
        height, total = distance[a, b], size[a] + size[b]
        if joining == "ward":
            joined = (size[a] + size) * distance[a] + (size[b] + size) * distance[b] - size * height
            joined /= total + size
        else:
            joined = (size[a] * distance[a] + size[b] * distance[b]) / total
        distance[b] = distance[:, b] = joined
        distance[a] = distance[:, a] = distance[b, b] = np.inf
        size[a], size[b] = 0, total
        merges[step] = a, b, np.sqrt(max(height, 0)) if joining == "ward" else height, total
    return _numbered(merges[np.argsort(merges[:, 2], kind="stable")])


def _numbered(merges: FloatArray) -> FloatArray:
    """Name the two sides of each merge by tree node, in place of by one of their leaves."""
    count = len(merges) + 1
    parent = list(range(2 * count - 1))
    for step, row in enumerate(merges):
        for side in (0, 1):
            node = int(row[side])
            while parent[node] != node:
                parent[node] = parent[parent[node]]
                node = parent[node]
            row[side], parent[node] = node, count + step
    return merges
