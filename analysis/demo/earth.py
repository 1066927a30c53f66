"""The one earth model that the wells, the seismic and the VSPs all sample."""

from dataclasses import dataclass

import numpy as np

from analysis.demo import elastic, rocks
from analysis.demo.chance import LateralFields, stream
from analysis.demo.layout import FORMATIONS, SAND, SEAL, UPPER_SHALE
from analysis.demo.structure import Structure
from analysis.model.arrays import FloatArray, IntArray

REGIONAL_Q = np.array([formation.q for formation in FORMATIONS], dtype=float)
_Q_OVER_GAS = {UPPER_SHALE: 20.0, SEAL: 32.0, SAND: 32.0}
_GAS_LOSS = np.array([1 / _Q_OVER_GAS.get(f, f.q) - 1 / f.q for f in FORMATIONS])


@dataclass(frozen=True)
class Columns:
    """Vertical stacks of beds, shape (..., beds), with velocities at seismic frequency."""

    base_m: FloatArray
    base_twt_s: FloatArray
    rock: rocks.Rock
    elastic: elastic.Elastic
    q: FloatArray


class Earth:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.structure = Structure(seed)
        rng, beds = stream(seed, "beds"), self.structure.beds
        self._variation = [
            LateralFields(rng, beds, shared=0.55, width=width) for width in (0.8, 0.7, 0.6)
        ]

    def variation(self, u_km: FloatArray, v_km: FloatArray) -> list[FloatArray]:
        """The ``facies``, ``pores`` and ``mix`` of every bed."""
        return [fields.at(u_km, v_km) for fields in self._variation]

    def q(self, u_km: FloatArray, v_km: FloatArray, formation: IntArray) -> FloatArray:
        cloud = self.structure.gas_cloud(u_km, v_km)
        return np.asarray(1 / (1 / REGIONAL_Q[formation] + cloud * _GAS_LOSS[formation]))

    def columns(self, u_km: FloatArray, v_km: FloatArray) -> Columns:
        """The beds below each of some positions."""
        structure, u_km, v_km = self.structure, u_km[..., None], v_km[..., None]
        base_m = structure.bases(u_km, v_km)
        thickness_m = np.diff(base_m, prepend=0.0)
        where = (u_km, v_km, base_m - thickness_m / 2, structure.position)
        single = [values.astype(np.float32) for values in (*where, *self.variation(u_km, v_km))]
        site = rocks.Site(*np.broadcast_arrays(*single))
        rock = rocks.compose(site, structure.formation, structure.contact_m)
        q = self.q(u_km, v_km, structure.formation).astype(np.float32)
        seismic = elastic.at_seismic_frequency(elastic.sonic(rock, site.depth_m), q)
        return Columns(base_m, np.cumsum(2 * thickness_m / seismic.vp, axis=-1), rock, seismic, q)
