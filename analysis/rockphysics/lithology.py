"""A quick lithology from raw logs, good enough to choose among the shear velocity trends."""

import numpy as np

from analysis.model.arrays import FloatArray

LITHOLOGIES = ("sandstone", "limestone", "dolomite", "shale")

# Neutron minus density porosity, both in limestone units. Limestone reads zero.
SEPARATION_IN_SAND = -0.07
SEPARATION_IN_DOLOMITE = 0.12
SEPARATION_IN_SHALE = 0.12
# A log need not hold clean rock or shale, and hot shale is not shalier, so picks are kept in range.
HIGHEST_CLEAN_API = 40.0
SHALE_API_RANGE = (90.0, 150.0)
# Shale separates the logs as dolomite does, so only clean, fast rock can be dolomite.
DOLOMITE_MOST_SHALE = 0.3
DOLOMITE_SLOWEST_M_S = 4000.0


def gamma_picks(gamma_api: FloatArray) -> tuple[float, float]:
    """The gamma ray of clean rock and of shale."""
    low, high = np.nanpercentile(gamma_api, [5, 95])
    return min(float(low), HIGHEST_CLEAN_API), float(np.clip(high, *SHALE_API_RANGE))


def lithology_fractions(shale: FloatArray, separation: FloatArray, vp: FloatArray) -> FloatArray:
    """Fractions of the solid, in the order of ``LITHOLOGIES``: (4, depths).

    What is left of the neutron-density separation once shale is taken out divides the rest.
    Without a separation the rest is sandstone; without a shale volume the separation gives one.

    >>> lithology_fractions(np.zeros(2), np.array([-0.07, 0.0]), np.full(2, 4e3))[:2] + 0
    array([[1., 0.],
           [0., 1.]])
    """
    shale = np.clip(np.where(np.isnan(shale), separation / SEPARATION_IN_SHALE, shale), 0, 1)
    clean = (separation - shale * SEPARATION_IN_SHALE) / np.maximum(1 - shale, 0.05)
    sand = np.nan_to_num(np.clip(clean / SEPARATION_IN_SAND, 0, 1), nan=1.0)
    possible = np.clip(1 - shale / DOLOMITE_MOST_SHALE, 0, 1) * (vp > DOLOMITE_SLOWEST_M_S)
    dolomite = possible * np.nan_to_num(np.clip(clean / SEPARATION_IN_DOLOMITE, 0, 1))
    return np.vstack([(1 - shale) * np.array([sand, 1 - sand - dolomite, dolomite]), shale])
