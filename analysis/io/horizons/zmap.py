"""ZMAP+ grids: columns from west to east, each from north to south."""

import re
from array import array
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.io.horizons.picks import Picks, open_text
from analysis.model.errors import UserError

_OPENING = re.compile(r"@.*,\s*GRID\s*,", re.I)


def is_zmap(lines: list[str]) -> bool:
    first = next((line for line in lines if line.strip() and line[0] not in "!+"), "")
    return bool(_OPENING.match(first))


def read_zmap(path: Path) -> Picks:
    with open_text(path) as file:
        lines = (line.rstrip() for line in file if line.strip() and line[0] not in "!+")
        next(lines)
        fields: list[str] = []
        for line in lines:
            if line.startswith("@") or len(fields) > 20:
                break
            fields += [part.strip() for part in line.removesuffix(",").split(",")]
        values = array("d")
        try:
            width, null, skip = int(fields[0]), float(fields[1] or fields[2]), int(fields[4] or 1)
            rows, columns = int(fields[5]), int(fields[6])
            west, east, south, north = map(float, fields[7:11])
            for line in lines:
                values.extend(_numbers(line[max(skip - 1, 0) :], width))
        except (ValueError, IndexError) as error:
            raise UserError(
                f"{path.name} is a damaged ZMAP+ grid ({str(error)[:60]}). Export it again."
            ) from error
    if len(values) != rows * columns or rows < 1 or not np.isfinite(west + east + south + north):
        raise UserError(
            f"{path.name} should hold {rows:,} by {columns:,} values and holds {len(values):,}. "
            "It is cut short or damaged. Export it again."
        )
    z = np.frombuffer(values)
    table = pd.DataFrame(
        {
            "x": np.repeat(np.linspace(west, east, columns), rows),
            "y": np.tile(np.linspace(north, south, rows), columns),
            "z": np.where(np.isclose(z, null, rtol=1e-7, atol=0), np.nan, z),
        }
    )
    return Picks(table, "ZMAP+")


def _numbers(line: str, width: int) -> list[float]:
    try:
        return [float(word) for word in line.split()]
    except ValueError:  # Values as wide as their field touch.
        return [float(line[start : start + width]) for start in range(0, len(line), width)]
