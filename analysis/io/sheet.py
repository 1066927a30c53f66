"""Columns as a file gives them, before anything is known about what they mean.

LAS, DLIS, text tables and workbooks all become sheets, so one interpreter serves them all.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import FloatArray
from analysis.model.dataset import Kind
from analysis.model.errors import Question, UserError

TextArray = NDArray[Any]
TEXT = np.dtypes.StringDType()


@dataclass(frozen=True, eq=False)
class Field:
    """One column. ``numbers`` is None for text; ``cells`` is None where only numbers were read."""

    name: str
    unit: str = ""
    description: str = ""
    numbers: FloatArray | None = None
    cells: TextArray | None = None
    categories: Mapping[int, str] = field(default_factory=dict)

    @property
    def values(self) -> FloatArray:
        return np.full(len(self.texts), np.nan) if self.numbers is None else self.numbers

    @property
    def texts(self) -> TextArray:
        if self.cells is not None:
            return self.cells
        return np.array([f"{v:.15g}" if np.isfinite(v) else "" for v in self.values], TEXT)

    def first(self, count: int) -> tuple[str, ...]:
        """The first few cells that hold something, cut short for showing."""
        if self.cells is not None:
            filled = self.cells[self.cells != ""][:count].tolist()
            return tuple(re.sub(r"(\.\d{4})\d+$", r"\1…", cell[:40]) for cell in filled)
        return tuple(f"{value:.8g}" for value in self.values[:count])

    @property
    def is_text(self) -> bool:
        return self.numbers is None

    @property
    def empty(self) -> bool:
        return self.numbers is not None and not np.isfinite(self.numbers).any()


@dataclass(frozen=True)
class Length:
    value: float
    unit: str = ""


@dataclass
class Facts:
    """What a file says outside its columns."""

    well: str = ""
    uwi: str = ""
    aliases: tuple[str, ...] = ()
    x: Length | None = None
    y: Length | None = None
    kb: Length | None = None
    ground: Length | None = None
    depth_unit: str = ""
    time_unit: str = ""
    null: float | None = None
    neutron_matrix: str = ""
    start: float | None = None
    stop: float | None = None


@dataclass
class Sheet:
    """``kind`` is set where the format itself says what the columns hold.

    ``named`` is False for a table with no header. ``indexed`` means that the first column is the
    one along which the others were recorded.
    """

    fields: list[Field]
    title: str = ""
    kind: Kind | None = None
    facts: Facts = field(default_factory=Facts)
    warnings: list[str] = field(default_factory=list)
    named: bool = True
    indexed: bool = False


def unique_names(names: list[str]) -> list[str]:
    """Blank names are numbered by position, and repeats get ``:2``, ``:3``.

    >>> unique_names(["GR", "", "gr"])
    ['GR', 'Column 2', 'gr:2']
    """
    taken: set[str] = set()
    repeats: dict[str, int] = {}
    unique = []
    for position, given in enumerate(names, 1):
        name = stem = given or f"Column {position}"
        while name.upper() in taken:
            repeats[stem] = repeats.get(stem, 1) + 1
            name = f"{stem}:{repeats[stem]}"
        taken.add(name.upper())
        unique.append(name)
    return unique


def ask(problem: str, question: Question) -> UserError:
    """An error that names the setting which settles it."""
    options = " or ".join(f"--set {question.key}={c}" for c in question.choices[:4] or ["VALUE"])
    return UserError(f"{problem} Answer with {options}.", question)


def answer(settings: Mapping[str, str], question: Question) -> str | None:
    """The user's answer, if there is one, checked against the choices."""
    given = settings.get(question.key)
    if given is None or not question.choices:
        return given
    if given.lower() not in question.choices:
        raise ask(f"{question.key} cannot be {given}.", question)
    return given.lower()
