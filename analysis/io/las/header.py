"""A LAS file's sections, their ``MNEM.UNIT value : description`` lines, and the well's facts."""

import re
from dataclasses import dataclass, replace

from analysis.io.numbers import is_missing, to_float
from analysis.io.sheet import Facts, Length
from analysis.model.units import is_unit
from analysis.model.well import well_key

_NUMERIC_ITEMS = {"STRT", "STOP", "STEP", "NULL"}
_NAMING_ITEMS = {"WELL", "UWI", "API"}
_PLACEHOLDER = re.compile(r"unk(nown)?|well|well ?name|uwi|api|unique well id|(?!x$)[0x\W]*", re.I)
_POSITION = re.compile(r"\bX\s*[=:]\s*(-?[\d.]+)\s*(m|ft)?\W*Y\s*[=:]\s*(-?[\d.]+)", re.I)


@dataclass(frozen=True)
class Item:
    mnemonic: str
    unit: str = ""
    value: str = ""
    description: str = ""


@dataclass(frozen=True)
class Section:
    """``name`` is the title's first word in upper case; ``line`` numbers the first of ``lines``."""

    name: str
    title: str
    line: int
    lines: list[str]

    def items(self, value_last: bool = False) -> list[Item]:
        filled = (line.strip() for line in self.lines)
        return [parse_item(line, value_last) for line in filled if line and line[0] != "#"]


def split_sections(lines: list[str]) -> list[Section]:
    starts = [n for n, line in enumerate(lines) if "~" in line and line.lstrip().startswith("~")]
    sections = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        title = lines[start].strip()[1:].strip()
        name = re.split(r"[\s|]", title)[0].upper()
        sections.append(Section(name, title, start + 2, lines[start + 1 : end]))
    return sections


def parse_item(line: str, value_last: bool = False) -> Item:
    """One header line. LAS 1.2 puts the well's values after the colon: ``value_last``.

    >>> parse_item("DT  .US/M  60 520 : Sonic {F}")
    Item(mnemonic='DT', unit='US/M', value='60 520', description='Sonic')
    >>> parse_item("I. Res..OHM-M : Induction").mnemonic, parse_item("DEPT..1IN :").unit
    ('I. Res', '.1IN')
    """
    line = re.sub(r"\s*\{[^{}]*\}\s*(\|.*)?$", "", line)
    line = re.sub(r"^\.(?=\w+\s+\.)", "", line)
    before_colon = line.partition(":")[0]
    if "." not in before_colon and not re.match(r"\w+:\d+\s*\.", line):
        mnemonic, _, value = line.partition(":")
        return Item(mnemonic.strip(), "", value.strip())
    doubled = re.search(r"(?<=\w)\.\.(?![\d.])", before_colon)
    mnemonic, rest = (
        (line[: doubled.start()], line[doubled.end() :]) if doubled else line.split(".", 1)
    )
    unit = re.split(r"[\s:]", rest)[0]
    rest = rest[len(unit) :]
    swap = value_last and mnemonic.strip().upper() not in _NUMERIC_ITEMS
    colons = [found.start() for found in re.finditer(r"(?<!\d):|:(?!\d\d)", rest)]
    colon = colons[0] if colons else rest.rfind(":") if ":" in rest else len(rest)
    value, description = rest[:colon].strip(), rest[colon + 1 :].strip()
    if swap:
        value, description = description, value
    named = mnemonic.strip().upper() in _NAMING_ITEMS
    if not unit and is_unit(value) and not (value_last or named) and len(value) < 8:
        unit = value
    return Item(mnemonic.strip(), re.sub(r"^[\[(]([^()]*)[\])]$", r"\1", unit), value, description)


def well_items(section: Section, version: float) -> list[Item]:
    """Files of either version put the well's values on the wrong side; its WELL line tells."""
    usual, swapped = section.items(), section.items(value_last=True)
    label = re.compile(r"well(\s*name)?|name( of( the)? well)?", re.I)
    well = next((item for item in usual if item.mnemonic.upper() == "WELL"), Item(""))
    if label.fullmatch(well.value) and not label.fullmatch(well.description):
        return swapped
    if version < 2 and well.description and not label.fullmatch(well.description):
        return swapped
    return [_value_from_unit(item) for item in usual]


def _value_from_unit(item: Item) -> Item:
    """``WELL.Name 1 :`` has no space after its dot, and a name has no unit."""
    if item.unit and item.mnemonic.upper() in (*_NAMING_ITEMS, "NULL"):
        keep = item.mnemonic.upper() == "NULL" and item.value
        return item if keep else replace(item, unit="", value=f"{item.unit} {item.value}".strip())
    return item


def facts_from(items: list[Item]) -> Facts:
    by_name = {item.mnemonic.upper(): item for item in reversed(items) if item.value}
    null = to_float(by_name["NULL"].value) if "NULL" in by_name else None

    def text(*names: str) -> str:
        values = (by_name[name].value for name in names if name in by_name)
        return next((v for v in values if not is_missing(v) and not _PLACEHOLDER.fullmatch(v)), "")

    def length(*names: str) -> Length | None:
        for item in (by_name[name] for name in names if name in by_name):
            value = to_float(item.value)
            if value is not None and value not in (null, -999.25):
                return Length(value, item.unit or re.sub(r"^[^a-zA-Z]*", "", item.value))
        return None

    well, wellbore = text("WELL", "WN"), text("WBN")
    if well_key(wellbore).startswith(well_key(well)):
        well = wellbore or well
    x = length("X", "XCOORD", "XWELL", "XLOC", "X_LOC", "SURFX", "EAST", "EASTING", "UTMX", "UTME")
    y = length(
        "Y", "YCOORD", "YWELL", "YLOC", "Y_LOC", "SURFY", "NORTH", "NORTHING", "UTMY", "UTMN"
    )
    if not (x and y) and (found := _POSITION.search(text("LOC"))):
        east, north = to_float(found[1]), to_float(found[3])
        if east and north:
            x, y = Length(east, found[2] or ""), Length(north, found[2] or "")
    kb = length("EREF", "EKB", "KB", "ELKB", "KBE", "RKB", "EDF", "DF", "ERT")
    datum, above = length("EPD", "EPDAT"), length("APD", "APDAT")
    if kb is None and datum and above and datum.unit == above.unit:
        kb = Length(datum.value + above.value, datum.unit)
    start, stop = length("STRT"), length("STOP")
    units = [item.unit for item in items if item.mnemonic.upper() in ("STRT", "STOP", "STEP")]
    uwi = text("UWI", "API", "APIN")
    return Facts(
        well=well or uwi,
        uwi=uwi,
        x=x,
        y=y,
        kb=kb,
        ground=length("EGL", "GL", "ELGL", "GLE"),
        depth_unit=next(filter(None, units), text("DUNIT", "DEPTH_UNIT", "LUN")),
        null=null,
        neutron_matrix=text("NMAT", "MATR", "NEUTRON_MATRIX"),
        start=start.value if start else None,
        stop=stop.value if stop else None,
    )
