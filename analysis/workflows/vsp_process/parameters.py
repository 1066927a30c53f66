"""The parameters of VSP processing, which ``vsp-q`` takes too."""

from typing import Literal

from analysis.seismic.timedepth import REPLACEMENT_M_S
from analysis.workflows.engine.parameters import Parameters, parameter


class PickParameters(Parameters):
    vsp: str | None = parameter(None, "Which VSP of the well. Default: the newest.", label="VSP")
    event: Literal["peak", "trough"] | None = parameter(
        None, "The lobe to pick. Default: the largest of the direct arrival."
    )
    exclude_m: tuple[float, ...] = parameter(
        (), "Depths of levels to leave out.", label="Leave out", unit="m"
    )
    median_levels: int | None = parameter(
        None,
        "Levels in the median filter. Default: 15, or as many as span 150 m if that is more.",
        label="Median length",
        ge=3,
        le=201,
    )
    source_offset_m: float | None = parameter(
        None,
        "Distance of the source from the wellhead. Default: from the trace headers.",
        label="Source offset",
        unit="m",
        ge=0,
    )
    source_azimuth_deg: float | None = parameter(
        None,
        "Direction of the source from the wellhead; needed only in a deviated well.",
        label="Source azimuth",
        unit="°",
        ge=0,
        le=360,
    )
    source_elevation_m: float | None = parameter(
        None,
        "Height of the source above the datum. Default: from the trace headers, else the datum.",
        label="Source elevation",
        unit="m",
    )
    source_delay_ms: float = parameter(
        0.0,
        "Time from the shot to the picked lobe of its pulse; zero for a zero-phase source.",
        label="Source delay",
        unit="ms",
    )
    replacement_velocity: float = parameter(
        REPLACEMENT_M_S, "Velocity between the datum and a source above it.", unit="m/s", gt=0
    )


class ProcessParameters(PickParameters):
    well: str | None = parameter(None, "The well. Default: the only one that has a VSP.")
    corridor_ms: float = parameter(
        150.0, "Two-way time stacked after each first break.", label="Corridor", unit="ms", gt=0
    )
