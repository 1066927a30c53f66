"""Moving windows measured in metres, on logs with gaps and uneven sampling."""

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from analysis.model.arrays import FloatArray

FINEST_STEP_M = 0.02


class DepthWindows:
    """Windows over one well's depths, in increasing order. Values have one column a log.

    Missing samples are left out of each window, and stay missing.

    >>> windows = DepthWindows(np.array([0.0, 1, 2, 50]))
    >>> windows.quantile(np.array([[1.0], [9], [2], [7]]), 3.0).ravel().tolist()
    [5.0, 2.0, 5.5, 7.0]
    """

    def __init__(self, depth_m: FloatArray) -> None:
        steps = np.diff(depth_m)
        self.step_m = max(float(np.median(steps)), FINEST_STEP_M) if steps.size else 1.0
        self.slots = np.append(0, np.rint(steps / self.step_m).clip(1).cumsum()).astype(int)

    def _spread(self, values: FloatArray) -> FloatArray:
        even = np.full((self.slots[-1] + 1, values.shape[1]), np.nan)
        even[self.slots] = values
        return even

    def mean(self, values: FloatArray, sigma_m: float) -> FloatArray:
        """The Gaussian-weighted mean."""
        even = self._spread(values)
        known = np.isfinite(even)
        total, weight = (
            gaussian_filter1d(part, sigma_m / self.step_m, axis=0, truncate=3.0)[self.slots]
            for part in (np.where(known, even, 0.0), known.astype(float))
        )
        return np.where(np.isfinite(values), total / weight.clip(1e-12), np.nan)

    def quantile(self, values: FloatArray, length_m: float, share: float = 0.5) -> FloatArray:
        samples = 2 * round(length_m / self.step_m / 2 - 0.25) + 1
        window = pd.DataFrame(self._spread(values)).rolling(samples, center=True, min_periods=1)
        return np.where(np.isfinite(values), window.quantile(share).to_numpy()[self.slots], np.nan)
