"""Unit spellings and their conversion to the internal unit of each quantity."""

import re
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray

METRES_PER_FOOT = 0.3048
# Velocity in m/s is this divided by slowness in us/ft.
SLOWNESS_TO_VELOCITY = 1e6 * METRES_PER_FOOT


@dataclass(frozen=True)
class Unit:
    """``internal = scale * value + offset``, or ``scale / value`` for a reciprocal unit."""

    symbol: str
    spellings: str = ""
    scale: float = 1.0
    offset: float = 0.0
    reciprocal: bool = False

    def to_internal(self, values: FloatArray) -> FloatArray:
        if self.reciprocal:
            return self.scale / np.where(values == 0, np.nan, values)
        return values * self.scale + self.offset

    def from_internal(self, values: FloatArray) -> FloatArray:
        if self.reciprocal:
            return self.to_internal(values)
        return (values - self.offset) / self.scale


# The first unit of each quantity is the internal one.
QUANTITIES: dict[str, tuple[Unit, ...]] = {
    "length": (
        Unit("m", "meter meters metre metres mtr м"),
        Unit("ft", "f feet foot", METRES_PER_FOOT),
        Unit("0.1in", ".1in 0.1inch .1inch", 0.00254),
        Unit("cm", "", 0.01),
    ),
    "diameter": (
        Unit("in", "inch inches ins"),
        Unit("mm", "", 1 / 25.4),
        Unit("cm", "", 1 / 2.54),
        Unit("m", "", 1 / 0.0254),
    ),
    "time": (Unit("s", "sec secs seconds"), Unit("ms", "msec millisec", 1e-3)),
    "density": (
        Unit("g/cm3", "g/cc g/c3 gm/cc gr/cc gcc g/cm gm/cm3 gr/cm3"),
        Unit("kg/m3", "k/m3 kgm3", 1e-3),
    ),
    "slowness": (
        Unit("us/ft", "us/f usec/ft usec/f uspf usft"),
        Unit("us/m", "usec/m uspm", METRES_PER_FOOT),
    ),
    "velocity": (
        Unit("m/s", "m/sec"),
        Unit("km/s", "km/sec", 1e3),
        Unit("ft/s", "f/s ft/sec", METRES_PER_FOOT),
    ),
    "fraction": (
        Unit("v/v", "frac fraction dec decp decimal cfcf m3/m3 ft3/ft3 v/v_decimal vol/vol"),
        Unit("%", "pu p.u. lpu spu dpu pct perc percent", 0.01),
    ),
    "weight_percent": (Unit("wt%", "% pct percent wt.% %wt"), Unit("w/w", "frac kg/kg", 100.0)),
    "percent": (Unit("%", "pct percent %ro"),),
    "resistivity": (
        Unit("ohm.m", "ohmm ohm-m ohm/m ohm_m ohm ωm ω.m"),
        Unit("mS/m", "mmho/m mmho mmhos mmo/m", 1e3, reciprocal=True),
        Unit("S/m", "mho/m", reciprocal=True),
    ),
    "gamma": (Unit("API", "gapi"),),
    "photoelectric": (Unit("b/e", "b/elec barn/e barns/e barn barns"),),
    "potential": (Unit("mV"),),
    "ppm": (Unit("ppm"),),
    "permeability": (Unit("mD"), Unit("D", "darcy", 1e3)),
    "yield": (Unit("mg/g", "mg/grock mghc/g mghc/grock mgco2/g mgco2/grock kg/t"),),
    "index": (Unit("mg/g TOC", "mg/g mghc/gtoc mgco2/gtoc"),),
    "temperature": (Unit("°C", "degc c"), Unit("°F", "degf f", 5 / 9, -160 / 9)),
    "impedance": (Unit("m/s·g/cm3", "m/s*g/cm3 m/s*g/cc"), Unit("kg/m2s", "kg/m3*m/s", 1e-3)),
    "none": (Unit("", "none unitless"),),
}


def _fold(spelling: str) -> str:
    text = spelling.casefold().replace("μ", "u").replace("³", "3")
    return re.sub(r"[\s()\[\]^]", "", text)


def find_unit(quantity: str, spelling: str) -> Unit | None:
    """The unit of a quantity that a file spells this way, or None.

    >>> find_unit("slowness", "US/F").symbol
    'us/ft'
    """
    folded = _fold(spelling)
    for unit in QUANTITIES[quantity]:
        if folded == _fold(unit.symbol) or folded in unit.spellings.split():
            return unit
    return None
