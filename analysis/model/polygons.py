"""Polygons drawn on a crossplot."""

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import BoolArray, FloatArray


def inside(polygon_x: ArrayLike, polygon_y: ArrayLike, x: FloatArray, y: FloatArray) -> BoolArray:
    """Which points lie in a polygon, by the even-odd rule.

    >>> inside([0, 2, 0], [0, 0, 2], np.array([0.5, 1.5]), np.array([0.5, 1.5])).tolist()
    [True, False]
    """
    corners = np.array([polygon_x, polygon_y]).T
    (left, low), (right, high) = corners.min(axis=0), corners.max(axis=0)
    near = np.flatnonzero((x >= left) & (x <= right) & (y >= low) & (y <= high))
    # Sorted by y, the points that an edge can affect are one slice.
    near = near[np.argsort(y[near])]
    near_x, near_y, odd = x[near], y[near], np.zeros(near.size, dtype=bool)
    for (x0, y0), (x1, y1) in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        if y0 != y1:
            rows = slice(*np.searchsorted(near_y, sorted((y0, y1))))
            odd[rows] ^= near_x[rows] < x0 + (near_y[rows] - y0) * (x1 - x0) / (y1 - y0)
    result = np.zeros(x.size, dtype=bool)
    result[near[odd]] = True
    return result
