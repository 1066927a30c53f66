"""Shale volume from the gamma ray, or from the separation of neutron and density."""

from collections.abc import Callable

import numpy as np

from analysis.model.arrays import FloatArray

# Each takes the gamma index, and gives 0 in clean rock and about 1 in shale.
GAMMA_TRANSFORMS: dict[str, Callable[[FloatArray], FloatArray]] = {
    "linear": lambda index: index,
    "larionov-tertiary": lambda index: 0.083 * (2 ** (3.7 * index) - 1),
    "larionov-older": lambda index: 0.33 * (2 ** (2 * index) - 1),
    "steiber": lambda index: index / (3 - 2 * index),
    "clavier": lambda index: 1.7 - np.sqrt(3.38 - (index + 0.7) ** 2),
}


def gamma_index(gamma_api: FloatArray, clean_api: float, shale_api: float) -> FloatArray:
    """``(GR - clean) / (shale - clean)``, held between 0 and 1.

    >>> gamma_index(np.array([10.0, 70.0]), 20, 120).tolist()
    [0.0, 0.5]
    """
    return np.clip((gamma_api - clean_api) / (shale_api - clean_api), 0, 1)


def shale_from_gamma(index: FloatArray, method: str = "linear") -> FloatArray:
    """Shale volume from the gamma index, by one of ``GAMMA_TRANSFORMS``."""
    return np.clip(GAMMA_TRANSFORMS[method](index), 0, 1)


def shale_from_separation(separation: FloatArray, separation_in_shale: float) -> FloatArray:
    """Neutron minus density porosity, as a share of its value in shale. Gas hides shale."""
    return (separation / separation_in_shale).clip(0, 1)
