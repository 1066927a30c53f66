"""The answers given with ``--set``, checked against what one reader understands."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator

from analysis.model.errors import UserError

_SPELLINGS = {"f": "ft", "feet": "ft", "metres": "m", "meters": "m"}


class ReaderSettings(BaseModel):
    """Settings meant for other kinds of file are passed over: one batch shares them all."""

    model_config = ConfigDict(frozen=True, extra="ignore", allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def _spelt(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        word = value.strip().lower()
        return _SPELLINGS.get(word, word)

    @classmethod
    def help(cls) -> dict[str, str]:
        return {name: field.description or "" for name, field in cls.model_fields.items()}

    @classmethod
    def parse(cls, settings: Mapping[str, Any] | None) -> Self:
        given = {key: value for key, value in (settings or {}).items() if value not in (None, "")}
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            problem = error.errors()[0]
            key = str(problem["loc"][0])
            raise UserError(
                f"{key}={given[key]} cannot be used: {problem['msg'].lower()}. {cls.help()[key]}"
            ) from error
