"""A rock property as a plane in the two elastic attributes that predict it best."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from analysis.model.arrays import FloatArray

# Each takes Zp and Zs in km/s g/cm3, and density.
ATTRIBUTES: dict[str, Callable[[FloatArray, FloatArray, FloatArray], FloatArray]] = {
    "Zp": lambda zp, zs, density: zp,
    "Zs": lambda zp, zs, density: zs,
    "Vp/Vs": lambda zp, zs, density: zp / zs,
    "lambda-rho": lambda zp, zs, density: zp**2 - 2 * zs**2,
    "mu-rho": lambda zp, zs, density: zs**2,
    "density": lambda zp, zs, density: density,
}


@dataclass(frozen=True, eq=False)
class PairRegression:
    """``weights`` multiply the two attributes and one. Results are held within ``limits``."""

    pair: tuple[str, ...]
    weights: FloatArray
    limits: tuple[float, float]

    @classmethod
    def fit(cls, elastic: FloatArray, target: FloatArray, with_density: bool) -> "PairRegression":
        """``elastic`` is Zp, Zs and density: (3, samples)."""
        names = [name for name in ATTRIBUTES if with_density or name != "density"]
        fits = []
        for pair in combinations(names, 2):
            design = np.column_stack([*_attributes(pair, elastic), np.ones(target.size)])
            weights = np.linalg.lstsq(design, target, rcond=None)[0]
            fits.append((float(np.sum((design @ weights - target) ** 2)), pair, weights))
        _, pair, weights = min(fits, key=lambda fit: fit[0])
        return cls(pair, weights, (float(target.min()), float(target.max())))

    def __call__(self, elastic: FloatArray) -> FloatArray:
        first, second = _attributes(self.pair, elastic)
        a, b, c = self.weights.tolist()
        return np.asarray(np.clip(a * first + b * second + c, *self.limits))


def _attributes(names: tuple[str, ...], elastic: FloatArray) -> list[FloatArray]:
    zp, zs = np.where(elastic[:2] > 0, elastic[:2] / 1000, np.nan)
    return [ATTRIBUTES[name](zp, zs, elastic[2]) for name in names]
