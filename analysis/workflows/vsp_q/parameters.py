"""The parameters of ``vsp-q``."""

from typing import Literal, Self

from pydantic import model_validator

from analysis.attenuation.spectra import PERIODS_AFTER, PERIODS_BEFORE
from analysis.workflows.common.q_layers import LayerParameters
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.vsp_process.parameters import PickParameters


class VspQParameters(PickParameters, LayerParameters):
    f_min: float = parameter(10.0, "Low end of the band.", label="Band from", unit="Hz", ge=0)
    f_max: float = parameter(80.0, "High end of the band.", label="Band to", unit="Hz", gt=0)
    before_ms: float | None = parameter(
        None,
        f"Window before the first break. Default: {PERIODS_BEFORE} dominant periods.",
        label="Window before",
        unit="ms",
        gt=0,
        le=1000,
    )
    after_ms: float | None = parameter(
        None,
        f"Window after the first break. Default: {PERIODS_AFTER} dominant periods.",
        label="Window after",
        unit="ms",
        gt=0,
        le=2000,
    )
    taper: float = parameter(0.3, "Share of each side of the window that tapers.", ge=0, le=1)
    wavefield: Literal["direct", "downgoing", "flattened"] = parameter(
        "direct",
        "Where spectra are measured: each level less the upgoing waves, the median across "
        "levels, or the traces as recorded.",
    )
    reference_m: float | None = parameter(
        None,
        "The level from which t* is counted. Default: the shallowest good one.",
        label="Reference level",
        unit="m",
    )

    @model_validator(mode="after")
    def _band_rises(self) -> Self:
        if self.f_min >= self.f_max:
            raise ValueError("f_min must be lower than f_max")
        return self
