"""The field's own end points, on purpose a little off the tables that interpretation uses."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Component:
    """Density in g/cm3, slownesses in us/ft, U in b/cm3, gamma in API without uranium."""

    density: float
    slowness: float
    shear_slowness: float
    neutron: float
    u: float
    gamma: float
    bulk_gpa: float


MINERALS = {
    "quartz": Component(2.645, 56.3, 85.0, -0.035, 4.95, 16.0, 37.0),
    "calcite": Component(2.705, 48.2, 90.0, 0.003, 13.55, 8.0, 74.0),
    "dolomite": Component(2.86, 44.1, 78.0, 0.025, 9.15, 11.0, 92.0),
    "anhydrite": Component(2.97, 50.6, 93.0, -0.013, 14.75, 5.0, 58.0),
    "clay": Component(2.66, 94.0, 192.0, 0.315, 9.8, 172.0, 24.0),
    "kerogen": Component(1.26, 165.0, 270.0, 0.62, 0.26, 0.0, 4.5),
}
# Fluids carry no shear: this slowness stands for how much pores soften the frame.
BRINE = Component(1.025, 186.0, 375.0, 0.985, 0.6, 0.0, 2.7)
OIL_DENSITY = 0.82
GAS_DENSITY = 0.13
GAS_NEUTRON = 0.2
GAS_BULK_GPA = 0.035
