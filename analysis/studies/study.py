"""What a study file holds."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from analysis.model.errors import UserError
from analysis.workflows.engine import registry

MOST_STEPS = 100
# A value that is only ``{name}``, ``{step.key}`` or ``{kind~text}`` stands for something else.
REFERENCE = re.compile(r"\{([\w-]+)(?:([.~])([^{}]+))?\}")
SEARCHABLE = ("zone", "labels")


class Step(BaseModel):
    """``save`` is true, or the name to save under. ``views`` replace the step's usual pictures."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str = Field(pattern=r"^[\w-]{1,60}$")
    workflow: str
    title: str = ""
    about: str = ""
    set: dict[str, Any] = {}
    save: bool | str = False
    keep_saved: bool = False
    needs: tuple[str, ...] = ()
    views: tuple[dict[str, Any], ...] | None = None


class Study(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    title: str
    about: str = ""
    variables: dict[str, Any] = {}
    steps: tuple[Step, ...] = Field(alias="step", min_length=1, max_length=MOST_STEPS)

    def given(self, values: Mapping[str, Any]) -> Self:
        """The study with some of its variables replaced."""
        for name in values:
            if name not in self.variables:
                known = ", ".join(self.variables) or "none"
                raise UserError(f"{self.title} has no variable {name}. It has: {known}.")
        return self.model_copy(update={"variables": self.variables | dict(values)})


def parse(text: str, source: str) -> Study:
    """Every mistake that can be found before running is found here."""
    try:
        study = Study.model_validate(tomllib.loads(text))
        _check(study)
    except tomllib.TOMLDecodeError as error:
        raise UserError(f"{source} is not valid TOML: {error}.") from error
    except ValidationError as error:
        problem = error.errors()[0]
        where = " ".join(str(p + 1 if isinstance(p, int) else p) for p in problem["loc"])
        raise UserError(f"{source}: {where}: {problem['msg']}.") from error
    except UserError as error:
        raise UserError(f"{source}: {error}") from error
    return study


def _check(study: Study) -> None:
    earlier: list[str] = []
    for step in study.steps:
        if step.id in earlier:
            raise UserError(f"Two steps are called {step.id}. Give each its own id.")
        described = registry.find(step.workflow).parameters.describe()
        for name in step.set.keys() - described.keys():
            raise UserError(f"Step {step.id}: {step.workflow} has no parameter {name}.")
        for need in set(step.needs) - set(earlier):
            raise UserError(f"Step {step.id} needs {need}, which is not an earlier step.")
        for value in step.set.values():
            if found := REFERENCE.fullmatch(str(value)):
                known = {None: study.variables, ".": earlier, "~": SEARCHABLE}[found[2]]
                if found[1] not in known:
                    raise UserError(f"Step {step.id}: {value} is no variable or earlier step.")
        earlier.append(step.id)
