"""The shape of the field: beds folded over an anticline and cut by a normal fault."""

import numpy as np

from analysis.demo.chance import LateralFields, stream
from analysis.demo.layout import FORMATIONS, SAND
from analysis.model.arrays import FloatArray

RELIEF_M = 135.0
GAS_COLUMN_M = 70.0
THROW_M = 55.0
FAULT_DIP_DEG = 70.0
# The fold grew while the rocks above this depth were laid down, so they thin over its crest.
GROWTH_BASE_M = 1500.0


class Structure:
    """Depths below sea level of every bed, anywhere in the field.

    ``formation`` and ``position`` (0 at its top, 1 at its base) describe each bed, and
    ``top_bed`` is the first bed of each formation.
    """

    def __init__(self, seed: int) -> None:
        rng = stream(seed, "structure")
        counts = [round(formation.thickness_m / formation.bed_m) for formation in FORMATIONS]
        edges = [np.cumsum(np.r_[0, rng.lognormal(0, 0.5, count)]) for count in counts]
        self.beds = sum(counts)
        self.top_bed = np.cumsum([0, *counts[:-1]])
        self.formation = np.repeat(np.arange(len(FORMATIONS)), counts)
        self.position = np.concatenate([(e[:-1] + e[1:]) / (2 * e[-1]) for e in edges])
        share = np.concatenate([np.diff(e) / e[-1] for e in edges])
        # Row f: how much of formation f lies above the base of each bed.
        within = np.cumsum(share * (self.formation == np.arange(len(counts))[:, None]), axis=1)
        self._above_m = within * np.array([f.thickness_m for f in FORMATIONS])[:, None]
        self._flat_m = self._above_m.sum(axis=0)
        self._thickening = LateralFields(rng, len(FORMATIONS), shared=0.0, width=0.3)
        self._crest = np.array([-0.2, 0.1]) + rng.uniform(-0.08, 0.08, 2)
        above_sand = self.top_bed[FORMATIONS.index(SAND)] - 1
        crest = self.bases(self._crest[:1], self._crest[1:])
        self.contact_m = float(crest[above_sand]) + GAS_COLUMN_M

    def closure(self, u_km: FloatArray, v_km: FloatArray) -> FloatArray:
        """1 on the crest of the anticline, falling to 0 down its flanks."""
        u, v = u_km - self._crest[0], v_km - self._crest[1]
        along, across = 0.9 * u - 0.436 * v, 0.436 * u + 0.9 * v
        return np.asarray(np.exp(-0.5 * ((along / 1.15) ** 2 + (across / 0.75) ** 2)))

    def gas_cloud(self, u_km: FloatArray, v_km: FloatArray) -> FloatArray:
        """0 to 1: how much gas has leaked into the shale above the crest."""
        return np.asarray(0.5 + 0.5 * np.tanh((self.closure(u_km, v_km) - 0.78) / 0.11))

    def fault_depth_m(self, u_km: FloatArray, v_km: FloatArray) -> FloatArray:
        offset_km = u_km - 0.95 - 0.1 * v_km - 0.04 * np.sin(2.2 * v_km)
        return np.asarray(1600 + 1000 * offset_km * np.tan(np.radians(FAULT_DIP_DEG)))

    def bases(self, u_km: FloatArray, v_km: FloatArray) -> FloatArray:
        """The base of each bed, shape (..., beds), below positions of shape (..., 1).

        Given one position for each bed instead, it follows a deviated well. Beds that the fault
        cuts out have no thickness.
        """
        change = 0.02 * np.tanh(self._thickening.at(u_km[..., None], v_km[..., None]))
        if u_km.shape[-1] == 1:
            depth = self._flat_m + change[..., 0, :] @ self._above_m
        else:
            depth = self._flat_m + (change * self._above_m.T).sum(axis=-1)
        uplift = RELIEF_M * self.closure(u_km, v_km) + 8 * u_km
        footwall = depth - uplift * np.minimum(self._flat_m / GROWTH_BASE_M, 1)
        throw = THROW_M * np.clip((self._flat_m - 750) / 600, 0, 1) * np.exp(-((v_km / 2.2) ** 2))
        return np.asarray(np.clip(self.fault_depth_m(u_km, v_km), footwall, footwall + throw))

    def fracture_density(self, u_km: FloatArray, v_km: FloatArray) -> FloatArray:
        """Fractures per metre in the dolomite: most where it is bent and beside the fault."""
        from_fault = (self.fault_depth_m(u_km, v_km) - 1400) / 450
        return np.asarray(
            0.3 + 2.4 * self.closure(u_km, v_km) ** 3 + 1.8 * np.exp(-(from_fault**2))
        )
