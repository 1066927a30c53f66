"""Making the demo project, whole or not at all."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from analysis.demo import FIELD_VERSION
from analysis.model.errors import UserError
from analysis.store import files
from analysis.store.journal import FILE_NAME
from analysis.store.project import Project

Progress = Callable[[float, str], None]
PROJECT_NAME = "Demo field"
# Unfinished work older than this was left by a build that was killed.
ABANDONED_S = 600
# The share of the time that goes on modelling and writing; the rest is the import.
MODELLING = 0.55


def build(folder: Path, seed: int, progress: Progress, seismic: bool, keep: Path | None) -> None:
    if seed < 0:
        raise UserError(f"The seed is {seed}. Give a whole number from 0 up.")
    recipe = {"seed": seed, "version": FIELD_VERSION, "seismic": seismic}
    built = (folder / FILE_NAME).is_file() and Project(folder).setting("demo") == recipe
    if built and keep is None:
        _sweep(folder)
        return
    for destination in (None if built else folder, keep):
        if destination:
            _require_empty(destination)

    # A demo that is already there opens without loading the models or the importer.
    from analysis.demo.deliveries import write_files
    from analysis.demo.tour import add_tour
    from analysis.exchange.importing import import_files

    new_folders = [path for path in (keep, folder) if path and not path.exists()]
    try:
        with files.staging(folder) as staged, files.staging(keep or folder) as written:
            deliveries = write_files(
                written, seed, seismic, lambda done, step: progress(MODELLING * done, step)
            )
            if not built:
                project = Project(staged, create=True, author="demo")
                for index, delivery in enumerate(deliveries):
                    done = MODELLING + (1 - MODELLING) * index / len(deliveries)
                    progress(done, f"Importing {delivery.what}")
                    import_files(project, [delivery.path], well=delivery.well, name=delivery.name)
                about = {"name": PROJECT_NAME, "synthetic": True, "opens_on": add_tour(project)}
                project.save_setting("project", about, "Named the project")
                project.save_setting("demo", recipe, "Made the demo field")
                _publish(project, folder)
            if keep:
                for path in list(written.iterdir()):
                    path.rename(keep / path.name)
    except BaseException:
        for path in new_folders:
            with suppress(OSError):
                path.rmdir()
        raise
    progress(1.0, "The demo field is ready")


def _require_empty(folder: Path) -> None:
    if not folder.exists():
        return
    if not folder.is_dir():
        raise UserError(f"{folder} is a file. Give a new or empty folder for the demo field.")
    contents = list(folder.iterdir())
    unfinished = [path for path in contents if path.name.startswith(files.STAGING_PREFIX)]
    # A build that is publishing, or was killed while it did, has moved some data already.
    if set(contents) - {*unfinished, folder / "data" if unfinished else None}:
        holds = "another project" if (folder / FILE_NAME).is_file() else "other files"
        raise UserError(
            f"{folder} holds {holds}, and was left as it is. "
            "Give a new or empty folder for the demo field."
        )
    _sweep(folder)


def _sweep(folder: Path) -> None:
    for path in folder.glob(f"{files.STAGING_PREFIX}*"):
        if time.time() - path.stat().st_mtime > ABANDONED_S:
            files.remove(path)


def _publish(project: Project, folder: Path) -> None:
    """The catalogue goes last: without it the folder is not a project."""
    blobs = folder / project.blobs.name
    blobs.mkdir(exist_ok=True)
    for path in list(project.blobs.iterdir()):
        files.publish(path, blobs / path.name, durable=False)
    files.publish(project.journal.path, folder / FILE_NAME)
