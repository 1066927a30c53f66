"""The porosity-free quantities behind the M-N, MID and RHOMA-UMAA plots."""

from collections.abc import Mapping

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.petrophysics.endpoints import EndPoint
from analysis.petrophysics.neutron import Matrix, NeutronTool, limestone_reading

MATRIX_MINERALS: dict[Matrix, str] = {
    "sandstone": "quartz",
    "limestone": "calcite",
    "dolomite": "dolomite",
}
_POROSITY_RANGE = (-0.25, 0.9)
_BISECTIONS = 22


def _ratio(numerator: FloatArray, denominator: FloatArray) -> FloatArray:
    return numerator / np.where(denominator > 0, denominator, np.nan)


def mean_porosity(
    density_g_cm3: FloatArray, neutron: FloatArray, calcite: EndPoint, fluid: EndPoint
) -> FloatArray:
    """The mean of the neutron and the limestone density porosity."""
    span = calcite.density_g_cm3 - fluid.density_g_cm3
    return (neutron + (calcite.density_g_cm3 - density_g_cm3) / span) / 2


def matrix_line(
    porosity: FloatArray, matrix: Matrix, mineral: EndPoint, fluid: EndPoint, tool: NeutronTool
) -> tuple[FloatArray, FloatArray]:
    """Neutron and density of one water-filled rock: a line of the N-D plot."""
    density = mineral.density_g_cm3 + porosity * (fluid.density_g_cm3 - mineral.density_g_cm3)
    return limestone_reading(porosity, matrix, tool), density


def crossplot_porosity(
    density_g_cm3: FloatArray,
    neutron: FloatArray,
    minerals: Mapping[str, EndPoint],
    fluid: EndPoint,
    tool: NeutronTool,
) -> FloatArray:
    """The porosity whose line between limestone and sandstone, or dolomite, meets the point."""
    calcite = minerals["calcite"]
    sandy = mean_porosity(density_g_cm3, neutron, calcite, fluid) > neutron
    low, high = (np.full(neutron.shape, limit) for limit in _POROSITY_RANGE)
    for _ in range(_BISECTIONS):
        porosity = (low + high) / 2
        lime = matrix_line(porosity, "limestone", calcite, fluid, tool)
        other = np.where(
            sandy,
            matrix_line(porosity, "sandstone", minerals["quartz"], fluid, tool),
            matrix_line(porosity, "dolomite", minerals["dolomite"], fluid, tool),
        )
        share = (density_g_cm3 - lime[1]) / (other[1] - lime[1])
        too_high = lime[0] + share * (other[0] - lime[0]) > neutron
        low, high = np.where(too_high, low, porosity), np.where(too_high, porosity, high)
    solved = (low > _POROSITY_RANGE[0]) & (high < _POROSITY_RANGE[1])
    return np.where(solved & np.isfinite(density_g_cm3 + neutron), (low + high) / 2, np.nan)


def m_value(slowness_us_ft: FloatArray, density_g_cm3: FloatArray, fluid: EndPoint) -> FloatArray:
    """``0.01 (dt_f - DT) / (RHOB - rho_f)``; NaN for rock no denser than the fluid."""
    return _ratio(
        0.01 * (fluid.slowness_us_ft - slowness_us_ft), density_g_cm3 - fluid.density_g_cm3
    )


def n_value(neutron: FloatArray, density_g_cm3: FloatArray, fluid: EndPoint) -> FloatArray:
    """``(NPHI_f - NPHI) / (RHOB - rho_f)``; NaN for rock no denser than the fluid."""
    return _ratio(fluid.neutron - neutron, density_g_cm3 - fluid.density_g_cm3)


def volumetric_pef(pef: FloatArray, density_g_cm3: FloatArray) -> FloatArray:
    """U: the photoelectric factor times the electron density, which mixes by volume."""
    return pef * (density_g_cm3 + 0.1883) / 1.0704


def apparent_matrix(reading: FloatArray, porosity: FloatArray, fluid_reading: float) -> FloatArray:
    """A log with the pore fluid taken out: RHOMAA from RHOB, DTMAA from DT, UMAA from U."""
    return _ratio(reading - porosity * fluid_reading, 1 - porosity)


def bad_hole(
    caliper_in: FloatArray,
    bit_size_in: FloatArray,
    correction_g_cm3: FloatArray,
    washout_in: float = 1.5,
    correction_limit_g_cm3: float = 0.15,
) -> BoolArray:
    """Where the hole is washed out or the density correction is large. Unknown counts as good."""
    return (caliper_in - bit_size_in > washout_in) | (
        np.abs(correction_g_cm3) > correction_limit_g_cm3
    )
