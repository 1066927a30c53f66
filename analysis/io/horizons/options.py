"""The answers a user can give to what a horizon or map file leaves open."""

from typing import Literal

from pydantic import Field

from analysis.io.seismic_settings import ReaderSettings


class Options(ReaderSettings):
    z_unit: Literal["ms", "s", "m", "ft", "samples"] | None = Field(
        None,
        description="Unit of a horizon's picks: ms or s in time, m or ft in depth, or samples.",
    )
    domain: Literal["time", "depth"] | None = Field(None, description="The vertical axis.")
    depth_unit: Literal["m", "ft"] | None = Field(None, description="Unit of a depth axis.")
    xy_unit: Literal["m", "ft"] | None = Field(None, description="Unit of the coordinates.")
    z_positive: Literal["down", "up"] | None = Field(
        None, description="The direction in which a horizon's values grow."
    )
    z_null: float | None = Field(None, description="The value that marks a missing pick.")
    horizon_columns: str | None = Field(
        None,
        description="The file's columns in order, from name, x, y, inline, crossline, z and skip.",
    )
    first_inline: int | None = Field(None, description="The inline of a matrix's first row.")
    first_crossline: int | None = Field(None, description="The crossline of its first column.")
    interval_ms: float | None = Field(None, gt=0, description="Sample interval, in ms.")
    first_sample_ms: float = Field(0, description="Time of the first sample, in ms.")


SETTINGS = Options.help()
