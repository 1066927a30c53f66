"""Water saturation from resistivity. Results are held between 0 and 1; tight rock gives 1."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray

_TIGHT = 1e-6
_NEWTON_STEPS = 30


@dataclass(frozen=True)
class Archie:
    """Water resistivity with the tortuosity factor and the cementation and saturation exponents."""

    rw_ohmm: float
    a: float = 1.0
    m: float = 2.0
    n: float = 2.0

    def wet_conductivity(self, porosity: FloatArray) -> FloatArray:
        """``1 / R0 = phi^m / (a Rw)``, of clean rock full of water."""
        return np.maximum(porosity, _TIGHT) ** self.m / (self.a * self.rw_ohmm)


def archie(resistivity_ohmm: FloatArray, porosity: FloatArray, rock: Archie) -> FloatArray:
    """``Sw^n = a Rw / (phi^m Rt)``.

    >>> archie(np.array([20.0]), np.array([0.2]), Archie(0.05)).round(3)
    array([0.25])
    """
    return np.minimum((resistivity_ohmm * rock.wet_conductivity(porosity)) ** (-1 / rock.n), 1)


def simandoux(
    resistivity_ohmm: FloatArray,
    porosity: FloatArray,
    shale: FloatArray,
    rock: Archie,
    shale_ohmm: float,
) -> FloatArray:
    """``1 / Rt = phi^m Sw^n / (a Rw) + Vsh Sw / Rsh``, solved for any ``n`` of 1 or more."""
    clean, shaly = rock.wet_conductivity(porosity), shale / shale_ohmm
    # Archie's value lies above the root of a convex function, so Newton's steps fall to it.
    water = archie(resistivity_ohmm, porosity, rock)
    for _ in range(_NEWTON_STEPS):
        power = clean * water ** (rock.n - 1)
        excess = (power + shaly) * water - 1 / resistivity_ohmm
        step = np.maximum(excess, 0) / (rock.n * power + shaly)
        water = water - step
        if not (step > 1e-10).any():
            break
    return np.where(np.isfinite(water) & (porosity <= _TIGHT), 1.0, water)


def indonesia(
    resistivity_ohmm: FloatArray,
    porosity: FloatArray,
    shale: FloatArray,
    rock: Archie,
    shale_ohmm: float,
) -> FloatArray:
    """``1 / sqrt(Rt) = (Vsh^(1 - Vsh/2) / sqrt(Rsh) + sqrt(phi^m / (a Rw))) Sw^(n/2)``."""
    wet = shale ** (1 - shale / 2) / np.sqrt(shale_ohmm) + np.sqrt(rock.wet_conductivity(porosity))
    water = np.minimum((np.sqrt(resistivity_ohmm) * wet) ** (-2 / rock.n), 1)
    return np.where(np.isfinite(water) & (porosity <= _TIGHT), 1.0, water)


def water_line(
    resistivity_ohmm: FloatArray, porosity: FloatArray, a: float = 1.0
) -> tuple[float, float]:
    """``Rw`` and ``m`` of the Pickett line ``log Rt = log(a Rw) - m log phi`` through wet points.

    >>> np.round(water_line(np.array([5.0, 1.25]), np.array([0.1, 0.2])), 3).tolist()
    [0.05, 2.0]
    """
    slope, intercept = np.polyfit(np.log10(porosity), np.log10(resistivity_ohmm), 1)
    return float(10**intercept / a), float(-slope)
