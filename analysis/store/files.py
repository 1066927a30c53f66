"""Writing files so that a crash leaves either the old state or the new one."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from analysis.model.errors import UserError

STAGING_PREFIX = "partial-"


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An unused path in a folder, to write and then publish. Whatever is left there is removed."""
    path = folder / f"{STAGING_PREFIX}{uuid.uuid4().hex}"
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


def publish(staged: Path, target: Path, durable: bool = True) -> None:
    """Move a finished file or folder to a name made from its content."""
    if target.exists():
        os.utime(target)
        return
    if durable:
        for path in (*staged.rglob("*"), staged):
            _sync(path)
    try:
        staged.rename(target)
    except OSError:
        if not target.exists():  # Otherwise another writer has just published the same content.
            raise
    if durable:
        _sync(target.parent)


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
    elif path.exists():
        path.unlink(missing_ok=True)


def link_or_copy(source: str | Path, target: str | Path) -> None:
    """Stored files never change, so two folders can share one."""
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


def require_space(folder: Path, needed_bytes: int) -> None:
    free = shutil.disk_usage(folder).free
    if free < needed_bytes * 1.05:
        raise UserError(
            f"This needs {needed_bytes / 1e9:.2f} GB of disk and {free / 1e9:.2f} GB is free. "
            "Free some space, then try again."
        )
