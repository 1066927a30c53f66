"""What is known about a file from outside it: the user's answers, and the project's wells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from analysis.model.well import WellHeader


@dataclass(frozen=True)
class KnownWell:
    """A well of the project. ``depth_unit`` is the one its logs came in; ``base_m`` their end."""

    header: WellHeader
    depth_unit: str = ""
    top_m: float | None = None
    base_m: float | None = None


@dataclass(frozen=True)
class Hints:
    """``neighbour`` is the only well of the file's folder, or of the project.

    With ``overrule``, the depth unit that the user gives wins over one that the file states.
    Without ``storing``, a table need not say which well it belongs to.
    """

    stem: str
    kind: str | None = None
    well: str | None = None
    name: str | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    known: Sequence[KnownWell] = ()
    neighbour: str | None = None
    overrule: bool = True
    storing: bool = True

    @cached_property
    def by_key(self) -> dict[str, KnownWell]:
        return {key: well for well in self.known for key in well.header.keys}

    def find(self, header: WellHeader) -> KnownWell | None:
        return next((self.by_key[key] for key in sorted(header.keys) if key in self.by_key), None)

    def about(self, prefix: str, column: str) -> str | None:
        """A setting for one column, such as ``unit.RHOB``, in any letter case."""
        wanted = f"{prefix}.{column}".lower()
        return next((v for key, v in self.settings.items() if key.lower() == wanted), None)


SETTINGS = {
    "depth_unit": "Unit of depths: m or ft.",
    "column.NAME": "What a column is: a role such as depth, a curve family, curve or ignore.",
    "unit.NAME": "The unit that a column is really in.",
    "null": "The value that marks a missing sample.",
    "neutron_matrix": "What neutron curves are scaled to: limestone, sandstone or dolomite.",
    "detection_limit": "What a value such as <0.1 becomes: missing, limit or half.",
    "time": "Whether checkshot times are one-way or two-way.",
    "time_unit": "Unit of checkshot times: s or ms.",
    "datum": "What checkshot depths are: md or tvdss.",
    "kb_m": "Elevation of the depth reference, for checkshots that give only TVD.",
    "sheet": "The one sheet of a workbook to read.",
    "header_row": "The row that holds the headings, counting from 1; 0 for none.",
    "delimiter": "What separates columns: comma, semicolon, tab, bar or space.",
    "decimal": "The decimal mark: point or comma.",
    "encoding": "The encoding of text that is not UTF-8 or UTF-16, such as cp1252.",
    "match_columns": "in-order reads a LAS file whose data and header differ in width.",
}
