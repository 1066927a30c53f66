"""A LAS file as sheets: its logs and, in version 3.0, its tops, core and directional survey."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from analysis.io import limits, text
from analysis.io.las.data import read_block
from analysis.io.las.header import Item, Section, facts_from, split_sections, well_items
from analysis.io.numbers import to_float
from analysis.io.sheet import Field, Sheet, unique_names
from analysis.model.dataset import Kind
from analysis.model.errors import UserError

CLASS_NOTE = "Class of"
_LOGS: Kind = "logs"
_TOPIC_KINDS: dict[str, Kind] = {
    "LOG": "logs",
    "TOPS": "tops",
    "CORE": "samples",
    "INCLINOMETRY": "path",
}
_TOPIC = re.compile(r"(.+)_(DATA|DEFINITION|PARAMETERS?)(\[\d+\])?")


def is_las(head: str) -> bool:
    return re.search(r"^[\s\ufeff]*~\s*[VWCA]", head, re.I | re.M) is not None


def read(path: Path, settings: Mapping[str, str]) -> list[Sheet]:
    warnings: list[str] = []
    sections = split_sections(text.read_lines(path, settings.get("encoding"), warnings))
    options = {
        i.mnemonic.upper(): i.value.upper() for s in _lettered(sections, "V") for i in s.items()
    }
    version = to_float(options.get("VERS", "")) or 2.0
    items = [item for section in _lettered(sections, "W") for item in well_items(section, version)]
    items += [item for s in sections if _part(s) == ("LOG", "PARAMETER") for item in s.items()]
    facts = facts_from(items)
    sheets: list[Sheet] = []
    skipped = []
    # A file with no logs of the usual kind may hold drilling or mud logs.
    blocks = [topic for topic, part in map(_part, sections) if part == "DATA"]
    kinds = _TOPIC_KINDS if "LOG" in blocks else {**dict.fromkeys(blocks, _LOGS), **_TOPIC_KINDS}
    for position, section in enumerate(sections):
        topic, part = _part(section)
        if part != "DATA":
            continue
        if topic not in kinds:
            skipped.append(topic.title())
            continue
        own: list[str] = []
        curves = _curves(_definition(sections, position), items)
        wrapped = options.get("WRAP", "").startswith("Y")
        fields = read_block(section, curves, options.get("DLM", ""), wrapped, settings, own)
        if fields:
            kind = kinds[topic]
            repeat = sum(sheet.kind == kind for sheet in sheets)
            title = f"{topic.lower()} {repeat + 1}" if repeat else ""
            stated = (
                facts if kind == "logs" and not repeat else replace(facts, start=None, stop=None)
            )
            sheets.append(Sheet(fields, title, kind, stated, own, indexed=kind == "logs"))
    others = ", ".join(dict.fromkeys(skipped))
    if not sheets:
        raise UserError("This LAS file has no data rows. Export it again with its ~A section.")
    sheets.sort(key=lambda sheet: sheet.kind != "logs")
    sheets[0].warnings += warnings + ([f"Sections not imported: {others}."] if others else [])
    return sheets


def _lettered(sections: list[Section], letter: str) -> list[Section]:
    return [s for s in sections if s.name.startswith(letter) and not _TOPIC.fullmatch(s.name)]


def _part(section: Section) -> tuple[str, str]:
    """A section's topic and part: ~Curve is the DEFINITION of the LOG, like ~Log_Definition."""
    found = _TOPIC.fullmatch(section.name)
    if found and found[1] not in ("ASCII", "CURVE", "ASCII_LOG"):
        return found[1], found[2].rstrip("S")
    if section.name.startswith("LOG") and "|" in section.title:
        return "LOG", "DATA"
    parts = {"A": "DATA", "C": "DEFINITION", "P": "PARAMETER"}
    if "|" in section.title and not section.name.startswith("A"):
        return section.name.partition("[")[0], "DATA"
    return "LOG", parts.get(section.name[:1], "")


def _definition(sections: list[Section], position: int) -> list[Item]:
    """The section that a data block names, else the nearest one of its topic above it."""
    block = sections[position]
    wanted = block.title.partition("|")[2].strip().upper()
    nearest = [*reversed(sections[:position]), *sections[position + 1 :]]
    candidates = [s for s in nearest if wanted and s.name == wanted]
    candidates += [s for s in nearest if _part(s) == (_part(block)[0], "DEFINITION")]
    candidates += [s for s in nearest if wanted and s.name.startswith(wanted)]
    items = next(filter(None, (section.items() for section in candidates)), None)
    if not items:
        raise UserError(
            f"No ~Curve section names the columns of the data at line {block.line}. "
            "Export the file again with its header."
        )
    limits.require_within(len(items), limits.COLUMNS, "curves")
    return items


def _curves(definition: list[Item], parameters: list[Item]) -> list[Field]:
    classes: dict[str, dict[int, str]] = {}
    for item in parameters:
        if found := re.fullmatch(rf"{CLASS_NOTE} (.+) code (-?\d{{1,9}})", item.description):
            classes.setdefault(found[1], {})[int(found[2])] = item.value
    names = unique_names([item.mnemonic for item in definition])
    return [
        Field(name, i.unit, re.sub(r"^\d+\s+", "", i.description), categories=classes.get(name, {}))
        for name, i in zip(names, definition, strict=True)
    ]
