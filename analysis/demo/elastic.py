"""From a rock to its density and velocities, at sonic and at seismic frequencies."""

from dataclasses import dataclass

import numpy as np

from analysis.demo.minerals import BRINE, GAS_BULK_GPA, GAS_DENSITY, MINERALS, OIL_DENSITY
from analysis.demo.rocks import Rock
from analysis.model.arrays import FloatArray
from analysis.model.units import SLOWNESS_TO_VELOCITY

SONIC_HZ = 12_000.0
SEISMIC_HZ = 40.0
# Sound goes round vugs, and so senses only this share of them.
VUGS_SENSED = 0.25


@dataclass(frozen=True)
class Elastic:
    """Velocities in m/s and density in g/cm3."""

    vp: FloatArray
    vs: FloatArray
    density: FloatArray


def solid_sum(rock: Rock, response: str) -> FloatArray:
    """One response of the minerals, each weighted by its volume."""
    return np.asarray(sum(rock.minerals[n] * getattr(m, response) for n, m in MINERALS.items()))


def bulk_density(rock: Rock, gas: FloatArray) -> FloatArray:
    fluid = BRINE.density * (1 - gas - rock.oil) + GAS_DENSITY * gas + OIL_DENSITY * rock.oil
    return np.asarray(solid_sum(rock, "density") + rock.porosity * fluid)


def sonic(rock: Rock, depth_m: FloatArray) -> Elastic:
    """A time average for the wet rock, slowed where it is shallow, then Gassmann for gas."""
    sensed = rock.porosity - (1 - VUGS_SENSED) * rock.vugs
    solid = (1 - sensed) / (1 - rock.porosity)
    loose = np.exp(-depth_m / 330)
    slowness = solid * solid_sum(rock, "slowness") + sensed * BRINE.slowness
    shear_slowness = solid * solid_sum(rock, "shear_slowness") + sensed * BRINE.shear_slowness
    wet_density = bulk_density(rock, np.zeros_like(rock.gas))
    shear = wet_density * (SLOWNESS_TO_VELOCITY / (shear_slowness * (1 + 1.1 * loose))) ** 2
    modulus = wet_density * (SLOWNESS_TO_VELOCITY / (slowness * (1 + 0.4 * loose))) ** 2

    gassy = rock.gas > 0
    mineral_gpa = solid_sum(rock, "bulk_gpa")[gassy] / (1 - rock.porosity[gassy])
    wet_gpa = (modulus - 4 / 3 * shear)[gassy] / 1e6
    gas_gpa = with_gas(wet_gpa, mineral_gpa, rock.porosity[gassy], rock.gas[gassy])
    modulus[gassy] += 1e6 * (gas_gpa - wet_gpa)
    density = bulk_density(rock, rock.gas)
    return Elastic(np.sqrt(modulus / density), np.sqrt(shear / density), density)


def with_gas(
    wet_gpa: FloatArray, mineral_gpa: FloatArray, porosity: FloatArray, gas: FloatArray
) -> FloatArray:
    """Gassmann's bulk modulus once gas has replaced part of the brine, evenly mixed."""
    fluid_gpa = 1 / (gas / GAS_BULK_GPA + (1 - gas) / BRINE.bulk_gpa)
    frame = wet_gpa / (mineral_gpa - wet_gpa)
    frame -= BRINE.bulk_gpa / (porosity * (mineral_gpa - BRINE.bulk_gpa))
    # A frame has some stiffness even where the time average would leave it none.
    ratio = np.maximum(frame, 0.05) + fluid_gpa / (porosity * (mineral_gpa - fluid_gpa))
    return np.asarray(np.minimum(mineral_gpa * ratio / (1 + ratio), wet_gpa))


def dispersion_exponent(q: FloatArray) -> FloatArray:
    """Under constant Q, velocity rises as frequency to this power (Kjartansson, 1979)."""
    return np.asarray(np.arctan(1 / q) / np.pi)


def at_seismic_frequency(logged: Elastic, q: FloatArray) -> Elastic:
    slowing = (SEISMIC_HZ / SONIC_HZ) ** dispersion_exponent(q)
    return Elastic(logged.vp * slowing, logged.vs * slowing, logged.density)
