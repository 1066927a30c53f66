"""The result cache. It lies outside every project and can be deleted at any time."""

import hashlib
import os
import pickle
import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import diskcache
import platformdirs

from analysis.model.errors import UserError
from analysis.store import files

DEFAULT_LIMIT_GB = 20.0
# The share of the limit for pickled results; volumes take the rest.
RESULTS_SHARE = 0.1
# Listing a volume of more files than this would slow a page, so it is not done at every look.
MANY_FILES = 500
RECHECK_SECONDS = 10.0
# All that diskcache may raise on reading a table of nonsense.
_DAMAGE = (sqlite3.Error, OSError, pickle.PickleError, EOFError, ValueError, TypeError, LookupError)
_BUSY = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)

_trusted_until: dict[Path, float] = {}


def cache_folder() -> Path:
    """Private to its owner, because what is read from it is unpickled."""
    folder = Path(os.environ.get("LITHOSCOPE_CACHE") or platformdirs.user_cache_dir("lithoscope"))
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if folder.stat().st_mode & 0o077:
            folder.chmod(0o700)
    except OSError as error:
        raise UserError(
            f"The cache folder cannot be used: {error.strerror}. "
            "Set LITHOSCOPE_CACHE to a folder of your own."
        ) from error
    return folder.absolute()


class Cache:
    """A cache that is missing or damaged behaves as an empty one."""

    def __init__(self) -> None:
        self.folder = cache_folder()
        self.volumes = self.folder / "volumes"
        self.limit_bytes = 1e9 * _limit_gb()

    @contextmanager
    def _open(self) -> Iterator[diskcache.Cache]:
        path = self.folder / "results"
        if path.is_file():
            files.remove(path)
        try:
            with diskcache.Cache(path, size_limit=int(self.limit_bytes * RESULTS_SHARE)) as cache:
                yield cache
        except _DAMAGE as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF not in _BUSY:
                files.remove(path)
            raise

    def get(self, key: str) -> Any:
        stored = None
        with suppress(*_DAMAGE, diskcache.Timeout), self._open() as cache:
            stored = cache.get(key)
        if isinstance(stored, bytes) and stored[:4] == _checksum(key, stored[4:]):
            return pickle.loads(stored[4:])
        return None

    def set(self, key: str, value: Any) -> None:
        pickled = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        for _ in range(2):  # Finding the cache damaged clears it.
            with suppress(*_DAMAGE, diskcache.Timeout), self._open() as cache:
                cache.set(key, _checksum(key, pickled) + pickled)
                return

    def trim_volumes(self, keep: list[Path]) -> None:
        """Delete the volumes used longest ago until the rest fit the limit."""
        total = 0
        with suppress(FileNotFoundError):
            for path in sorted(self.volumes.glob("*.volume"), key=lambda p: -p.stat().st_mtime):
                total += files.size(path)
                if total > self.limit_bytes * (1 - RESULTS_SHARE) and path not in keep:
                    files.remove(path.with_suffix(".seal"))
                    with files.staging(self.volumes) as doomed, suppress(FileNotFoundError):
                        path.rename(doomed)


def _limit_gb() -> float:
    text = os.environ.get("LITHOSCOPE_CACHE_GB") or DEFAULT_LIMIT_GB
    try:
        return float(text)
    except ValueError:
        raise UserError(f"LITHOSCOPE_CACHE_GB is {text}. Set it to a number.") from None


def _checksum(key: str, content: bytes) -> bytes:
    return zlib.crc32(content, zlib.crc32(key.encode())).to_bytes(4)


def _listing(folder: str | Path) -> list[tuple[str, int, int]]:
    found = []
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir():
                found += _listing(entry.path)
            else:
                found.append((entry.name, entry.stat().st_size, entry.stat().st_mtime_ns))
    return sorted(found)


def _digest(listing: list[tuple[str, int, int]]) -> bytes:
    return hashlib.sha256(repr(listing).encode()).digest()


def seal(volume: Path) -> None:
    """Note the size and time of each file of a cached volume that has just been written."""
    with files.staging(volume.parent) as staged:
        staged.write_bytes(_digest(_listing(volume)))
        staged.replace(volume.with_suffix(".seal"))


def is_intact(volume: Path) -> bool:
    """Whether no file of a cached volume has gone or been written to since it was sealed."""
    try:
        sealed = volume.with_suffix(".seal").read_bytes()
        if time.monotonic() < _trusted_until.get(volume, 0):
            return volume.is_dir()
        listing = _listing(volume)
    except OSError:
        return False
    if sealed != _digest(listing):
        return False
    if len(listing) > MANY_FILES:
        _trusted_until[volume] = time.monotonic() + RECHECK_SECONDS
    return True
