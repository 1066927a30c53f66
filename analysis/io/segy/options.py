"""The answers a user can give to what a SEG-Y file leaves open."""

from typing import Any, Literal

from pydantic import Field, field_validator

from analysis.io.seismic_settings import ReaderSettings


def _byte(what: str, least: int = 1) -> Any:
    return Field(None, ge=least, le=239, description=f"First trace header byte of {what}.")


class Options(ReaderSettings):
    interval_ms: float | None = Field(
        None, gt=0, description="Sample interval, in ms; for a depth volume, in its depth unit."
    )
    first_sample_ms: float | None = Field(
        None, description="Time of the first sample, in ms; for a depth volume, its depth."
    )
    domain: Literal["time", "depth"] | None = Field(None, description="The vertical axis.")
    depth_unit: Literal["m", "ft"] | None = Field(None, description="Unit of a depth axis.")
    inline_byte: int | None = _byte("the inline number; 0 reads the file as a 2D line", 0)
    crossline_byte: int | None = _byte("the crossline number", 0)
    traces_per_line: int | None = Field(
        None, ge=1, description="Traces in each inline of a cube that has no line numbers."
    )
    x_byte: int | None = _byte("the easting")
    y_byte: int | None = _byte("the northing")
    xy_unit: Literal["m", "ft"] | None = Field(None, description="Unit of the coordinates.")
    offset_byte: int | None = _byte("a gather's offset or angle")
    gather_axis: Literal["angle", "offset"] | None = Field(
        None, description="What varies across a gather."
    )
    angles_deg: tuple[float, ...] = Field(
        (), description="The central angle of each partial stack, in the order of the files."
    )
    duplicates: Literal["first", "last"] | None = Field(
        None, description="Which of several traces at one position to keep."
    )
    sample_format: Literal["ibm", "ieee"] | None = Field(
        None, description="The kind of 4-byte float, where the header names the wrong one."
    )
    truncated: Literal["keep"] | None = Field(
        None, description="Keep the whole traces of a file that is cut short."
    )

    @field_validator("angles_deg", mode="before")
    @classmethod
    def _listed(cls, value: Any) -> Any:
        return value if isinstance(value, list | tuple) else str(value).split(",")


SETTINGS = Options.help()
