"""The server's private temporary folder, for jobs, downloads and sandboxes."""

import atexit
import tempfile
from functools import cache
from pathlib import Path

from analysis.store import files


@cache
def _root() -> Path:
    """Removed at exit, or by the next server if this one is killed."""
    temporary = Path(tempfile.gettempdir())
    files.sweep(temporary)
    path = files.staging_path(temporary)
    path.mkdir(mode=0o700)
    atexit.register(files.remove, path)
    return path


def folder(*names: str) -> Path:
    _root().mkdir(mode=0o700, exist_ok=True)
    path = _root().joinpath(*names)
    path.mkdir(parents=True, exist_ok=True)
    return path
