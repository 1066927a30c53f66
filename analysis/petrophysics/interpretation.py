"""From logs to shale volume, porosity and saturation, for rock with one set of parameters."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.petrophysics import porosity, saturation, shale
from analysis.petrophysics.neutron import Matrix, NeutronTool, matrix_porosity

GammaLog = Literal["GR", "CGR"]
ShaleMethod = Literal[
    "linear", "larionov-tertiary", "larionov-older", "steiber", "clavier", "neutron-density"
]
PorosityMethod = Literal["auto", "neutron-density", "density", "neutron", "sonic"]
SonicMethod = Literal["wyllie", "raymer"]
SaturationMethod = Literal["archie", "simandoux", "indonesia"]
Logs = Mapping[str, FloatArray]

# In the order that ``auto`` tries them.
POROSITY_SOURCES = {1: "neutron-density", 2: "density", 3: "sonic", 4: "neutron"}
NET_CLASSES = {0: "non-net", 1: "reservoir", 2: "pay"}
# Less separation than this in shale cannot measure shale volume.
LEAST_SEPARATION = 0.03


@dataclass(frozen=True)
class Interpretation:
    """Every choice in the chain. The defaults stand where the logs suggest nothing better."""

    gamma_log: GammaLog = "GR"
    shale_method: ShaleMethod = "linear"
    gr_clean: float = 20.0
    gr_shale: float = 120.0
    porosity_method: PorosityMethod = "auto"
    matrix: Matrix = "sandstone"
    neutron_tool: NeutronTool = "modern"
    rho_matrix: float = 2.65
    rho_fluid: float = 1.0
    sonic_method: SonicMethod = "wyllie"
    dt_matrix: float = 55.5
    dt_fluid: float = 189.0
    compaction: float = 1.0
    rho_shale: float = 2.45
    rho_dry_shale: float = 2.68
    nphi_shale: float = 0.35
    dt_shale: float = 100.0
    saturation_method: SaturationMethod = "archie"
    rw: float = 0.05
    a: float = 1.0
    m: float = 2.0
    n: float = 2.0
    r_shale: float = 2.0
    vsh_cutoff: float = 0.4
    phie_cutoff: float = 0.08
    sw_cutoff: float = 0.6

    @property
    def shale_porosity(self) -> float:
        wet = np.array(self.rho_shale)
        return max(float(porosity.density_porosity(wet, self.rho_dry_shale, self.rho_fluid)), 0.0)

    @property
    def shale_separation(self) -> float:
        """Neutron minus density porosity in shale."""
        in_shale = self._in_shale()
        return float(in_shale["neutron"] - in_shale["density"])

    def shale_volume(self, logs: Logs) -> FloatArray:
        """By the chosen method; from neutron and density wherever the gamma ray is missing."""
        separated: FloatArray = np.full_like(logs["RHOB"], np.nan)
        if self.shale_separation >= LEAST_SEPARATION:
            apparent = self._apparent(logs)
            separation = apparent["neutron"] - apparent["density"]
            separated = shale.shale_from_separation(separation, self.shale_separation)
        if self.shale_method == "neutron-density":
            return separated
        index = shale.gamma_index(logs[self.gamma_log], self.gr_clean, self.gr_shale)
        volume = shale.shale_from_gamma(index, self.shale_method)
        return np.where(np.isnan(volume), separated, volume)

    def porosities(self, logs: Logs, bad_hole: BoolArray) -> dict[str, FloatArray]:
        """Each log's porosity less the shale's share of it is effective; total porosity adds
        back the shale's own pores. Rock of unknown shale volume is taken as clean."""
        volume = self.shale_volume(logs)
        shaly, in_shale = np.nan_to_num(volume), self._in_shale()
        by: dict[str, FloatArray] = {
            name: phi - shaly * in_shale[name] for name, phi in self._apparent(logs).items()
        }
        by["neutron-density"] = porosity.neutron_density_porosity(by["neutron"], by["density"])
        effective, source = np.full((2, volume.size), np.nan)
        for code, name in POROSITY_SOURCES.items():
            use = np.isnan(effective) & np.isfinite(by[name])
            if self.porosity_method != "auto":
                use &= name == self.porosity_method
            else:
                # A washout only ever adds porosity, so a higher sonic value is no improvement.
                use &= ~(bad_hole & (by["sonic"] < by[name]))
            effective[use], source[use] = by[name][use], code
        bound = shaly * self.shale_porosity
        total = {name: np.clip(phi + bound, 0, 1) for name, phi in by.items()}
        return {
            "VSH": volume,
            "PHIT": np.clip(effective + bound, 0, 1),
            "PHIE": np.clip(effective, 0, 1 - bound),
            "PHID": total["density"],
            "PHINC": total["neutron"],
            "PHIS": total["sonic"],
            "PHI2": np.where(bad_hole, np.nan, (total["neutron-density"] - total["sonic"]).clip(0)),
            "PHI_SOURCE": source,
        }

    @property
    def wetted_porosity(self) -> str:
        """The curve that saturation is a share of."""
        return "PHIT" if self.saturation_method == "archie" else "PHIE"

    def fluids(self, resistivity_ohmm: FloatArray, curves: Logs) -> dict[str, FloatArray]:
        """Saturation, bulk volume of water and the net flag, from the result of ``porosities``."""
        rock = saturation.Archie(self.rw, self.a, self.m, self.n)
        pores, shaly = curves[self.wetted_porosity], np.nan_to_num(curves["VSH"])
        if self.saturation_method == "archie":
            water = saturation.archie(resistivity_ohmm, pores, rock)
        else:
            equation = {"simandoux": saturation.simandoux, "indonesia": saturation.indonesia}
            water = equation[self.saturation_method](
                resistivity_ohmm, pores, shaly, rock, self.r_shale
            )
        reservoir = (shaly <= self.vsh_cutoff) & (curves["PHIE"] >= self.phie_cutoff)
        net = reservoir * (1.0 + (water <= self.sw_cutoff))
        return {
            "SW": water,
            "BVW": pores * water,
            "BVH": pores * (1 - water),
            "NET": np.where(np.isnan(pores), np.nan, net),
        }

    def _apparent(self, logs: Logs) -> dict[str, FloatArray]:
        limits = self.dt_matrix, self.dt_fluid
        return {
            "density": porosity.density_porosity(logs["RHOB"], self.rho_matrix, self.rho_fluid),
            "neutron": matrix_porosity(logs["NPHI"], self.matrix, self.neutron_tool),
            "sonic": porosity.raymer_porosity(logs["DT"], *limits)
            if self.sonic_method == "raymer"
            else porosity.wyllie_porosity(logs["DT"], *limits, self.compaction),
        }

    def _in_shale(self) -> dict[str, FloatArray]:
        readings = {"RHOB": self.rho_shale, "NPHI": self.nphi_shale, "DT": self.dt_shale}
        return self._apparent({name: np.array(value) for name, value in readings.items()})
