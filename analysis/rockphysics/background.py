"""What wells say before any seismic is seen: two trends, and the scatter about them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic.resampling import low_pass

FEWEST_SAMPLES = 16
# Predicted shear and density follow Zp more closely than real ones, so the scatter has a floor.
LEAST_SCATTER = np.array([0.01, 0.015, 0.005])


@dataclass(frozen=True, eq=False)
class Background:
    """``ln Zs`` and ``ln density`` as lines in ``ln Zp``, after Hampson et al. (2005).

    ``scatter`` is the covariance of ``ln Zp`` and the two departures from the lines, above
    ``cut_hz``, which is the part that a starting model lacks.
    """

    zs_slope: float
    zs_intercept: float
    density_slope: float
    density_intercept: float
    scatter: FloatArray
    vs_vp: float
    cut_hz: float

    @classmethod
    def fit(
        cls,
        logs: Sequence[FloatArray],
        interval_s: float,
        cut_hz: float,
        zs_slope: float | None = None,
        density_slope: float | None = None,
    ) -> "Background":
        """Each well's ``logs`` are ln Zp, ln Zs and ln density in time: (3, samples)."""
        whole = np.hstack(logs)
        smooth = np.hstack([[low_pass(row, interval_s, cut_hz) for row in log] for log in logs])
        known = np.isfinite(whole).all(axis=0)
        whole, detail = whole[:, known], (whole - smooth)[:, known]
        if known.sum() < FEWEST_SAMPLES or np.ptp(whole[0]) == 0:
            raise UserError(
                f"The wells have varying logs at only {known.sum()} seismic samples, too few to "
                "fit the background trends. Widen the time window or add wells."
            )
        slopes = np.array(
            [
                np.polyfit(whole[0], values, 1)[0] if given is None else given
                for values, given in zip(whole[1:], (zs_slope, density_slope), strict=True)
            ]
        )
        intercepts = (whole[1:] - slopes[:, None] * whole[0]).mean(axis=1)
        scatter = np.cov(detail - np.r_[0, slopes][:, None] * detail[0])
        scatter[0, 1:] = scatter[1:, 0] = 0
        return cls(
            float(slopes[0]),
            float(intercepts[0]),
            float(slopes[1]),
            float(intercepts[1]),
            scatter + np.diag(LEAST_SCATTER**2),
            float(np.exp((whole[1] - whole[0]).mean())),
            cut_hz,
        )

    @property
    def mixing(self) -> FloatArray:
        """From three independent unit variables to ln Zp, ln Zs and ln density."""
        along = np.array([[1, 0, 0], [self.zs_slope, 1, 0], [self.density_slope, 0, 1]])
        return np.asarray(along @ np.linalg.cholesky(self.scatter))
