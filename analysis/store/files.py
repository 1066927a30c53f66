"""Writing files so that a crash leaves either the old state or the new one."""

import hashlib
import os
import re
import shutil
import socket
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from analysis.model.errors import UserError

STAGING_PREFIX = "partial-"
# Whether a writer on another machine is alive cannot be asked, so its work is given this long.
ABANDONED_SECONDS = 24 * 3600
_STAGED = re.compile(rf"{STAGING_PREFIX}([0-9a-f]{{8}})-(\d+)-[0-9a-f]{{16}}")


@cache
def _machine() -> str:
    """Tells apart the places where a process id means different things."""
    namespace = ""
    with suppress(OSError):
        namespace = str(Path("/proc/self/ns/pid").readlink())
    return hashlib.sha256(f"{socket.gethostname()} {namespace}".encode()).hexdigest()[:8]


def staging_path(folder: Path) -> Path:
    """An unused path that names this process, so that ``sweep`` can tell when it is dead."""
    return folder / f"{STAGING_PREFIX}{_machine()}-{os.getpid()}-{uuid.uuid4().hex[:16]}"


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An unused path in a folder, to write and then publish. Whatever is left there is removed."""
    path = staging_path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield path
    except OSError as error:
        raise UserError(
            f"The data could not be written: {error.strerror or error}. Nothing was changed. "
            "Free some disk space or check permissions, then try again."
        ) from error
    finally:
        remove(path)


def _staged(folder: Path) -> dict[Path, bool]:
    """What is staged in a folder, and whether its writer may still be at work."""
    import psutil

    found = {}
    for path in folder.glob(f"{STAGING_PREFIX}*"):
        if not (name := _STAGED.fullmatch(path.name)):
            continue
        try:
            if name[1] == _machine():
                found[path] = psutil.Process(int(name[2])).status() != psutil.STATUS_ZOMBIE
            else:
                newest = max(part.stat().st_mtime for part in (path, *path.glob("*")))
                found[path] = time.time() - newest < ABANDONED_SECONDS
        except (psutil.Error, OSError) as error:
            found[path] = not isinstance(error, psutil.NoSuchProcess)
    return found


def being_written(folder: Path) -> bool:
    return any(_staged(folder).values())


def sweep(folder: Path, dry_run: bool = False) -> int:
    """Delete what killed writers left in a folder. Returns its size in bytes."""
    total = 0
    for path, alive in _staged(folder).items():
        if not alive:
            total += size(path)
            if not dry_run:
                discard(path)
    return total


def size(path: Path) -> int:
    """The bytes in a file or under a folder, which others may be changing."""
    total = 0
    below = (Path(folder, name) for folder, _, names in os.walk(path) for name in names)
    for file in below if path.is_dir() else [path]:
        with suppress(OSError):
            total += file.stat().st_size
    return total


def publish(staged: Path, target: Path, durable: bool = True, mend: bool = False) -> None:
    """Move a finished file or folder to its name, unless that is taken.

    With ``mend`` the name is made from the content, so whatever differs there is damage.
    """
    taken = target.exists()
    if taken and mend:
        _mend(staged, target, durable)
    if durable:
        # A writer that was killed may have left the target there, but not yet on the disk.
        written = target if taken else staged
        for path in (*written.rglob("*"), written):
            _sync(path)
    if taken:
        os.utime(target)
    else:
        try:
            staged.rename(target)
        except OSError:
            if not target.exists():  # Otherwise another writer has just published the same.
                raise
    if durable:
        _sync(target.parent)


def _mend(staged: Path, target: Path, durable: bool) -> None:
    if target.is_dir() != staged.is_dir():
        remove(target)
    for good in [path for path in (staged, *staged.rglob("*")) if path.is_file()]:
        kept = target / good.relative_to(staged)
        if not kept.is_file() or kept.read_bytes() != good.read_bytes():
            kept.parent.mkdir(parents=True, exist_ok=True)
            if durable:
                _sync(good)
            good.replace(kept)


def _sync(path: Path) -> None:
    if os.name == "nt" and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        with suppress(OSError):
            path.unlink()


def discard(staged: Path) -> None:
    """Remove what is staged, even while a cluster's workers are still adding files to it."""
    with suppress(OSError):
        staged = staged.rename(staging_path(staged.parent))
    remove(staged)


def link_or_copy(source: str | Path, target: str | Path) -> None:
    """Stored files never change, so two folders can share one."""
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


def require_space(folder: Path, needed_bytes: int, where: str = "disk") -> None:
    free = shutil.disk_usage(folder).free
    if free < needed_bytes * 1.05:
        raise UserError(
            f"This needs {needed_bytes / 1e9:.2f} GB of {where} and {free / 1e9:.2f} GB is free. "
            "Free some space, then try again."
        )
