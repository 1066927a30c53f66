"""ΔlogR with its baseline, maturity and background fitted to lab TOC."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.geochemistry.passey import DECADES_PER_UNIT, Form
from analysis.model.arrays import FloatArray

_BASELINE_QUANTILES = np.linspace(0, 0.9, 37)


@dataclass(eq=False)
class CalibratedPassey:
    """``TOC = scale max(ΔlogR, 0) + background``, with one baseline for all the samples.

    The columns are those of the inputs that hold log10 resistivity and the porosity log.
    """

    resistivity_column: int
    porosity_column: int
    form: Form = "sonic"

    def fit(self, inputs: FloatArray, toc_wt: FloatArray) -> Self:
        separation = self._separation(inputs)
        baselines = np.quantile(separation, _BASELINE_QUANTILES)
        excess = np.maximum(separation - baselines[:, None], 0)
        centred = excess - excess.mean(axis=1, keepdims=True)
        rise = np.maximum(centred @ (toc_wt - toc_wt.mean()), 0)
        scales = rise / np.maximum(np.square(centred).sum(axis=1), 1e-12)
        best = np.argmax(scales * rise)
        self.baseline, self.scale = baselines[best], scales[best]
        self.background_wt = toc_wt.mean() - self.scale * excess[best].mean()
        return self

    def predict(self, inputs: FloatArray) -> FloatArray:
        excess = np.maximum(self._separation(inputs) - self.baseline, 0)
        return np.asarray(self.scale * excess + self.background_wt)

    def _separation(self, inputs: FloatArray) -> FloatArray:
        shift = DECADES_PER_UNIT[self.form] * inputs[:, self.porosity_column]
        return inputs[:, self.resistivity_column] + shift
