"""Random numbers for the field: one independent stream for each purpose."""

import zlib

import numpy as np
from scipy.ndimage import gaussian_filter1d

from analysis.model.arrays import FloatArray


def stream(seed: int, *purpose: str) -> np.random.Generator:
    """A generator that depends on nothing but the seed and what it is for."""
    return np.random.default_rng([seed, zlib.crc32("/".join(purpose).encode())])


def smooth_noise(rng: np.random.Generator, shape: tuple[int, ...], width: float) -> FloatArray:
    """Noise of unit variance, correlated over ``width`` samples along the first axis."""
    noise = gaussian_filter1d(rng.standard_normal(shape), width, axis=0, mode="wrap")
    return np.asarray(noise / noise.std())


class LateralFields:
    """A smooth random map of unit variance for each bed, alike in neighbouring beds.

    ``shared`` is the part of the variance that is the same all over the field, which is what
    lets a bed be correlated from well to well.
    """

    WAVES = 12
    WAVELENGTH_KM = (1.5, 6.0)

    def __init__(self, rng: np.random.Generator, beds: int, shared: float, width: float) -> None:
        direction = rng.uniform(0, np.pi, self.WAVES)
        wavenumber = 2 * np.pi / rng.uniform(*self.WAVELENGTH_KM, self.WAVES)
        self._along_u = wavenumber * np.cos(direction)
        self._along_v = wavenumber * np.sin(direction)
        self._level = np.sqrt(shared) * smooth_noise(rng, (beds,), width)
        weights = smooth_noise(rng, (beds, 2 * self.WAVES), 1.5 * width)
        self._weights = np.sqrt((1 - shared) / self.WAVES) * weights

    def at(self, u_km: FloatArray, v_km: FloatArray) -> FloatArray:
        """Shape (..., beds), from positions of shape (..., 1) or one position for each bed."""
        phase = u_km[..., None] * self._along_u + v_km[..., None] * self._along_v
        waves = np.concatenate([np.cos(phase), np.sin(phase)], axis=-1)
        if u_km.shape[-1] == 1:
            return np.asarray(self._level + waves[..., 0, :] @ self._weights.T)
        return np.asarray(self._level + (waves * self._weights).sum(axis=-1))
