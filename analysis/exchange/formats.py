"""Telling a file's format from its content, and handing it to the reader for that format."""

import difflib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal, get_args

from analysis.io import dlis, horizons, segy, text, text_traces, vsp
from analysis.io.las import reading as las
from analysis.io.sheet import Facts, Sheet
from analysis.io.tables import reading as tables
from analysis.io.wells.hints import SETTINGS as WELL_SETTINGS
from analysis.io.wells.hints import Hints
from analysis.io.wells.interpreting import Contents, interpret
from analysis.io.wells.kinds import HEADS
from analysis.io.wells.naming import only_well
from analysis.model.dataset import Kind
from analysis.model.errors import UserError

# In the order of import: logs first, since they tell which wells the other files speak of.
Format = Literal["LAS", "DLIS", "workbook", "table", "SEG-Y", "text traces", "surface"]
KINDS = (*get_args(Kind), HEADS)
SETTINGS = {**horizons.SETTINGS, **vsp.SETTINGS, **segy.SETTINGS, **WELL_SETTINGS}
WELL_FORMATS = ("LAS", "DLIS", "workbook", "table")
_VOLUME_KINDS = ("seismic", "gathers", "vsp")
_SURFACE_KINDS = ("horizon", "map")
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "It is an old or locked Excel workbook. Save it as xlsx or CSV.",
    b"%PDF": "It is a PDF document. Copy its table into a spreadsheet and save that.",
    b"\x1f\x8b": "It is a gzip archive. Unpack it first.",
    b"LASF": "It is a lidar point cloud and not a well log. Choose another file.",
}


def check_request(kind: str | None, settings: Mapping[str, str]) -> None:
    if kind is not None and kind not in KINDS:
        raise UserError(f"--kind cannot be {kind}. Use one of: {', '.join(KINDS)}.")
    for key in settings:
        if key not in SETTINGS and f"{key.partition('.')[0]}.NAME" not in SETTINGS:
            close = difflib.get_close_matches(key, SETTINGS, 1)
            remedy = f"Did you mean {close[0]}?" if close else "See `lithoscope import-settings`."
            raise UserError(f"{key} is not an import setting. {remedy}")


def identify(path: Path, kind: str | None = None) -> Format:
    if not path.is_file():
        raise UserError("There is no such file. Check its name and folder.")
    with path.open("rb") as file:
        start = file.read(4)
    if not start:
        raise UserError("It is empty. Copy or export it again.")
    if refusal := next((why for mark, why in _FOREIGN.items() if start.startswith(mark)), None):
        raise UserError(refusal)
    if tables.is_workbook(path):
        return "workbook"
    head = text.head(path)
    if head is not None and las.is_las(head):
        return "LAS"
    if dlis.is_dlis(path):
        return "DLIS"
    if segy.is_segy(path) or (head is None and kind in _VOLUME_KINDS):
        return "SEG-Y"
    if head is None:
        raise UserError(
            "It is not text, LAS, DLIS, xlsx or SEG-Y. Export it in one of those formats."
        )
    if path.suffix.lower() == ".las" and kind is None:
        raise UserError(
            "It has no ~Version, ~Curve or ~A section, so it is not a LAS file. Export it again."
        )
    if kind in _SURFACE_KINDS or (kind is None and horizons.is_horizon(path)):
        return "surface"
    if kind in _VOLUME_KINDS or (kind is None and text_traces.is_text_traces(path)):
        return "text traces"
    return "table"


def sheets_of(path: Path, form: Format, settings: Mapping[str, str]) -> list[Sheet]:
    if form == "DLIS":
        return dlis.read(path)
    readers = {"LAS": las.read, "workbook": tables.read_workbook, "table": tables.read_text}
    return readers[form](path, settings)


def read(path: Path, hints: Hints) -> Contents:
    """Everything in a file, in internal units. Volumes are read later, so the file must stay."""
    form = identify(path, hints.kind)
    if form not in WELL_FORMATS:
        contents = _seismic(path, form, hints)
    else:
        contents = interpreted(sheets_of(path, form, hints.settings), hints)
    contents.drafts = [replace(draft, source=path.name) for draft in contents.drafts]
    return contents


def is_vsp(path: Path, hints: Hints) -> bool:
    if hints.kind:
        return hints.kind == "vsp"
    return "depth_byte" in hints.settings or vsp.is_vsp(path)


def _seismic(path: Path, form: Format, hints: Hints) -> Contents:
    kind = hints.kind
    if form == "SEG-Y" and kind not in (None, *_VOLUME_KINDS):
        raise UserError(f"It is a SEG-Y file, which cannot hold {kind} data. Leave out --kind.")
    reader = {"SEG-Y": segy.read, "text traces": text_traces.read, "surface": horizons.read}[form]
    well, notes = hints.well, list[str]()
    if form == "SEG-Y" and is_vsp(path, hints):
        reader, well = vsp.read, only_well(Facts(), hints, "logs", notes).name
    drafts = reader(path, kind=kind, well=well, name=hints.name, settings=hints.settings)
    return Contents([replace(draft, warnings=(*notes, *draft.warnings)) for draft in drafts])


def interpreted(sheets: list[Sheet], hints: Hints) -> Contents:
    """A sheet that makes no sense is passed over if another loads, unless it leaves a question."""
    if hints.kind in _VOLUME_KINDS + _SURFACE_KINDS:
        raise UserError(f"It is a file of well data, not {hints.kind}. Leave out --kind.")
    if any(sheet.kind == hints.kind for sheet in sheets) and hints.kind:
        sheets = [sheet for sheet in sheets if sheet.kind == hints.kind]
    found: list[tuple[Sheet, Contents]] = []
    notes, errors = [], []
    for sheet in sheets:
        try:
            found.append((sheet, interpret(sheet, hints)))
        except UserError as error:
            if len(sheets) == 1:
                raise
            part = f"Sheet {sheet.title}" if sheet.title else f"Its {sheet.kind} section"
            errors.append(UserError(f"{part}: {error}", error.question))
            if error.question and error.question.choices:
                raise errors[-1] from error
            notes.append(f"{part} was not imported. {error}")
    if not found:
        raise errors[0]
    drafts = []
    for sheet, contents in found:
        titled = len(found) > 1 and sheet.title
        drafts += [
            replace(d, name=f"{d.name} {sheet.title}") if titled else d for d in contents.drafts
        ]
    heads = [head for _, contents in found for head in contents.heads]
    return Contents(drafts, heads, [note for _, c in found for note in c.notes] + notes)
