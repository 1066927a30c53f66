"""What can be set in turning impedances into rock properties."""

from typing import Literal

from analysis.workflows.common.rock_parameters import ModelParameters, ReservoirParameters
from analysis.workflows.engine.parameters import Parameters, parameter


class SurveySourceParameters(Parameters):
    """Where the impedances come from, and over what interval they are read."""

    gathers: str | None = parameter(
        None, "Invert these gathers with the default settings, in place of a saved inversion."
    )
    zp: str | None = parameter(
        None,
        "A P impedance volume. Default: that of the inversion saved last, else the only gathers "
        "are inverted.",
        label="Zp volume",
    )
    zs: str | None = parameter(
        None, "An S impedance volume. Default: the one saved with zp.", label="Zs volume"
    )
    top_horizon: str | None = parameter(None, "Only below this horizon.")
    base_horizon: str | None = parameter(None, "Only above this horizon.")
    method: Literal["regression", "look-up"] = parameter(
        "regression",
        "For porosity and shale: a plane in the best pair of attributes, or the rock model. "
        "Both are scored.",
    )


class PropertyParameters(ModelParameters, ReservoirParameters, SurveySourceParameters):
    wells: tuple[str, ...] = parameter((), "The wells to learn from. Default: all on the survey.")
    zone: str | None = parameter(
        None, "Only this zone, carried between the wells along the nearest horizon."
    )
