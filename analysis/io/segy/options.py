"""The answers a user can give to what a SEG-Y file leaves open."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from analysis.model.errors import UserError


def _byte(what: str, least: int = 1) -> Any:
    return Field(None, ge=least, le=239, description=f"First trace header byte of {what}.")


class Options(BaseModel):
    """Settings meant for other kinds of file are passed over: one batch shares them all."""

    model_config = ConfigDict(frozen=True, extra="ignore", allow_inf_nan=False)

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
    truncated: Literal["keep"] | None = Field(
        None, description="Keep the whole traces of a file that is cut short."
    )

    @field_validator("angles_deg", mode="before")
    @classmethod
    def _listed(cls, value: Any) -> Any:
        return value if isinstance(value, list | tuple) else str(value).split(",")

    @field_validator("domain", "depth_unit", "xy_unit", "gather_axis", mode="before")
    @classmethod
    def _spelt(cls, value: Any) -> str:
        word = str(value).strip().lower()
        return {"f": "ft", "feet": "ft", "metres": "m", "meters": "m"}.get(word, word)

    @classmethod
    def parse(cls, settings: Mapping[str, Any] | None) -> Self:
        given = {key: value for key, value in (settings or {}).items() if value not in (None, "")}
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            problem = error.errors()[0]
            key = str(problem["loc"][0])
            raise UserError(
                f"{key}={given[key]} cannot be used: {problem['msg'].lower()}. "
                f"{cls.model_fields[key].description}"
            ) from error


SETTINGS = {name: field.description or "" for name, field in Options.model_fields.items()}
