"""Copying a project as it stood at one moment, while others go on using it."""

import shutil
from collections.abc import Callable
from pathlib import Path

from analysis.model.errors import UserError
from analysis.store import files, tables, volumes
from analysis.store.accounts import Accounts
from analysis.store.compaction import last_used, stored_files
from analysis.store.journal import FILE_NAME
from analysis.store.project import Project


def back_up(
    project: Project,
    target: Path,
    progress: Callable[[float, str], None] = lambda fraction, step: None,
) -> Project:
    """The copy is itself a project, with the history and accounts. It appears only once whole.

    The catalogue is copied first. Stored files never change, so those that it names can follow
    at leisure, and each copy is checked against the hash that is its name.
    """
    target = target.resolve()
    if target.exists():
        raise UserError(f"{target} already exists and was left as it is. Name a new folder.")
    if target.is_relative_to(project.path.resolve()):
        raise UserError(f"{target} is inside the project. Name a folder elsewhere.")
    with files.staging(target.parent) as staged:
        files.sweep(target.parent)
        staged.mkdir()
        project.journal.copy_to(staged / FILE_NAME)
        Accounts(project.path).copy_to(staged)
        copy = Project(staged)
        named = last_used(copy.journal.since(0))
        wanted = [path for path in stored_files(project.blobs) if path.stem in named]
        files.require_space(staged, sum(map(files.size, wanted)))
        copy.blobs.mkdir()
        for number, path in enumerate(wanted):
            progress(number / len(wanted), "Copying and checking")
            _copy_if_sound(path, copy.blobs / path.name)
        _require_whole(copy)
        files.publish(staged, target)
    return Project(target, read_only=True)


def _copy_if_sound(source: Path, target: Path) -> None:
    try:
        if source.is_dir():
            target.mkdir()
            volumes.copy_files(source, target)
            found = volumes.content_hash(target)
        else:
            shutil.copyfile(source, target)
            found = tables.content_hash(target.read_bytes())
    except FileNotFoundError:  # Compacted meanwhile.
        found = ""
    if found != source.stem:
        files.remove(target)


def _require_whole(copy: Project) -> None:
    wells = copy.catalogue.wells
    lost = [
        f"{d.name} ({wells[d.well_id].name if d.well_id in wells else d.kind})"
        for d in copy.datasets()
        if not copy.holds(d.blob)
    ]
    if lost:
        raise UserError(
            f"No backup was made: the project's files for {', '.join(lost)} are missing or "
            "damaged. Import or remove those data sets, then try again."
        )
