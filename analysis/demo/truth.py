"""The demo field with its answers. Each part is computed when first asked for, then kept."""

from functools import cached_property

import numpy as np
import pandas as pd

from analysis.demo import DEFAULT_SEED, gridding, laboratory, layout, reflection, rocks, vsp
from analysis.demo.boreholes import QLayer, drill
from analysis.demo.earth import Earth
from analysis.demo.wireline import run_logs
from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.well import Interval


class DemoWell:
    """One well: what was measured in it, and what is really there. Depths are measured depths."""

    def __init__(self, earth: Earth, plan: layout.WellPlan) -> None:
        self.name, self.plan, self.seed = plan.name, plan, earth.seed
        self.hole = drill(earth, plan)
        self.header = self.hole.header
        self.run = run_logs(self.hole, self.seed)

    @property
    def logs(self) -> pd.DataFrame:
        """``depth_m`` and the measured curves, as in the LAS file."""
        return self.run.logs

    @cached_property
    def truth(self) -> pd.DataFrame:
        """The rock at each row of ``logs``, before any blur.

        ==========================================  ===============================================
        depth_m, tvdss_m, twt_s, x_m, y_m           Where the sample is
        zone, good_hole                             Its formation; False in washouts
        quartz, calcite, dolomite, anhydrite,       Volumes that sum to one with PHIT; clay is dry
        clay, kerogen
        PHIT, PHIE, VUGS, SW, SG, TOC               Saturations are of total porosity
        VSH, V_LAMINAR, V_DISPERSED, V_STRUCTURAL   Shale with its pores, and its three parts
        SHALE_TYPE, ROCKTYPE, vuggy                 Codes of ``SHALE_TYPES`` and ``ROCK_TYPES``
        VP, VS, RHOB, ZP, ZS, Q                     At sonic frequency, in uninvaded rock
        ==========================================  ===============================================
        """
        hole, rock, sonic = self.hole, self.hole.rock, self.hole.sonic
        types = rocks.rock_type(rock)
        table = pd.DataFrame(
            {
                "depth_m": hole.depth_m,
                "tvdss_m": hole.tvdss_m,
                "twt_s": hole.twt_s,
                "x_m": self.header.x_m + hole.path["east_m"],
                "y_m": self.header.y_m + hole.path["north_m"],
                "zone": np.array(list(self.zones))[hole.formation],
                **rock.minerals,
                "PHIT": rock.porosity,
                "PHIE": rock.porosity - rock.shale * rocks.shale_porosity(hole.tvdss_m),
                "VUGS": rock.vugs,
                "SW": 1 - rock.gas - rock.oil,
                "SG": rock.gas,
                "TOC": rock.toc,
                **rocks.shale_volumes(rock, hole.formation),
                "ROCKTYPE": types,
                "vuggy": types == rocks.ROCK_TYPES.index("vuggy dolomite"),
                "VP": sonic.vp,
                "VS": sonic.vs,
                "RHOB": sonic.density,
                "ZP": sonic.vp * sonic.density,
                "ZS": sonic.vs * sonic.density,
                "Q": hole.q,
            }
        )
        return table.iloc[self.run.rows].reset_index(drop=True).assign(good_hole=self.run.good_hole)

    @property
    def zones(self) -> dict[str, Interval]:
        return self.hole.zones

    @property
    def q_layers(self) -> list[QLayer]:
        return self.hole.q_layers

    @cached_property
    def rock_eval(self) -> pd.DataFrame:
        """The lab's table, with a ``fault`` column that names each planted bad sample."""
        return laboratory.rock_eval(self.hole, self.seed)

    def vsp(
        self, noise_seed: int | None = None, attenuation: bool = True, noise: float = vsp.NOISE
    ) -> vsp.Vsp:
        """The VSP in the project or, with arguments, another recording in the same well."""
        if self.plan.inclination_deg:
            raise UserError(f"{self.name} is deviated: a zero-offset VSP needs a vertical well.")
        seed = self.seed if noise_seed is None else noise_seed
        return vsp.record(self.hole, seed, attenuation, noise)


class Field:
    """The field that ``build`` writes for the same seed.

    >>> well = Field().well("DEMO-1")
    >>> len(well.truth) == len(well.logs), round(well.q_layers[2].q)
    (True, 20)
    """

    def __init__(self, seed: int = DEFAULT_SEED) -> None:
        self.seed = seed
        self.earth = Earth(seed)
        self.survey = layout.survey()
        self._wells: dict[str, DemoWell] = {}
        self._volumes: dict[str, FloatArray] = {}

    def well(self, name: str) -> DemoWell:
        if name not in self._wells:
            plans = {plan.name: plan for plan in layout.WELLS}
            if name not in plans:
                raise UserError(f"The demo field has no well {name}. It has: {', '.join(plans)}.")
            self._wells[name] = DemoWell(self.earth, plans[name])
        return self._wells[name]

    @property
    def wells(self) -> list[DemoWell]:
        return [self.well(plan.name) for plan in layout.WELLS]

    @property
    def contact_m(self) -> float:
        """The gas-water contact, below sea level."""
        return self.earth.structure.contact_m

    def volume(self, name: str) -> FloatArray:
        """A true property on the stack's grid, at seismic frequency: one of ``VOLUME_NAMES``."""
        if name not in gridding.VOLUME_NAMES:
            known = ", ".join(gridding.VOLUME_NAMES)
            raise UserError(f"The demo field has no true volume {name}. It has: {known}.")
        if name not in self._volumes:
            self._volumes[name] = gridding.true_volume(self.earth, name)
        return self._volumes[name]

    @cached_property
    def horizons(self) -> dict[str, FloatArray]:
        """True two-way seconds to formation tops, shape (inlines, crosslines)."""
        return gridding.true_horizons(self.earth)

    @property
    def gas_cloud(self) -> FloatArray:
        """The low-Q zone on the map: 1 where the Upper Shale has Q 20, 0 where it has Q 70."""
        return self.earth.structure.gas_cloud(*layout.trace_positions())

    @cached_property
    def noiseless_seismic(self) -> reflection.Seismic:
        return reflection.shoot(self.earth)

    @property
    def wavelet(self) -> FloatArray:
        """At the stack's interval and scale, centred; it loses high frequencies below the gas."""
        return reflection.wavelet()
