"""Handing a file to the browser. It waits in a private folder under a name nobody can guess."""

import atexit
import secrets
import shutil
import tempfile
import time
from functools import cache
from pathlib import Path

import pandas as pd

from analysis.io.tables.writing import inert
from components.page.view import View

KEPT_SECONDS = 3600


@cache
def folder() -> Path:
    path = Path(tempfile.mkdtemp(prefix="lithoscope-downloads-"))
    atexit.register(shutil.rmtree, path, ignore_errors=True)
    return path


def reserve(suffix: str = "") -> Path:
    """A path to write a download to, now or from a task."""
    folder().mkdir(mode=0o700, exist_ok=True)
    for old in folder().iterdir():
        if old.stat().st_mtime < time.time() - KEPT_SECONDS:
            old.unlink(missing_ok=True)
    return folder() / f"{secrets.token_hex(16)}{suffix}"


def offer(view: View, path: Path | str, name: str) -> None:
    """Make the browser fetch a reserved file, saving it as ``name``."""
    view.effects.downloads.append({"file": Path(path).name, "name": name})


def offer_table(view: View, table: pd.DataFrame, name: str) -> None:
    path = reserve()
    inert(table).to_csv(path, index=False, float_format="%.8g", encoding="utf-8-sig")
    offer(view, path, f"{name}.csv")
