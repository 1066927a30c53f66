"""What is the same for every seed: the formations, the survey grid and the well plans.

The earth model works in kilometres from the middle of the survey: ``u`` along an inline and
``v`` across the inlines.
"""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.seismic import Survey

NOTICE = "SYNTHETIC data from the Lithoscope demo field"


@dataclass(frozen=True)
class Formation:
    """``thickness_m`` is before folding; ``q`` is the quality factor away from gas."""

    name: str
    thickness_m: float
    bed_m: float
    q: float


OVERBURDEN = Formation("Overburden", 430, 12, 45)
CHALK = Formation("Chalk", 390, 7, 150)
UPPER_SHALE = Formation("Upper Shale", 420, 4.5, 70)
ANHYDRITE = Formation("Anhydrite Cap", 70, 2.5, 80)
DOLOMITE = Formation("Vuggy Dolomite", 275, 3.5, 80)
SEAL = Formation("Seal Shale", 75, 4, 45)
SAND = Formation("Shaly Sand", 270, 3.5, 45)
LIMESTONE = Formation("Limestone", 340, 6, 110)
ORGANIC_SHALE = Formation("Organic Shale", 200, 3, 55)
BASAL = Formation("Basal Carbonate", 900, 12, 55)
FORMATIONS = (
    OVERBURDEN, CHALK, UPPER_SHALE, ANHYDRITE, DOLOMITE,
    SEAL, SAND, LIMESTONE, ORGANIC_SHALE, BASAL,
)  # fmt: skip


@dataclass(frozen=True)
class WellPlan:
    """Where a well is drilled and what is measured in it."""

    name: str
    u_km: float
    v_km: float
    ground_m: float
    lacks: tuple[str, ...] = ()
    vsp: bool = True
    cored: bool = True
    inclination_deg: float = 0.0
    azimuth_deg: float = 0.0

    @property
    def kb_m(self) -> float:
        return self.ground_m + 7.5


WELLS = (
    WellPlan("DEMO-1", -0.225, 0.125, 14.0),
    WellPlan("DEMO-2", 0.125, -0.325, 11.5),
    WellPlan("DEMO-3", -0.775, 0.425, 18.0, lacks=("DTS",)),
    WellPlan("DEMO-4", -1.525, -0.875, 9.0),
    WellPlan("DEMO-5", 1.725, 0.375, 21.5, lacks=("PEF", "DTS")),
    WellPlan("DEMO-6", 0.175, 1.125, 16.0),
    WellPlan("DEMO-7", -0.025, -1.175, 7.5, vsp=False, inclination_deg=28, azimuth_deg=285),
    WellPlan("DEMO-8", -1.575, 1.025, 12.5, lacks=("DTS",), vsp=False, cored=False),
)

INLINES = np.arange(101, 161)
CROSSLINES = np.arange(201, 281)
BIN_KM = 0.05
SAMPLES = 426
INTERVAL_S = 0.004
ANGLES_DEG = (5.0, 12.0, 19.0, 26.0, 33.0)
_CENTRE_M = 500_000 + 6_000_000j
_ROTATION = np.exp(1j * np.radians(15.0))


def to_map(u_km: FloatArray, v_km: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Easting and northing in metres."""
    position = _CENTRE_M + 1000 * (u_km + 1j * v_km) * _ROTATION
    return position.real, position.imag


def from_map(x_m: FloatArray, y_m: FloatArray) -> tuple[FloatArray, FloatArray]:
    position = (x_m + 1j * y_m - _CENTRE_M) / _ROTATION / 1000
    return position.real, position.imag


def trace_positions() -> tuple[FloatArray, FloatArray]:
    """``u`` and ``v`` of every trace, each of shape (inlines, crosslines)."""
    u_km, v_km = np.meshgrid(CROSSLINES - CROSSLINES.mean(), INLINES - INLINES.mean())
    return BIN_KM * u_km, BIN_KM * v_km


def survey() -> Survey:
    x_m, y_m = to_map(*trace_positions())
    return Survey(INLINES, CROSSLINES, SAMPLES, 0.0, INTERVAL_S, np.ones(x_m.shape, bool), x_m, y_m)
