"""Converting neutron porosity between limestone, sandstone and dolomite units."""

from typing import Literal

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.units import LIMESTONE_READINGS, MATRIX_READINGS

NeutronTool = Literal["modern", "compensated"]
Matrix = Literal["sandstone", "limestone", "dolomite"]

_LIMESTONE = np.array(LIMESTONE_READINGS)
_MODERN = {matrix: np.array(readings) for matrix, readings in MATRIX_READINGS.items()}
_COMPENSATED = {"sandstone": (0.222, 1.021, 0.039), "dolomite": (1.40, 0.389, -0.0126)}
# The dolomite parabola of the compensated tool turns back outside these readings.
_COMPENSATED_READINGS = np.linspace(-0.05, 0.40, 91)


def _chart(matrix: Matrix, tool: NeutronTool) -> tuple[FloatArray, FloatArray]:
    if matrix == "limestone":
        return _LIMESTONE, _LIMESTONE
    if tool == "modern":
        return _LIMESTONE, _MODERN[matrix]
    return _COMPENSATED_READINGS, np.polyval(_COMPENSATED[matrix], _COMPENSATED_READINGS)


def _extended(values: FloatArray, known: FloatArray, mapped: FloatArray) -> FloatArray:
    """Interpolate, and carry on past the ends at one porosity unit a unit."""
    return np.interp(values, known, mapped) + values - np.clip(values, known[0], known[-1])


def matrix_porosity(limestone: FloatArray, matrix: Matrix, tool: NeutronTool) -> FloatArray:
    """True porosity of a water-filled rock, from the reading in limestone units.

    >>> matrix_porosity(np.array([0.10]), "sandstone", "modern").round(3)
    array([0.141])
    """
    return _extended(limestone, *_chart(matrix, tool))


def limestone_reading(porosity: FloatArray, matrix: Matrix, tool: NeutronTool) -> FloatArray:
    """What the tool reads, in limestone units, in a water-filled rock of this porosity."""
    readings, porosities = _chart(matrix, tool)
    return _extended(porosity, porosities, readings)
