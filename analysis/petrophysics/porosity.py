"""Porosity from the density and sonic logs, alone or with the neutron."""

import numpy as np

from analysis.model.arrays import FloatArray


def density_porosity(density_g_cm3: FloatArray, matrix: float, fluid: float) -> FloatArray:
    """``(rho_ma - RHOB) / (rho_ma - rho_f)``.

    >>> density_porosity(np.array([2.32]), 2.65, 1.0).round(3)
    array([0.2])
    """
    return (matrix - density_g_cm3) / (matrix - fluid)


def wyllie_porosity(
    slowness_us_ft: FloatArray, matrix: float, fluid: float, compaction: float = 1.0
) -> FloatArray:
    """The time average, ``(DT - dt_ma) / (dt_f - dt_ma)``, divided by the compaction factor."""
    return (slowness_us_ft - matrix) / (fluid - matrix) / compaction


def raymer_porosity(slowness_us_ft: FloatArray, matrix: float, fluid: float) -> FloatArray:
    """The root of ``V = (1 - phi)^2 V_ma + phi V_f``, which holds up to a porosity of 0.37."""
    half = 1 - matrix / (2 * fluid)
    return half - np.sqrt(np.maximum(half**2 - 1 + matrix / slowness_us_ft, 0))


def neutron_density_porosity(neutron: FloatArray, density: FloatArray) -> FloatArray:
    """The mean of the two porosities; their RMS where the neutron reads lower, as in gas.

    >>> neutron_density_porosity(np.array([0.22, 0.10]), np.array([0.18, 0.30])).round(3)
    array([0.2  , 0.224])
    """
    gas = (neutron < density) & (density > 0)
    return np.where(gas, np.hypot(neutron.clip(0), density) / np.sqrt(2), (neutron + density) / 2)
