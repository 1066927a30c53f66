"""Cutting an agglomerative tree into types, with or without outliers set aside."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray, IntArray

SET_ASIDE = -1


@dataclass(frozen=True, eq=False)
class Branching:
    """The top of a tree, as the order in which it divides.

    Division ``i``, at ``heights[i]``, takes type ``i + 1`` out of type ``parents[i]``.
    ``cuts[i]`` is then the type of each leaf, ``SET_ASIDE`` for a leaf that belongs to none.
    """

    heights: FloatArray
    parents: IntArray
    cuts: IntArray


def divide(linkage: FloatArray, weights: FloatArray, most: int, smallest: float = 0) -> Branching:
    """Divide a tree from the top into up to ``most`` types of at least ``smallest`` samples.

    ``weights`` are the samples in each leaf. A merge with a side smaller than that is no
    division: that side is set aside as outliers. With ``smallest`` 0 this is the plain cut.

    >>> tree = np.array([[0, 1, 1.0, 20], [2, 3, 9.0, 21]])
    >>> divide(tree, np.array([10.0, 10, 1]), 2, smallest=5).cuts.tolist()
    [[0, 1, -1]]
    """
    count = weights.size
    sides = linkage[:, :2].astype(int)
    order, start, length = _leaf_order(sides)
    before = np.append(0, weights[order].cumsum())
    size = before[np.add(start, length)] - before[start]

    def under(node: int) -> IntArray:
        return order[start[node] : start[node] + length[node]]

    # For each node, the first merge at or below it whose sides are both large enough.
    fork = np.full(2 * count - 1, -1)
    for step, (a, b) in enumerate(sides):
        real = min(size[a], size[b]) >= max(smallest, 1) and linkage[step, 2] > 0
        fork[count + step] = count + step if real else fork[a if size[a] >= size[b] else b]

    nodes, types = [2 * count - 2], np.zeros(count, dtype=int)
    heights, parents, cuts = [], [], []
    while len(nodes) < most and fork[nodes].max() >= 0:
        parent = int(fork[nodes].argmax())  # Merges are numbered by height.
        step = fork[nodes[parent]] - count
        types[under(nodes[parent])] = SET_ASIDE
        nodes[parent] = sides[step, 0]
        nodes.append(sides[step, 1])
        types[under(nodes[parent])], types[under(nodes[-1])] = parent, len(nodes) - 1
        heights.append(linkage[step, 2])
        parents.append(parent)
        cuts.append(types.copy())
    return Branching(
        np.array(heights), np.array(parents, dtype=int), np.array(cuts, int).reshape(-1, count)
    )


def _leaf_order(sides: IntArray) -> tuple[IntArray, list[int], list[int]]:
    """Leaves from left to right, and where each node's leaves start among them and how many."""
    count = len(sides) + 1
    length, start = [1] * count, [0] * (2 * count - 1)
    pairs = sides.tolist()
    for a, b in pairs:
        length.append(length[a] + length[b])
    for step, (a, b) in reversed(list(enumerate(pairs))):
        start[a], start[b] = start[count + step], start[count + step] + length[a]
    return np.argsort(start[:count]), start, length
