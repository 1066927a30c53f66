"""Parameters of the mineral solver."""

from typing import Any, Literal

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.petrophysics.assemblages import LOGS
from analysis.petrophysics.endpoints import Mud
from analysis.petrophysics.interpretation import GammaLog
from analysis.petrophysics.proposals import BARITE_PEF
from analysis.workflows.common.selection import WellParameters
from analysis.workflows.engine.parameters import parameter

TOPIC = "minerals"


def _sigma(default: float, log: str, unit: str) -> Any:
    help = f"Uncertainty of {log}, the end points' included. Smaller gives it more weight."
    return parameter(default, help, label=f"{log} ±", unit=unit, gt=0)


class MineralParameters(WellParameters):
    minerals: tuple[str, ...] = parameter(
        (),
        "Names from the end-point table, or gas. Water is always added. "
        "Default: those saved for each zone, else the assemblage that fits it best.",
    )
    logs: tuple[Literal["RHOB", "NPHI", "DT", "U", "GR", "UGR"], ...] = parameter(
        (),
        "The logs to fit. U comes from PEF and RHOB; UGR is GR minus CGR, for kerogen. "
        "Default: all that the well has, less U in barite mud.",
    )
    gamma_log: GammaLog | None = parameter(
        None, "Default: the uranium-free CGR where the well has one.", label="Gamma log"
    )
    smoothing_m: float = parameter(
        1.0,
        "Average the logs over this length, but not across bed boundaries. 0 turns it off.",
        label="Smoothing",
        unit="m",
        ge=0,
        le=20,
    )
    mud: Mud = parameter("fresh", "Sets the end points of water.")
    sigma_rhob: float = _sigma(0.025, "RHOB", "g/cm3")
    sigma_nphi: float = _sigma(0.02, "NPHI", "v/v")
    sigma_dt: float = _sigma(6.0, "DT", "us/ft")
    sigma_u: float = _sigma(0.6, "U", "b/cm3")
    sigma_gr: float = _sigma(10.0, "GR", "API")
    sigma_ugr: float = _sigma(20.0, "UGR", "API")
    barite_pef: float = parameter(
        BARITE_PEF,
        "A higher PEF is barite, and is not fitted.",
        label="Barite PEF",
        unit="b/e",
        gt=0,
    )

    @property
    def sigmas(self) -> FloatArray:
        return np.array([getattr(self, f"sigma_{log.lower()}") for log in LOGS])
