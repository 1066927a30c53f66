"""What every format gives before units are settled, and the text they are all read from."""

import codecs
from dataclasses import dataclass, field
from pathlib import Path
from typing import TextIO

import pandas as pd

from analysis.io.text import marked_encoding
from analysis.model.errors import UserError

MOST_BYTES = 2_000_000_000
HEAD_CHARACTERS = 60_000
POSITION = ("inline", "crossline", "x", "y")


@dataclass
class Picks:
    """``table`` has ``z``, some of ``POSITION``, and ``name`` if the file holds several surfaces.

    Units are as the file states them, or empty. ``quantity`` is set where the file's values are
    plainly not times or depths.
    """

    table: pd.DataFrame
    format: str
    z_unit: str = ""
    xy_unit: str = ""
    domain: str = ""
    quantity: str = ""
    warnings: list[str] = field(default_factory=list)


def open_text(path: Path) -> TextIO:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise UserError(
                f"{path.name} is larger than the {MOST_BYTES / 1e9:g} GB allowed for a horizon. "
                "Export it in parts or on a coarser grid."
            )
        with path.open("rb") as file:
            start = file.read(HEAD_CHARACTERS)
        return path.open(encoding=_encoding(start), errors="replace")
    except OSError as error:
        raise UserError(f"{path.name} cannot be opened: {error.strerror}.") from error


def _encoding(start: bytes) -> str:
    if marked := marked_encoding(start):
        return marked
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def head_lines(path: Path) -> list[str]:
    """The whole lines at the start of a file."""
    with open_text(path) as file:
        text = file.read(HEAD_CHARACTERS)
    lines = text.split("\n")
    return lines[:-1] if len(text) == HEAD_CHARACTERS and len(lines) > 1 else lines
