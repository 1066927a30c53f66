"""GeoFrame IESX card images, 2D and 3D, as Petrel and OpendTect write them."""

import re
from array import array
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.io.horizons.picks import Picks, open_text
from analysis.model.errors import UserError

_PROFILE = re.compile(r"PROFILE\s+(.*?)\s*TYPE\s+\d")
_UNITS = re.compile(r"\.ifdf\s*(m|ft)\s*(ms|m|ft|s)\b", re.I)
_FLOAT = r"(-?\d*\.\d+(?:E[+-]\d\d)?)"
# Wide numbers touch, so the two decimals of each are what separates them.
_FIXED = r"\s*(-?\d*\.\d\d)"
_POINT = re.compile(rf"\s*{_FLOAT}\s*{_FLOAT}\s+\d+\s+\d+\s*{_FLOAT}\s{_FIXED}{_FIXED}(.*)", re.I)
_LINE = re.compile(r"\s([IX])\s*(-?\d+)")
# OpendTect follows each card with the same pick in more digits.
_REPEAT = re.compile(r"\t[-+\d.eE\t]*\s*$")


def is_iesx(lines: list[str]) -> bool:
    return any(_PROFILE.match(line) for line in lines[:5])


def read_iesx(path: Path) -> Picks:
    names: dict[str, int] = {}
    numbers = array("d")
    units: set[tuple[str, str]] = set()
    surface, in_3d = 0, False
    with open_text(path) as file:
        for number, text in enumerate(file, 1):
            line = text.removeprefix("EOD")
            if profile := _PROFILE.match(line):
                surface = names.setdefault(profile[1], len(names))
                in_3d = "3d_" in line.lower()
                units |= {(xy.lower(), z.lower()) for xy, z in _UNITS.findall(line)}
            elif point := _POINT.match(line):
                numbers.extend([surface, *map(float, point.group(1, 2, 3)), *_lines(point, in_3d)])
            elif line.strip() and not line.startswith("SNAPPING") and not _REPEAT.match(line):
                raise UserError(
                    f"Line {number:,} of {path.name} is not an IESX pick: {line.strip()[:40]!r}. "
                    "Mend it, or export the horizon again."
                )
    if len(units) > 1 or not names:
        raise UserError(f"{path.name} mixes units or names no horizon. Export each one apart.")
    columns = ["name", "x", "y", "z", "inline", "crossline"]
    table = pd.DataFrame(np.frombuffer(numbers).reshape(-1, len(columns)), columns=columns)
    table["name"] = pd.Categorical.from_codes(table["name"].astype(int), list(names))
    xy_unit, z_unit = units.pop() if units else ("", "")
    return Picks(table, "IESX", z_unit, xy_unit)


def _lines(point: re.Match[str], in_3d: bool) -> tuple[float, float]:
    """Picks on 2D lines are placed by their coordinates alone: CDP numbers repeat across lines."""
    line = _LINE.search(point[6]) if in_3d else None
    if line is None:
        return np.nan, np.nan
    pair = (float(line[2]), float(point[5]))
    return pair if line[1] == "I" else (pair[1], pair[0])
