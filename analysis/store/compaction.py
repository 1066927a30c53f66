"""Freeing the disk held by removed data and by writes that never finished."""

from contextlib import ExitStack
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from analysis.store import files
from analysis.store.project import Project
from analysis.store.records import Record

_STORED = (".parquet", ".volume")


@dataclass
class Compacted:
    """Bytes freed, and bytes of removed data that were kept because it is recent."""

    removed_data: int = 0
    unfinished: int = 0
    kept: int = 0


def last_used(records: list[Record]) -> dict[str, datetime | None]:
    """For every file that the history names, when it went out of use; None if it is in use."""
    current: dict[str, str] = {}
    ended: dict[str, datetime | None] = {}
    for record in records:
        if record.kind == "dataset":
            if previous := current.pop(record.key, None):
                ended[previous] = datetime.fromisoformat(record.time)
            if record.body:
                current[record.key] = record.body["blob"]
    return ended | dict.fromkeys(current.values())


def stored_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*") if path.suffix in _STORED)


def compact(project: Project, keep: timedelta, dry_run: bool = False) -> Compacted:
    """Delete the files of data removed or replaced more than ``keep`` ago, and stray ones.

    Files are chosen while writers wait, and a commit checks that its files exist, so no record
    can come to name a deleted file. The history itself is kept.
    """
    project.require_writable()
    done = Compacted(unfinished=files.sweep(project.blobs, dry_run))
    with ExitStack() as afterwards, project.journal.exclusive() as records:
        used, now = last_used(records), datetime.now(UTC)
        # A writer's finished files are named by no record until it commits.
        writing = files.being_written(project.blobs)
        for path in stored_files(project.blobs):
            if path.stem not in used:
                if writing:
                    continue
                done.unfinished += files.size(path)
            elif (ended := used[path.stem]) is None:
                continue
            elif now - ended < keep:
                done.kept += files.size(path)
                continue
            else:
                done.removed_data += files.size(path)
            if not dry_run:
                path.rename(afterwards.enter_context(files.staging(project.blobs)))
    return done


def remove_orphans(project: Project) -> None:
    """Delete only the files that no version of any record names."""
    compact(project, keep=timedelta.max)
