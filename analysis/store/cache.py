"""The result cache. It lies outside every project and can be deleted at any time."""

import os
import pickle
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import diskcache
import platformdirs

from analysis.store import files

DEFAULT_LIMIT_GB = 20.0
# The share of the limit for pickled results; volumes take the rest.
RESULTS_SHARE = 0.1
_DAMAGE = (sqlite3.Error, OSError, pickle.UnpicklingError, EOFError, ValueError, diskcache.Timeout)


def cache_folder() -> Path:
    """Private to its owner, because what is read from it is unpickled."""
    folder = Path(os.environ.get("LITHOSCOPE_CACHE") or platformdirs.user_cache_dir("lithoscope"))
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if folder.stat().st_mode & 0o077:
        folder.chmod(0o700)
    return folder.absolute()


class Cache:
    """A cache that is missing or damaged behaves as an empty one."""

    def __init__(self) -> None:
        self.folder = cache_folder()
        self.volumes = self.folder / "volumes"
        self.limit_bytes = 1e9 * float(os.environ.get("LITHOSCOPE_CACHE_GB", DEFAULT_LIMIT_GB))

    @contextmanager
    def _open(self) -> Iterator[diskcache.Cache]:
        path = self.folder / "results"
        try:
            with diskcache.Cache(path, size_limit=int(self.limit_bytes * RESULTS_SHARE)) as cache:
                yield cache
        except sqlite3.DatabaseError as error:
            if not isinstance(error, sqlite3.OperationalError):  # Corrupt, not merely busy.
                files.remove(path)
            raise

    def get(self, key: str) -> Any:
        with suppress(*_DAMAGE), self._open() as cache:
            return cache.get(key)
        return None

    def set(self, key: str, value: Any) -> None:
        with suppress(*_DAMAGE), self._open() as cache:
            cache.set(key, value)

    def trim_volumes(self, keep: list[Path]) -> None:
        """Delete the volumes used longest ago until the rest fit the limit."""
        total = 0
        with suppress(FileNotFoundError):
            for path in sorted(self.volumes.glob("*.volume"), key=lambda p: -p.stat().st_mtime):
                total += sum(file.stat().st_size for file in path.rglob("*"))
                if total > self.limit_bytes * (1 - RESULTS_SHARE) and path not in keep:
                    with files.staging(self.volumes) as doomed:
                        path.rename(doomed)
