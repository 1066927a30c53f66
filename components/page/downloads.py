"""Handing a file to the browser. It waits in a folder that only its user can fetch from."""

import secrets
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd

from analysis.io.tables.writing import inert
from analysis.store import files
from components.page.actions import Event, action
from components.page.view import View
from components.server import scratch
from components.server.access import user_key

KEPT_SECONDS = 3600
KEPT_EACH = 6
MOST_WARNINGS = 3


def folder() -> Path:
    return scratch.folder("downloads", user_key() or "nobody")


def reserve(suffix: str = "") -> Path:
    """A path to write a download to, now or from a task."""
    own = folder()
    with suppress(OSError):  # Another request may be tidying too.
        for old in own.parent.glob("*/*"):
            if old.stat().st_mtime < time.time() - KEPT_SECONDS:
                files.remove(old)
        for old in sorted(own.iterdir(), key=lambda path: -path.stat().st_mtime)[KEPT_EACH - 1 :]:
            files.remove(old)
    return own / f"{secrets.token_hex(16)}{suffix}"


def offer(view: View, path: Path | str, name: str) -> None:
    """Make the browser fetch a reserved file, saving it as ``name``."""
    view.effects.downloads.append({"file": Path(path).name, "name": name})


@action
def hand_over(view: View, event: Event) -> None:
    """Follows a task that returns the ``file`` it wrote, and perhaps ``warnings``."""
    offer(view, event["file"], event["name"])
    for warning in event.get("warnings", [])[:MOST_WARNINGS]:
        view.notify(warning, "warning")


def offer_table(view: View, table: pd.DataFrame, name: str) -> None:
    path = reserve()
    inert(table).to_csv(path, index=False, float_format="%.8g", encoding="utf-8-sig")
    offer(view, path, f"{name}.csv")
