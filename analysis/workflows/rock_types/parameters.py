"""The parameters of ``rock-types``."""

import re
from typing import Any, Self

from pydantic import model_validator

from analysis.workflows.engine.parameters import parameter
from analysis.workflows.rock_tree import TreeParameters


class RockTypeParameters(TreeParameters):
    types: int = parameter(12, "The number of rock types, before any are merged.", ge=2, le=100)
    merge: tuple[str, ...] = parameter(
        (), "Types to join, as in 3+4,7+8+9. Each group keeps its lowest number."
    )
    names: tuple[str, ...] = parameter((), "Names of types, as in 1:Clean sand,5:Shale.")
    colours: tuple[str, ...] = parameter((), "Colours of types, as in 1:#f2c94c.")
    apply_to: tuple[str, ...] = parameter(
        (), "Other wells to carry the types to, or all.", label="Carry to"
    )
    core: str | None = parameter(
        None, "Labels to compare the types with. Default: those that most wells have."
    )

    @model_validator(mode="after")
    def _well_formed(self) -> Self:
        forms = {
            "merge": (r"\d+(\s*\+\s*\d+)+", "3+4"),
            "names": (r"\d+\s*:.*\S.*", "1:Clean sand"),
            "colours": (r"\d+\s*:\s*#[0-9a-fA-F]{6}", "1:#f2c94c"),
        }
        for field, (pattern, example) in forms.items():
            for entry in getattr(self, field):
                if not re.fullmatch(pattern, entry):
                    raise ValueError(f"{field} = {entry}: write it like {example}")
                for number in map(int, entry.partition(":")[0].split("+")):
                    if not 1 <= number <= self.types:
                        raise ValueError(f"{field} = {entry}: the types are 1 to {self.types}")
        return self

    def tree_values(self) -> dict[str, Any]:
        """The parameters of the ``rock-tree`` run that these cut."""
        values = self.model_dump(include=set(TreeParameters.model_fields))
        return values | {"most_types": max(self.most_types, self.types)}

    def merged_into(self) -> list[int]:
        """What each type from 0 (unused) to ``types`` becomes."""
        into = list(range(self.types + 1))
        for entry in self.merge:
            group = {into[int(number)] for number in entry.split("+")}
            into = [min(group) if number in group else number for number in into]
        return into


def by_type(entries: tuple[str, ...]) -> dict[int, str]:
    """
    >>> by_type(("2: Shale",))
    {2: 'Shale'}
    """
    return {int(e.partition(":")[0]): e.partition(":")[2].strip() for e in entries}
