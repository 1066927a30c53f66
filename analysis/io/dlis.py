"""DLIS files, through dlisio: a sheet for each frame."""

from pathlib import Path
from typing import Any

import numpy as np

from analysis.io import limits
from analysis.io.las.header import Item, facts_from
from analysis.io.sheet import Facts, Field, Sheet, unique_names
from analysis.model.errors import UserError

DLIS_NULL = -999.25


def is_dlis(path: Path) -> bool:
    with path.open("rb") as file:
        return b"V1.00RECORD" in file.read(200) or path.suffix.lower() == ".dlis"


def read(path: Path) -> list[Sheet]:
    from dlisio import common, dlis

    limits.require_within(path.stat().st_size, limits.TEXT_BYTES, "bytes")
    common.set_encodings(["cp1252"])
    try:
        with dlis.load(str(path)) as files:
            frames = [(frame, _facts(file)) for file in files for frame in file.frames]
            titles = unique_names([str(frame.name) for frame, _ in frames])
            sheets = [_sheet(*frame, title) for frame, title in zip(frames, titles, strict=True)]
    except (RuntimeError, ValueError, EOFError, OSError, IndexError, KeyError, TypeError) as error:
        cause = " ".join(str(error).split())[:160]
        raise UserError(
            f"This DLIS file is damaged ({cause}). Get a new copy, or export LAS."
        ) from error
    sheets = [sheet for sheet in sheets if sheet.fields]
    if not sheets:
        raise UserError("This DLIS file has no frames of log data. Export the logs as LAS.")
    return sheets


def _facts(file: Any) -> Facts:
    items = [Item("NULL", "", str(DLIS_NULL))]
    for origin in file.origins[:1]:
        items.append(Item("WELL", "", str(origin.well_name or "").strip()))
        items.append(Item("UWI", "", str(origin.well_id or "").strip()))
    for parameter in file.parameters:
        values = parameter.attic["VALUES"] if "VALUES" in set(parameter.attic.keys()) else None
        if values is not None and values.value is not None and len(values.value) == 1:
            items.append(Item(str(parameter.name), str(values.units), str(values.value[0]).strip()))
    return facts_from([item for item in items if item.mnemonic not in ("STRT", "STOP", "STEP")])


def _sheet(frame: Any, facts: Facts, title: str) -> Sheet:
    data = frame.curves(strict=False)
    fields, arrays = [], []
    names = unique_names([str(channel.name) for channel in frame.channels])
    # The first column of the data is the frame number.
    for name, key, channel in zip(names, data.dtype.names[1:], frame.channels, strict=True):
        if data[key].ndim > 1 or data[key].dtype.kind not in "fiu":
            arrays.append(name)
            continue
        description = channel.long_name if isinstance(channel.long_name, str) else ""
        fields.append(
            Field(name, str(channel.units or ""), description, data[key].astype(np.float64))
        )
    warnings = [f"Array and text channels were left out: {', '.join(arrays)}."] if arrays else []
    return Sheet(fields if len(data) else [], title, "logs", facts, warnings, indexed=True)
