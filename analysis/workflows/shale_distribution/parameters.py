"""What can be set in a Thomas-Stieber analysis."""

from typing import Self

from pydantic import model_validator

from analysis.workflows.common.rock_parameters import ReservoirParameters
from analysis.workflows.common.selection import WellParameters
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.rock_properties.parameters import SurveySourceParameters

_PICKED = "Default: the zone's saved value, else from the logs."


class DistributionParameters(SurveySourceParameters, ReservoirParameters, WellParameters):
    sand_porosity: float | None = parameter(
        None, f"Of clean sand. {_PICKED}", label="Clean sand porosity", unit="v/v", gt=0, le=0.6
    )
    shale_porosity: float | None = parameter(
        None, f"Total porosity of pure shale. {_PICKED}", unit="v/v", ge=0, le=0.6
    )
    sand_vsh: float | None = parameter(
        None,
        "What the shale volume reads in clean sand. Default: 0 with a given porosity or shale "
        "curve, else from the zone's cleanest sand.",
        label="Clean sand VSH",
        unit="v/v",
        ge=0,
        le=0.5,
    )
    clean_below: float = parameter(
        0.1, "With less shale, rock is called clean sand.", unit="v/v", ge=0, le=1
    )
    shale_above: float = parameter(
        0.7, "With more shale, rock is called shale.", unit="v/v", ge=0, le=1
    )
    smoothing_m: float | None = parameter(
        None,
        "Average both logs over this length. Default: 0.75 m, or none for curves given to it.",
        label="Smoothing",
        unit="m",
        ge=0,
        le=30,
    )
    survey: bool = parameter(
        False, "Work on volumes, which naming gathers, a volume or a horizon also asks for."
    )
    porosity_volume: str | None = parameter(
        None, "Total porosity across the survey. Default: that of rock-properties."
    )
    shale_volume: str | None = parameter(None, "Shale volume on the same grid.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.clean_below >= self.shale_above:
            raise ValueError("clean_below must be less than shale_above")
        if bool(self.porosity_volume) != bool(self.shale_volume):
            raise ValueError("Give both porosity_volume and shale_volume, or neither")
        return self

    @property
    def on_survey(self) -> bool:
        named = self.gathers, self.zp, self.porosity_volume, self.top_horizon, self.base_horizon
        return self.survey or any(named)
