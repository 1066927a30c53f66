"""Writing LAS 2.0."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from analysis.io.las.reading import CLASS_NOTE
from analysis.model.arrays import FloatArray
from analysis.model.dataset import Column
from analysis.model.units import Unit
from analysis.model.well import WellHeader

NULL = -999.25
_NUMBER = "%.10g"
_PLAIN_UNITS = str.maketrans({"°": "deg", "·": "*", " ": "", ":": ""})


def write(
    path: Path,
    well: WellHeader,
    depth_m: FloatArray,
    curves: Sequence[tuple[Column, FloatArray]],
    depth_unit: Unit,
    notes: Sequence[str] = (),
) -> None:
    """``notes`` go in the ~Other section. Names of classes go in ~Parameter."""
    depth, length = depth_unit.from_internal(depth_m), depth_unit.symbol.upper()
    mnemonics = _mnemonics([column.name for column, _ in curves])
    named = list(zip(mnemonics, (column for column, _ in curves), strict=True))
    heights = {"EKB": (well.kb_m, "Depth reference"), "EGL": (well.ground_m, "Ground level")}
    places = {"XCOORD": (well.x_m, "Easting"), "YCOORD": (well.y_m, "Northing")}
    lines = [
        "~Version",
        _item("VERS", "", "2.0", "CWLS log ASCII standard"),
        _item("WRAP", "", "NO", "One line per depth step"),
        "~Well",
        _item("STRT", length, _NUMBER % depth[0], "Start depth"),
        _item("STOP", length, _NUMBER % depth[-1], "Stop depth"),
        _item("STEP", length, _NUMBER % _step(depth), "Step"),
        _item("NULL", "", str(NULL), "Null value"),
        _item("WELL", "", well.name, "Well"),
        _item("UWI", "", well.uwi, "Unique well ID"),
        *(_item(name, "", "", "") for name in ("COMP", "FLD", "LOC", "CTRY", "SRVC", "DATE")),
        *(_item(k, "M", _NUMBER % v, what) for k, (v, what) in places.items() if v is not None),
        "~Curve",
        _item("DEPT", length, "", "Measured depth"),
        *(_item(name, column.unit, "", _description(column)) for name, column in named),
        "~Parameter",
        *(
            _item(name, length, _NUMBER % (metres / depth_unit.scale), f"{what} elevation")
            for name, (metres, what) in heights.items()
            if metres is not None
        ),
        *(
            _item(f"{name}_{code}", "", label, f"{CLASS_NOTE} {name} code {code}")
            for name, column in named
            for code, label in column.categories.items()
        ),
        "~Other",
        *(" ".join(note.split()).lstrip("~") for note in notes),
        f"~A {' '.join(['DEPT', *mnemonics])}",
    ]
    header = "\n".join(lines)
    block = np.column_stack([depth, *(values for _, values in curves)])
    # Without a byte-order mark, other programs take UTF-8 for a code page.
    with path.open("w", encoding="ascii" if header.isascii() else "utf-8-sig") as file:
        file.write(header + "\n")
        np.savetxt(file, np.where(np.isfinite(block), block, NULL), "%13.10g")


def _item(mnemonic: str, unit: str, value: str, description: str) -> str:
    value, description = (" ".join(re.sub("[:{}]", " ", t).split()) for t in (value, description))
    return f"{mnemonic:<10}.{unit.translate(_PLAIN_UNITS):<10} {value:>20} : {description}".rstrip()


def _description(column: Column) -> str:
    """A converted neutron curve must say so, or it would be converted again when read."""
    if column.family == "NPHI":
        return f"Neutron porosity in limestone units. {column.description}"
    return column.description


def _mnemonics(names: list[str]) -> list[str]:
    """
    >>> _mnemonics(["Gamma ray", "GR:2", "GR_2", "DEPT"])
    ['Gamma_ray', 'GR_2', 'GR_2_2', 'DEPT_2']
    """
    plain = [re.sub(r"[^\w\[\]-]+", "_", name).strip("_") or "CURVE" for name in names]
    taken, mnemonics = {"DEPT"}, []
    for stem in plain:
        options = (stem, *(f"{stem}_{number}" for number in range(2, len(taken) + 2)))
        mnemonics.append(next(name for name in options if name.upper() not in taken))
        taken.add(mnemonics[-1].upper())
    return mnemonics


def _step(depth: FloatArray) -> float:
    """Zero if the depths are not evenly spaced."""
    steps = np.diff(depth)
    return float(steps.mean()) if steps.size and np.ptp(steps) < 1e-3 * steps.mean() else 0.0
