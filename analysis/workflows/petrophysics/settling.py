"""Settling each zone's parameters: given, else saved, else proposed from the logs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from analysis.model.arrays import BoolArray
from analysis.model.errors import UserError
from analysis.petrophysics import proposals, shale
from analysis.petrophysics.endpoints import EndPoint
from analysis.petrophysics.interpretation import LEAST_SEPARATION, Interpretation, Logs
from analysis.petrophysics.lithology import MATRIX_MINERALS
from analysis.store.well import Well
from analysis.workflows.common.zoning import stretches
from analysis.workflows.petrophysics.parameters import TOPIC

Origin = Literal["given", "zone", "well", "proposed"]
_SHALE_READINGS = {"rho_shale": "RHOB", "nphi_shale": "NPHI", "dt_shale": "DT", "r_shale": "RT"}


@dataclass(eq=False)
class ZoneSettings:
    """The values for one zone, ``""`` being rock in none. Those with no origin are defaults."""

    well: str
    zone: str
    rows: BoolArray
    values: Interpretation = field(default_factory=Interpretation)
    origins: dict[str, Origin] = field(default_factory=dict)

    def offer(self, origin: Origin, values: Mapping[str, Any]) -> None:
        """Take the values that are still open."""
        new = {k: v for k, v in values.items() if k not in self.origins and v is not None}
        self.values = replace(self.values, **new)
        self.origins |= dict.fromkeys(new, origin)

    def propose(self, **values: Any) -> None:
        # Rounded, so that typing the numbers shown gives the same answer.
        short = {k: float(f"{v:.3g}") if isinstance(v, float) else v for k, v in values.items()}
        self.offer("proposed", short)

    def check(self) -> None:
        where, values = ", ".join(filter(None, [self.well, self.zone])), self.values
        if values.gr_clean >= values.gr_shale:
            raise UserError(
                f"{where}: the clean line ({values.gr_clean:g} API) must be below the shale line "
                f"({values.gr_shale:g} API)."
            )
        if values.shale_method == "neutron-density" and values.shale_separation < LEAST_SEPARATION:
            raise UserError(
                f"{where}: neutron and density hardly separate in shale, so they cannot give its "
                "volume. Set rho_shale and nphi_shale, or use the gamma ray."
            )


def main_zone(zones: Sequence[ZoneSettings]) -> ZoneSettings:
    """The zone with the most samples."""
    return max(zones, key=lambda zone: int(zone.rows.sum()))


def zone_settings(well: Well, logs: Logs, given: Mapping[str, Any]) -> Iterator[ZoneSettings]:
    for stretch in stretches(well, TOPIC, logs["depth_m"]):
        settings = ZoneSettings(well.name, stretch.zone, stretch.rows)
        settings.offer("given", given)
        settings.offer("zone", stretch.for_zone)
        settings.offer("well", stretch.for_well)
        yield settings


@dataclass(eq=False)
class Proposer:
    """Proposals for one well. The gamma lines and Rw are the well's, since a zone may be all
    shale or all pay; the matrix and the shale readings are the zone's own where it has them."""

    logs: Logs
    good_hole: BoolArray
    minerals: Mapping[str, EndPoint]

    @cached_property
    def _lines(self) -> dict[str, tuple[float, float] | None]:
        return {name: proposals.gamma_lines(self.logs[name], self.logs) for name in ("GR", "CGR")}

    def rock(self, zone: ZoneSettings) -> None:
        zone.propose(gamma_log=proposals.gamma_log_of(self.logs))
        if lines := self._lines[zone.values.gamma_log]:
            zone.propose(gr_clean=lines[0], gr_shale=lines[1])
        if zone.values.gr_clean >= zone.values.gr_shale:
            return
        gamma = self.logs[zone.values.gamma_log]
        index = shale.gamma_index(gamma, zone.values.gr_clean, zone.values.gr_shale)
        clean = self.good_hole & ~(index > proposals.CLEAN_INDEX)
        zone.propose(matrix=proposals.matrix(self.logs, self.minerals, clean & zone.rows, clean))
        mineral = self.minerals[MATRIX_MINERALS[zone.values.matrix]]
        zone.propose(rho_matrix=mineral.density_g_cm3, dt_matrix=mineral.slowness_us_ft)
        shaly = self.good_hole & (index >= proposals.SHALE_INDEX)
        for name, log in _SHALE_READINGS.items():
            zone.propose(**{name: proposals.typical(self.logs[log], shaly & zone.rows, shaly)})

    def water(self, zones: list[ZoneSettings], curves: Logs) -> None:
        apparent = np.full_like(curves["PHIT"], np.nan)
        for zone in zones:
            factor = curves["PHIT"][zone.rows] ** zone.values.m / zone.values.a
            apparent[zone.rows] = self.logs["RT"][zone.rows] * factor
        porous = self.good_hole & (curves["PHIE"] >= proposals.LEAST_WET_POROSITY)
        rw = proposals.water_resistivity(
            apparent[porous & ~(curves["VSH"] > proposals.CLEAN_INDEX)]
        )
        for zone in zones:
            zone.propose(rw=rw)
