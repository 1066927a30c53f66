"""Elastic rock, described by velocities or by moduli."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.model.arrays import FloatArray

# A number, or an array that broadcasts against the other arguments.
Values = FloatArray | float
# A modulus in GPa over a density in g/cm3 is a velocity in km/s, squared.
M_PER_KM = 1000.0


@dataclass(frozen=True, eq=False)
class Elastic:
    """Velocities in m/s and density in g/cm3, all of one shape.

    >>> quartz = Elastic.from_moduli(36.6, 45.0, 2.65)
    >>> round(float(quartz.vp)), round(float(quartz.vs))
    (6038, 4121)
    """

    vp: FloatArray
    vs: FloatArray
    density: FloatArray

    @classmethod
    def from_moduli(cls, bulk_gpa: Values, shear_gpa: Values, density: Values) -> "Elastic":
        bulk, shear, rho = np.broadcast_arrays(bulk_gpa, shear_gpa, density)
        with np.errstate(invalid="ignore", divide="ignore"):
            vp, vs = np.sqrt((bulk + 4 / 3 * shear) / rho), np.sqrt(shear / rho)
        return cls(M_PER_KM * vp, M_PER_KM * vs, rho)

    def __getitem__(self, index: Any) -> "Elastic":
        return Elastic(self.vp[index], self.vs[index], self.density[index])

    @property
    def shear_gpa(self) -> FloatArray:
        return self.density * (self.vs / M_PER_KM) ** 2

    @property
    def bulk_gpa(self) -> FloatArray:
        return self.density * (self.vp / M_PER_KM) ** 2 - 4 / 3 * self.shear_gpa

    @property
    def zp(self) -> FloatArray:
        return self.density * self.vp

    @property
    def zs(self) -> FloatArray:
        return self.density * self.vs

    @property
    def vp_vs(self) -> FloatArray:
        return self.vp / self.vs
