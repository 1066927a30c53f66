"""What can be set in a simultaneous inversion."""

from typing import Literal

from analysis.workflows.engine.parameters import parameter
from analysis.workflows.invert.parameters import InversionParameters


class PrestackParameters(InversionParameters):
    gathers: str | None = parameter(None, "Angle or offset gathers. Default: the only ones.")
    stacks: tuple[str, ...] = parameter(
        (), "In place of gathers: partial angle stacks, each imported as seismic."
    )
    angles: tuple[str, ...] = parameter(
        (),
        "The ranges to stack and give a wavelet each, as in 0-15,16-27; with stacks, the range of "
        "each. Default: up to five even ranges.",
        label="Angle ranges",
        unit="°",
    )
    max_angle: float = parameter(
        45.0, "Default ranges stop here.", label="Largest angle", unit="°", ge=10, le=70
    )
    velocity: str | None = parameter(
        None,
        "For offset gathers: a velocity volume in m/s, in time or depth. "
        "Default: one function from the wells.",
        label="Velocity model",
    )
    velocity_kind: Literal["interval", "rms"] = parameter("interval", "What that volume holds.")
    wavelet: Literal["least-squares", "statistical"] = parameter(
        "least-squares",
        "For each range: fitted at the wells, or from its spectrum with phase and scale from the "
        "wells.",
    )
    zs_slope: float | None = parameter(
        None, "Of ln Zs against ln Zp. Default: fitted at the wells.", label="Zs slope", ge=0, le=3
    )
    density_slope: float | None = parameter(
        None, "Of ln density against ln Zp. Default: fitted at the wells.", ge=-0.5, le=1
    )
    damping: float = parameter(
        1.0,
        "Multiplies the noise found at the wells. Higher keeps closer to the starting model.",
        ge=0.01,
        le=1000,
    )
    smoothing: float = parameter(
        2.0, "The length of lateral smoothing.", unit="traces", ge=0, le=10
    )
    extras: tuple[Literal["starting-model", "residual"], ...] = parameter(
        (), "Further volumes: the starting Zp, Zs and density; the RMS residual over the ranges."
    )
