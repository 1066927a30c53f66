"""Facts in the lines above a table, as Petrel, RokDoc and people write them."""

import re

from analysis.io.numbers import to_float
from analysis.io.sheet import Facts, Length

_LENGTH = r"(m|ft|feet|met(?:re|er)s)\b"
_VALUE = rf"[^:=]*[:=\s]\s*(-?\d[\d.,]*)\s*\(?(?:{_LENGTH})?"


def facts_in(lines: list[str]) -> Facts:
    """
    >>> facts = facts_in(["WELL NAME: F-12", "Depth Units : ft", "KB: 25.5 (m)"])
    >>> facts.well, facts.depth_unit, facts.kb
    ('F-12', 'ft', Length(value=25.5, unit='m'))
    """

    def find(pattern: str) -> re.Match[str] | None:
        return next(filter(None, (re.match(pattern, line[:300], re.I) for line in lines)), None)

    def text(*patterns: str) -> str:
        return next((found[1].strip() for pattern in patterns if (found := find(pattern))), "")

    def length(label: str) -> Length | None:
        found = find(rf"(?:{label})\b{_VALUE}")
        value = to_float(found[1]) if found else None
        if found is None or value is None:
            return None
        in_label = re.search(rf"[(\[]{_LENGTH}", found[0], re.I)
        return Length(value, found[2] or (in_label[1] if in_label else ""))

    null = length(r"null|undefined|missing value")
    return Facts(
        well=text(
            r"well(?:bore)?(?: ?name)?\s*[:=\t]\s*([^\t]+)",
            r"well (?!head|datum|trace|type|tops|path|log|data|name)(\S+(?: \S{1,8}){0,3})$",
        ),
        uwi=text(r"(?:uwi|api(?: number)?)\s*[:=\t]\s*([^\t]+)"),
        x=length(r"(?:well head |surface )?(?:x-coordinate|easting|x(?=\s*[:=\t]))"),
        y=length(r"(?:well head |surface )?(?:y-coordinate|northing|y(?=\s*[:=\t]))"),
        kb=length(r"well datum|e?kb|rkb|kelly bushing"),
        depth_unit=text(rf".*\bdepths?\b\D*?(?:\bunits?\W*|\bin |:\s*){_LENGTH}"),
        time_unit=text(r".*\btimes?\b\D*?(?:\bunits?\W*|\bin |:\s*)(ms|s)\b"),
        null=null.value if null else None,
    )


def column_headings(lines: list[str]) -> dict[int, str]:
    """Headings given one a line, as in ``Column 2: one-way time (ms)``, by position from 0."""
    found = (re.match(r"col(?:umn)?\.? ?(\d{1,4})\W+(.+)", line, re.I) for line in lines)
    return {int(line[1]) - 1: line[2] for line in found if line}
