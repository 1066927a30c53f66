"""Parameter models. Forms, validation, help and the reference page all come from these."""

import types
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, Self, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from analysis.model.errors import UserError


def parameter(default: Any, help: str, *, label: str = "", unit: str = "", **limits: Any) -> Any:
    """Declare a parameter. ``limits`` are pydantic's ``ge``, ``gt``, ``le`` and ``lt``.

    A default of ``...`` makes it required; None means "taken from the data".
    """
    extra: dict[str, Any] = {"unit": unit}
    return Field(default, title=label or None, description=help, json_schema_extra=extra, **limits)


@dataclass(frozen=True)
class Description:
    """One parameter, as a form or a help text needs it. ``kind`` is the type of one value."""

    name: str
    label: str
    help: str
    unit: str
    kind: type
    many: bool
    choices: tuple[Any, ...]
    default: Any
    required: bool
    minimum: float | None
    maximum: float | None


class Parameters(BaseModel):
    """Lists may be given as comma-separated text, and an empty text is the default."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        values = {name: value for name, value in values.items() if not _blank(value)}
        for name, value in values.items():
            if name not in cls.model_fields or not isinstance(value, str):
                continue
            _, many, choices = _shape(cls.model_fields[name].annotation)
            spelt = {_fold(choice): choice for choice in choices}
            parts = [part.strip() for part in value.split(",")] if many else [value]
            parts = [spelt.get(_fold(part), part) for part in parts if part]
            values[name] = parts if many else parts[0]
        return values

    @classmethod
    def parse(cls, values: Mapping[str, Any]) -> Self:
        with explained(cls):
            return cls.model_validate(dict(values))

    @classmethod
    def describe(cls) -> dict[str, Description]:
        described = {}
        for name, field in cls.model_fields.items():
            extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
            limits = {
                key: getattr(item, key)
                for item in field.metadata
                for key in ("ge", "gt", "le", "lt")
                if hasattr(item, key)
            }
            described[name] = Description(
                name,
                field.title or name.replace("_", " ").capitalize(),
                field.description or "",
                str(extra.get("unit", "")),
                *_shape(field.annotation),
                default=None if field.is_required() else field.default,
                required=field.is_required(),
                minimum=limits.get("ge", limits.get("gt")),
                maximum=limits.get("le", limits.get("lt")),
            )
        return described


@contextmanager
def explained(model: type[BaseModel]) -> Iterator[None]:
    """Turn a model's validation errors into a message for users."""
    try:
        yield
    except ValidationError as error:
        raise UserError(" ".join(_explain(model, e) for e in error.errors())) from error


def _explain(model: type[BaseModel], problem: Mapping[str, Any]) -> str:
    name = str(problem["loc"][0]) if problem["loc"] else ""
    message = problem["msg"].removeprefix("Value error, ").rstrip(".")
    if problem["type"] == "extra_forbidden":
        return f"There is no parameter {name}. There are: {', '.join(model.model_fields)}."
    if problem["type"] == "missing":
        return f"Set {name}. {model.model_fields[name].description or ''}".rstrip()
    return f"{name} = {problem['input']}: {message}." if name else f"{message}."


def _blank(value: Any) -> bool:
    return isinstance(value, str) and not value


def _fold(choice: Any) -> str:
    return str(choice).lower().replace("_", "-")


def _shape(annotation: Any) -> tuple[type, bool, tuple[Any, ...]]:
    """The type of one value, whether there are many, and the choices if they are fixed."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, types.UnionType):
        return _shape(next(a for a in arguments if a is not type(None)))
    if origin in (list, tuple):
        kind, _, choices = _shape(arguments[0])
        return kind, True, choices
    if origin is Literal:
        return type(arguments[0]), False, arguments
    return origin or annotation, False, ()
