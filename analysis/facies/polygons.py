"""Classes drawn as polygons on a crossplot."""

from collections.abc import Sequence

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray


def inside(x: FloatArray, y: FloatArray, corners: Sequence[Sequence[float]]) -> BoolArray:
    """Which points lie in a polygon, by the even-odd rule. A missing value is outside.

    >>> inside(np.array([0.2, 0.9, np.nan]), np.full(3, 0.5), [(0, 0), (1, 0), (0, 1)]).tolist()
    [True, False, False]
    """
    within = np.zeros(x.shape, dtype=bool)
    for (x0, y0), (x1, y1) in zip(corners, [*corners[1:], corners[0]], strict=True):
        if y0 != y1:
            within ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return within
