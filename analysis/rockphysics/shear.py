"""Shear velocity from compressional velocity and lithology (Greenberg and Castagna, 1992)."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.rockphysics.elastic import M_PER_KM, Elastic
from analysis.rockphysics.fluids import Fluid
from analysis.rockphysics.gassmann import Flag, substitute
from analysis.rockphysics.lithology import LITHOLOGIES
from analysis.rockphysics.minerals import MINERALS, hill

# Vs = a2 Vp^2 + a1 Vp + a0 in km/s, for rock full of brine.
TRENDS = {
    "sandstone": (0.0, 0.80416, -0.85588),
    "limestone": (-0.05508, 1.01677, -1.03049),
    "dolomite": (0.0, 0.58321, -0.07775),
    "shale": (0.0, 0.76969, -0.86735),
}
GRAINS = {"sandstone": "quartz", "limestone": "calcite", "dolomite": "dolomite", "shale": "clay"}
# Below the speed of sound in water the trends run to zero and beyond.
SLOWEST_VP_M_S = 1400.0
ITERATIONS = 12
# A calibration is held towards the published trends as if this share of its samples lay on them.
SHRINKAGE = 0.02


def trend(lithology: str, vp: FloatArray) -> FloatArray:
    return M_PER_KM * np.polyval(TRENDS[lithology], vp / M_PER_KM)


def mudrock_line(vp: FloatArray) -> FloatArray:
    """Castagna's line for wet clastic rock, which needs no lithology."""
    return 0.8621 * vp - 1172.4


def mineral_bulk(fractions: FloatArray) -> FloatArray:
    return hill(list(fractions), [MINERALS[GRAINS[name]].bulk_gpa for name in LITHOLOGIES])


def brine_shear(vp: FloatArray, fractions: FloatArray) -> FloatArray:
    """The mean of the arithmetic and harmonic averages of the trends. ``fractions`` is (4, depths).

    >>> brine_shear(np.array([3000.0]), np.array([[1.0], [0], [0], [0]])).round(1)
    array([1556.6])
    """
    usable = np.where(vp >= SLOWEST_VP_M_S, vp, np.nan)
    return hill(list(fractions), [trend(name, usable) for name in LITHOLOGIES])


def shear_with_hydrocarbon(
    vp: FloatArray,
    density: FloatArray,
    fractions: FloatArray,
    porosity: FloatArray,
    in_place: Fluid,
    brine: Fluid,
) -> FloatArray:
    """The Vs that puts the rock on the brine trend once Gassmann has filled it with brine.

    Samples that Gassmann cannot handle, or that lack an input, keep the trend's own value.
    """
    mineral = mineral_bulk(fractions)
    plain = vs = brine_shear(vp, fractions)
    for _ in range(ITERATIONS):
        wet, flags = substitute(Elastic(vp, vs, density), porosity, mineral, in_place, brine)
        # The shear modulus does not depend on the fluid, so only density changes Vs.
        implied = brine_shear(wet.vp, fractions) * np.sqrt(wet.density / density)
        vs = np.where(flags == Flag.SUBSTITUTED, (vs + 2 * implied) / 3, (vs + plain) / 2)
    return vs


@dataclass(frozen=True, eq=False)
class Calibration:
    """For each lithology, ``ln(measured / predicted)`` as a line in ``ln(Vp / reference)``.

    Beyond the velocities it was fitted on, the correction is held level.
    """

    offsets: FloatArray
    slopes: FloatArray
    reference_m_s: float
    range_m_s: tuple[float, float]

    @classmethod
    def fit(
        cls, vp: FloatArray, fractions: FloatArray, predicted: FloatArray, measured: FloatArray
    ) -> "Calibration":
        """Robust least squares, since shear logs skip cycles and read mud waves in slow rock."""
        reference = float(np.median(vp))
        terms = np.vstack([fractions, fractions * np.log(vp / reference)])
        misfit = np.log(measured / predicted)
        held = SHRINKAGE * vp.size * np.diag(np.repeat([1.0, 0.1], len(fractions)))
        weights = np.ones(vp.size)
        for _ in range(8):
            answer = np.linalg.solve((terms * weights) @ terms.T + held, terms @ (weights * misfit))
            residual = np.abs(misfit - answer @ terms)
            typical = max(float(np.median(residual)), 1e-6)
            weights = typical / np.maximum(residual, typical)
        low, high = np.percentile(vp, [1, 99])
        offsets, slopes = np.split(answer, 2)
        return cls(offsets, slopes, reference, (float(low), float(high)))

    def apply(self, vp: FloatArray, fractions: FloatArray, predicted: FloatArray) -> FloatArray:
        speed = np.log(np.clip(vp, *self.range_m_s) / self.reference_m_s)
        return np.asarray(
            predicted * np.exp(self.offsets @ fractions + self.slopes @ fractions * speed)
        )
