"""A file as the importer would read it under some answers, quick enough to follow each change."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from analysis.exchange import formats
from analysis.io import text
from analysis.io.sheet import Sheet
from analysis.io.wells.columns import CURVE, IGNORE
from analysis.io.wells.hints import Hints
from analysis.io.wells.interpreting import Contents, understand
from analysis.model.errors import UserError
from analysis.model.families import family_of

SHOWN_VALUES = 6
SHOWN_LINES = 40
# The answers that change how a file is cut into columns.
_PARSING = (
    "encoding",
    "sheet",
    "header_row",
    "delimiter",
    "decimal",
    "detection_limit",
    "match_columns",
)


@dataclass(frozen=True)
class PreviewColumn:
    """``meaning`` is a role, a curve family, ``curve`` or ``ignore``."""

    name: str
    meaning: str
    unit: str
    values: tuple[str, ...]


@dataclass
class Preview:
    """Either ``contents`` or ``error``, with as much of the file as could be made out."""

    form: formats.Format | None = None
    contents: Contents | None = None
    error: UserError | None = None
    is_vsp: bool = False
    titles: list[str] = field(default_factory=list)
    columns: list[PreviewColumn] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)


def preview(path: Path, hints: Hints) -> Preview:
    found, stamp = Preview(), path.stat().st_mtime_ns
    sheets: list[Sheet] = []
    try:
        form = found.form = formats.identify(path, hints.kind)
        if form in formats.WELL_FORMATS:
            parsing = tuple((k, hints.settings[k]) for k in _PARSING if k in hints.settings)
            sheets = _sheets(path, stamp, form, parsing)
            found.contents = formats.interpreted(sheets, hints)
        else:
            found.is_vsp = form == "SEG-Y" and formats.is_vsp(path, hints)
            answers = tuple(sorted(hints.settings.items()))
            found.contents = _seismic(path, stamp, hints.kind, hints.well, hints.name, answers)
    except UserError as error:
        found.error = error
    found.titles = [sheet.title for sheet in sheets]
    found.columns = _columns(sheets[0], hints, found.contents) if sheets else []
    found.lines = [line[:200] for line in (text.head(path) or "").split("\n")[:SHOWN_LINES]]
    return found


@lru_cache(2)
def _sheets(
    path: Path, stamp: int, form: formats.Format, settings: tuple[tuple[str, str], ...]
) -> list[Sheet]:
    return formats.sheets_of(path, form, dict(settings))


@lru_cache(4)
def _seismic(
    path: Path,
    stamp: int,
    kind: str | None,
    well: str | None,
    name: str | None,
    settings: tuple[tuple[str, str], ...],
) -> Contents:
    return formats.read(path, Hints(path.stem, kind, well, name, dict(settings)))


def _columns(sheet: Sheet, hints: Hints, contents: Contents | None) -> list[PreviewColumn]:
    roles: dict[str, str] = {}
    with suppress(UserError):
        roles = {f.name: role for role, f in understand(sheet, hints, [])[0].roles.items()}
    curves = {c.name: c for c in contents.drafts[0].columns} if contents and contents.drafts else {}
    shown = []
    for column in sheet.fields:
        curve, family = curves.get(column.name), family_of(column.name)
        if curve:
            meaning = curve.family or CURVE
        else:
            unread = family.name if family else CURVE
            meaning = roles.get(column.name) or (IGNORE if contents and not curves else unread)
        unit = hints.about("unit", column.name) or (curve and curve.read_as) or column.unit
        chosen = hints.about("column", column.name)
        shown.append(
            PreviewColumn(column.name, chosen or meaning, unit, column.first(SHOWN_VALUES))
        )
    return shown
