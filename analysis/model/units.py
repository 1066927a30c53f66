"""Unit spellings and their conversion to the internal unit of each quantity."""

import re
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray

METRES_PER_FOOT = 0.3048
# Velocity in m/s is this divided by slowness in us/ft.
SLOWNESS_TO_VELOCITY = 1e6 * METRES_PER_FOOT
# One modern compensated neutron tool, run on all three matrix settings in the same hole.
LIMESTONE_READINGS = (0.0, 0.05, 0.10, 0.15, 0.20, 0.25, 0.30)
MATRIX_READINGS = {
    "sandstone": (0.027, 0.085, 0.141, 0.195, 0.248, 0.299, 0.348),
    "dolomite": (-0.013, 0.037, 0.086, 0.134, 0.181, 0.228, 0.275),
}


@dataclass(frozen=True)
class Unit:
    """``internal = scale * value + offset``, or ``scale / value`` for a reciprocal unit.

    ``matrix`` holds a neutron tool's readings in another rock's units at each porosity of
    ``LIMESTONE_READINGS``, to bring the scaled value to limestone units.
    """

    symbol: str
    spellings: str = ""
    scale: float = 1.0
    offset: float = 0.0
    reciprocal: bool = False
    matrix: tuple[float, ...] = ()

    def to_internal(self, values: FloatArray) -> FloatArray:
        if self.reciprocal:
            return self.scale / np.where(values == 0, np.nan, values)
        scaled = values * self.scale + self.offset
        return _look_up(scaled, self.matrix, LIMESTONE_READINGS) if self.matrix else scaled

    def from_internal(self, values: FloatArray) -> FloatArray:
        if self.reciprocal:
            return self.to_internal(values)
        if self.matrix:
            values = _look_up(values, LIMESTONE_READINGS, self.matrix)
        return (values - self.offset) / self.scale


def _look_up(values: FloatArray, given: tuple[float, ...], wanted: tuple[float, ...]) -> FloatArray:
    """Beyond the ends of the table, the shift at its end holds."""
    return values + np.interp(values, given, np.subtract(wanted, given))


_FRACTIONS = (
    Unit("v/v", "frac fraction dec decp decimal cfcf cf/cf m3/m3 ft3/ft3 v/v_decimal vol/vol vv"),
    Unit("%", "pu p.u. p.u lpu spu dpu pct perc percent vol% %bv %pv", 0.01),
)


# The first unit of each quantity is the internal one.
QUANTITIES: dict[str, tuple[Unit, ...]] = {
    "length": (
        Unit("m", "meter meters metre metres mtr м метр метер метры"),
        Unit("ft", "f feet foot ft. '", METRES_PER_FOOT),
        Unit("0.1in", ".1in 0.1inch .1inch", 0.00254),
        Unit("cm", "", 0.01),
    ),
    "diameter": (
        Unit("in", "inch inches ins"),
        Unit("mm", "", 1 / 25.4),
        Unit("cm", "", 1 / 2.54),
        Unit("m", "", 1 / 0.0254),
    ),
    "time": (Unit("s", "sec secs seconds"), Unit("ms", "msec msecs millisec milliseconds", 1e-3)),
    "density": (
        Unit("g/cm3", "g/cc g/c3 gm/cc gr/cc gcc g/cm gm/cm3 gr/cm3 g/ml gm/c3 g_cc g_cm3 gcm3"),
        Unit("kg/m3", "k/m3 kgm3 k/m kg/m kg_m3", 1e-3),
    ),
    "slowness": (
        Unit("us/ft", "us/f usec/ft usec/f uspf usft us_ft us/foot microsec/ft"),
        Unit("us/m", "usec/m uspm us_m us/м", METRES_PER_FOOT),
    ),
    "velocity": (
        Unit("m/s", "m/sec m_s"),
        Unit("km/s", "km/sec", 1e3),
        Unit("ft/s", "f/s ft/sec", METRES_PER_FOOT),
    ),
    "fraction": _FRACTIONS,
    "neutron": (
        *_FRACTIONS,
        *(
            Unit(f"{unit.symbol} {rock}", "", unit.scale, matrix=readings)
            for rock, readings in MATRIX_READINGS.items()
            for unit in _FRACTIONS
        ),
    ),
    "weight_percent": (
        Unit("wt%", "% pct percent wt.% %wt wt_pct wtpct wt weight% %w/w wt-%"),
        Unit("w/w", "frac fraction dec kg/kg g/g lbf/lbf", 100.0),
    ),
    "percent": (Unit("%", "pct percent %ro ro% wt%"), Unit("w/w", "frac dec v/v kg/kg", 100.0)),
    "resistivity": (
        Unit("ohm.m", "ohmm ohm-m ohm/m ohm_m ohm ohms ohm*m ohm·m ohm-meter ωm ω·m омм ω.m"),
        Unit("mS/m", "mmho/m mmho mmhos mmo/m mmhos/m mmh/m", 1e3, reciprocal=True),
        Unit("S/m", "mho/m", reciprocal=True),
    ),
    "gamma": (Unit("API", "gapi api-gr apiu apiunits"),),
    "photoelectric": (Unit("b/e", "b/elec barn/e barns/e barn barns b/el barns/electron"),),
    "potential": (Unit("mV"),),
    "ppm": (Unit("ppm"),),
    "permeability": (Unit("mD", "millidarcy mdarcy"), Unit("D", "darcy", 1e3)),
    "yield": (
        Unit("mg/g", "mg/grock mghc/g mghc/grock mgco2/g mgco2/grock kg/t kg/ton kg/tonne mg_g"),
    ),
    "index": (Unit("mg/g TOC", "mg/g mghc/gtoc mgco2/gtoc mghc/g mgco2/g"),),
    "temperature": (Unit("°C", "degc c oc ºc celsius"), Unit("°F", "degf f ºf", 5 / 9, -160 / 9)),
    "impedance": (
        Unit("m/s·g/cm3", "m/s*g/cm3 m/s*g/cc g/cc*m/s g/cm3*m/s"),
        Unit("kg/m2s", "kg/m3*m/s m/s*kg/m3 kg/m2/s pa.s/m", 1e-3),
        Unit("ft/s·g/cm3", "ft/s*g/cc ft/s*g/cm3 g/cc*ft/s", METRES_PER_FOOT),
        Unit("km/s·g/cm3", "km/s*g/cc km/s*g/cm3 g/cc*km/s", 1e3),
    ),
    "angle": (Unit("deg", "° º degree degrees dega"), Unit("rad", "radians", 180 / np.pi)),
    "count_rate": (Unit("cps", "cpm c/s counts"),),
    "none": (Unit("", "none unitless"),),
}


def _fold(spelling: str) -> str:
    text = spelling.casefold().replace("μ", "u").replace("³", "3")
    return re.sub(r"[\s()\[\]^]", "", text)


def _readings(spelling: str) -> list[str]:
    """In a heading such as ``s2_mg_hc_g``, any one underscore may stand for the stroke."""
    folded = _fold(spelling)
    words = [word for word in folded[:40].split("_") if word != "per"]
    cuts = range(1, len(words))
    return [folded, *(f"{''.join(words[:cut])}/{''.join(words[cut:])}" for cut in cuts)]


def find_unit(quantity: str, spelling: str) -> Unit | None:
    """The unit of a quantity that a file spells this way, or None.

    >>> find_unit("slowness", "US/F").symbol
    'us/ft'
    >>> find_unit("yield", "mg_hc_per_g").symbol
    'mg/g'
    """
    return next(filter(None, map(_BY_SPELLING[quantity].get, _readings(spelling))), None)


def is_unit(spelling: str) -> bool:
    """Whether this spells a unit of any quantity."""
    readings = _readings(spelling)
    return any(units.keys() & readings for name, units in _BY_SPELLING.items() if name != "none")


_BY_SPELLING = {
    quantity: {
        _fold(spelling): unit
        for unit in units
        for spelling in (unit.symbol, *unit.spellings.split())
    }
    for quantity, units in QUANTITIES.items()
}
