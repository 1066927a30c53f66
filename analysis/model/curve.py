"""One quantity against depth: a log, or lab values at points."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.families import FAMILIES

# Depths closer than this are the same depth.
SAME_DEPTH_M = 1e-3
# A step this many times the usual one is a gap, and nothing is interpolated across it.
GAP_STEPS = 5.0


@dataclass(frozen=True, eq=False)
class Curve:
    """Values in internal units on depths that never decrease. Missing is NaN.

    ``points`` marks lab or core values, which are never joined or interpolated; ``thickness_m``
    is then the length of the interval that each stands for. The arrays are shared: copy to change.
    """

    name: str
    depth_m: FloatArray
    values: FloatArray
    unit: str = ""
    family: str | None = None
    computed: bool = False
    points: bool = False
    thickness_m: FloatArray | None = None
    categories: Mapping[int, str] = field(default_factory=dict)
    colours: Mapping[int, str] = field(default_factory=dict)

    @property
    def discrete(self) -> bool:
        return bool(self.categories) or (self.family in FAMILIES and FAMILIES[self.family].discrete)

    @property
    def step_m(self) -> float:
        steps = np.diff(self.depth_m)
        return float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0

    def between(self, top_m: float, base_m: float) -> "Curve":
        rows = slice(
            np.searchsorted(self.depth_m, top_m), np.searchsorted(self.depth_m, base_m, "right")
        )
        thickness = None if self.thickness_m is None else self.thickness_m[rows]
        return replace(
            self, depth_m=self.depth_m[rows], values=self.values[rows], thickness_m=thickness
        )

    def at(self, depth_m: FloatArray) -> FloatArray:
        """Values at other depths: linear, or nearest for classes. Gaps stay gaps.

        >>> curve = Curve("GR", np.array([1.0, 2, 3, 4]), np.array([10, 20, np.nan, 40]))
        >>> curve.at(np.array([0.0, 1.5, 2.0, 2.5])).tolist()
        [nan, 15.0, 20.0, nan]
        """
        own = self.depth_m
        if depth_m is own or np.array_equal(depth_m, own):
            return self.values
        if own.size == 0:
            return np.full(np.shape(depth_m), np.nan)
        below = np.searchsorted(own, depth_m).clip(0, own.size - 1)
        above = (below - 1).clip(0)
        nearest = np.where(depth_m - own[above] <= own[below] - depth_m, above, below)
        exact = np.abs(own[nearest] - depth_m) <= SAME_DEPTH_M
        span = own[below] - own[above]
        bridged = (depth_m >= own[0]) & (depth_m <= own[-1]) & (span <= GAP_STEPS * self.step_m)
        between = self.values[nearest] if self.discrete else np.interp(depth_m, own, self.values)
        between = np.where(bridged & (not self.points), between, np.nan)
        return np.where(exact, self.values[nearest], between)
