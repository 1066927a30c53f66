"""A private, size-limited layer over a project that it never changes."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from analysis.model.errors import UserError
from analysis.store import files, tables, volumes
from analysis.store.catalogue import Catalogue
from analysis.store.compaction import remove_orphans
from analysis.store.journal import FILE_NAME, Journal
from analysis.store.project import Project
from analysis.store.records import Change

MOST_SANDBOXES = 200


class Sandbox(Project):
    """Takes no disk until its first write, which copies the catalogue and nothing else.

    Sandboxes of one project are folders side by side. Tables and volumes are named by their
    content, so all of them share the project's files and the results cached from those.
    """

    def __init__(
        self,
        project: Path,
        folder: Path,
        limit_bytes: int,
        author: str,
        base_revision: int | None = None,
    ) -> None:
        super().__init__(project, author=author, base_revision=base_revision)
        self._shared_name, self._shared_blobs = super().name, self.blobs
        self.path, self.blobs, self.limit_bytes = folder, folder / self.blobs.name, limit_bytes
        if self._started:
            self.refresh()

    @property
    def name(self) -> str:
        return self._shared_name

    @property
    def _started(self) -> bool:
        return (self.path / FILE_NAME).exists()

    def refresh(self) -> None:
        self.journal = Journal(self.path if self._started else self._shared_blobs.parent)
        super().refresh()

    def folder_of(self, blob: str) -> Path:
        shared = any(kind.path_of(self._shared_blobs, blob).exists() for kind in (tables, volumes))
        return self._shared_blobs if shared else self.blobs

    def require_writable(self) -> None:
        super().require_writable()
        if not self._started:
            self._start()
        self.journal = Journal(self.path)

    def _start(self) -> None:
        if not self.path.exists() and len(list(self.path.parent.glob("*"))) >= MOST_SANDBOXES:
            raise UserError("The demo has no room for another visitor's changes. Try again later.")
        with files.staging(self.path) as staged:
            Journal(self._shared_blobs.parent).copy_to(staged)
            with suppress(FileExistsError):  # Unlike a rename, a link replaces nothing.
                os.link(staged, self.path / FILE_NAME)

    def require_room(self, needed_bytes: int) -> None:
        wanted = files.size(self.path) + needed_bytes
        if wanted > self.limit_bytes:
            raise UserError(
                f"Your sandbox holds {self.limit_bytes / 1e6:.3g} MB, and this would take it to "
                f"{wanted / 1e6:.3g} MB. Use smaller data, or choose Start again in the account "
                "menu."
            )

    def commit(self, plan: Callable[[Catalogue], list[Change]], note: str) -> None:
        self.require_writable()

        def within_limit(catalogue: Catalogue) -> list[Change]:
            changes = plan(catalogue)
            self.require_room(sum(len(str(change.body)) for change in changes))
            return changes

        try:
            super().commit(within_limit, note)
        except UserError:
            remove_orphans(self)
            raise
