"""Pore fluids at reservoir conditions, after Batzle and Wang (1992)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval2d

from analysis.model.errors import UserError
from analysis.rockphysics.elastic import M_PER_KM, Values
from analysis.rockphysics.minerals import reuss, voigt

KELVIN_AT_0_C = 273.15
GAS_CONSTANT = 8.31441
AIR_MOLAR_MASS = 28.8

# The speed of sound in water: row i multiplies temperature ** i, column j pressure ** j.
_WATER_VELOCITY = np.array(
    [
        [1402.85, 1.524, 3.437e-3, -1.197e-5],
        [4.871, -0.0111, 1.739e-4, -1.628e-6],
        [-0.04783, 2.747e-4, -2.135e-6, 1.237e-8],
        [1.487e-4, -6.503e-7, -1.455e-8, 1.327e-10],
        [-2.197e-7, 7.987e-10, 5.230e-11, -4.614e-13],
    ]
)


@dataclass(frozen=True, eq=False)
class Fluid:
    bulk_gpa: Values
    density: Values

    @classmethod
    def from_velocity(cls, velocity_m_s: float, density: float) -> "Fluid":
        return cls(density * (velocity_m_s / M_PER_KM) ** 2, density)


def brine(temperature_c: float, pressure_mpa: float, salinity_ppm: float) -> Fluid:
    """Sodium chloride brine.

    >>> round(brine(20.0, 0.1, 0.0).bulk_gpa, 2)
    2.19
    """
    t, p, s = temperature_c, pressure_mpa, salinity_ppm * 1e-6
    heated = -80 * t - 3.3 * t**2 + 0.00175 * t**3
    squeezed = p * (489 - 2 * t + 0.016 * t**2 - 1.3e-5 * t**3 - 0.333 * p - 0.002 * t * p)
    interaction = 300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s)
    density = 1 + 1e-6 * (heated + squeezed) + s * (0.668 + 0.44 * s + 1e-6 * interaction)
    linear = 1170 - 9.6 * t + 0.055 * t**2 - 8.5e-5 * t**3 + 2.6 * p - 0.0029 * t * p
    salt = s * (linear - 0.0476 * p**2) + s**1.5 * (780 - 10 * p + 0.16 * p**2) - 820 * s**2
    return Fluid.from_velocity(float(polyval2d(t, p, _WATER_VELOCITY)) + salt, density)


def gas(temperature_c: float, pressure_mpa: float, gravity: float) -> Fluid:
    """Natural gas, with its adiabatic modulus. ``gravity`` is its density relative to air."""
    kelvin = temperature_c + KELVIN_AT_0_C
    p, t = pressure_mpa / (4.892 - 0.4048 * gravity), kelvin / (94.72 + 170.75 * gravity)
    if t < 1.05:
        raise UserError(
            f"Gas of gravity {gravity:g} is near or below its critical temperature at "
            f"{temperature_c:g} °C, where the gas equations fail. Lower the gravity."
        )
    slope = 0.03 + 0.00527 * (3.5 - t) ** 3
    decay = (0.45 + 8 * (0.56 - 1 / t) ** 2) / t
    hump = 0.109 * (3.85 - t) ** 2 * float(np.exp(-decay * p**1.2))
    z = slope * p + 0.642 * t - 0.007 * t**4 - 0.52 + hump
    z_slope = slope - 1.2 * decay * p**0.2 * hump
    heat_ratio = 0.85 + 5.6 / (p + 2) + 27.1 / (p + 3.5) ** 2 - 8.7 * float(np.exp(-0.65 * (p + 1)))
    return Fluid(
        1e-3 * pressure_mpa * heat_ratio / (1 - p / z * z_slope),
        AIR_MOLAR_MASS * gravity * pressure_mpa / (z * GAS_CONSTANT * kelvin),
    )


def surface_oil_density(api: float) -> float:
    return 141.5 / (api + 131.5)


def most_dissolved_gas(
    temperature_c: float, pressure_mpa: float, api: float, gas_gravity: float
) -> float:
    """The gas-oil ratio at the bubble point, in litres a litre."""
    exponent = 4.072 / surface_oil_density(api) - 0.00377 * temperature_c
    return float(0.02123 * gas_gravity * (pressure_mpa * np.exp(exponent)) ** 1.205)


def oil(
    temperature_c: float,
    pressure_mpa: float,
    api: float,
    gas_oil_ratio: float = 0.0,
    gas_gravity: float = 0.6,
) -> Fluid:
    """Dead oil, or live oil holding ``gas_oil_ratio`` litres of gas a litre."""
    t, p, surface = temperature_c, pressure_mpa, surface_oil_density(api)
    if gas_oil_ratio > 0:
        swelling = 2.4 * gas_oil_ratio * (gas_gravity / surface) ** 0.5 + t + 17.8
        volume_factor = 0.972 + 0.00038 * swelling**1.175
        acoustic = surface / volume_factor / (1 + 0.001 * gas_oil_ratio)
        density = (surface + 0.0012 * gas_gravity * gas_oil_ratio) / volume_factor
    else:
        acoustic = surface
        squeezed = surface + (0.00277 * p - 1.71e-7 * p**3) * (surface - 1.15) ** 2 + 3.49e-4 * p
        density = squeezed / (0.972 + 3.81e-4 * (t + 17.78) ** 1.175)
    velocity = 2096 * (acoustic / (2.6 - acoustic)) ** 0.5 - 3.7 * t + 4.64 * p
    velocity += 0.0115 * (4.12 * (1.08 / acoustic - 1) ** 0.5 - 1) * t * p
    return Fluid.from_velocity(velocity, density)


def wood(water: Fluid, hydrocarbon: Fluid, water_saturation: Values) -> Fluid:
    """Two fluids mixed finely enough to share one pressure."""
    shares = [water_saturation, 1 - water_saturation]
    return Fluid(
        reuss(shares, [water.bulk_gpa, hydrocarbon.bulk_gpa]),
        voigt(shares, [water.density, hydrocarbon.density]),
    )
