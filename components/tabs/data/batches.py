"""Uploaded files waiting in a private folder, and what became of each.

A browser knows a batch and a file only by their ids, so it can never name a path on the server.
"""

import hashlib
import re
import shutil
import time
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from analysis.model.errors import Question, UserError
from analysis.store.project import Project
from analysis.store.sandbox import Sandbox
from components.server import scratch
from components.server.access import user_key

KEPT_SECONDS = 6 * 3600
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)


class Report(BaseModel):
    """One file's state. ``datasets`` are the ids of what it last stored."""

    name: str
    summary: str = ""
    warnings: list[str] = []
    error: str | None = None
    question: Question | None = None
    datasets: list[str] = []
    passed_over: bool = False

    @property
    def waiting(self) -> bool:
        return not self.summary or self.error is not None


@dataclass(frozen=True)
class Batch:
    folder: Path

    def path_of(self, name: str) -> Path:
        """Where a file goes. Its own name and its folder's are kept: they may name its well."""
        *folders, file = re.split(r"[/\\]", name)
        place = _digest("/".join(folders))
        return (
            self.folder
            / "files"
            / place
            / _harmless(folders[-1] if folders else "")
            / _harmless(file)
        )

    def reports(self) -> dict[str, Report]:
        """By file id, in order of name."""
        found = {
            p.stem: Report.model_validate_json(p.read_bytes()) for p in self.folder.glob("*.json")
        }
        return dict(sorted(found.items(), key=lambda item: item[1].name.lower()))

    def record(self, report: Report) -> None:
        staged = self.folder / f"{_digest(report.name)}.new"
        staged.write_text(report.model_dump_json(), "utf-8")
        staged.replace(staged.with_suffix(".json"))


def open_batch(project: Project, batch_id: str) -> Batch:
    """The same id means another batch to another user or project."""
    # A visitor's uploads count towards their sandbox's limit, and expire with it.
    root = project.path / "uploads" if isinstance(project, Sandbox) else scratch.folder("uploads")
    return Batch(root / _digest(f"{project.path}\n{user_key()}\n{batch_id}", 32))


def start(batch: Batch) -> None:
    """Make a batch's folder, and clear away batches that have been left."""
    batch.folder.parent.mkdir(exist_ok=True)
    if not batch.folder.exists():
        for old in batch.folder.parent.iterdir():
            if old.stat().st_mtime < time.time() - KEPT_SECONDS:
                shutil.rmtree(old, ignore_errors=True)
    batch.folder.mkdir(exist_ok=True)


def kept_file(batch: Batch, report: Report) -> Path:
    path = batch.path_of(report.name)
    if not path.is_file():
        raise UserError(f"The server no longer holds {report.name}. Drop it here again.")
    return path


def _digest(text: str, length: int = 10) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:length]


def _harmless(name: str) -> str:
    """
    >>> _harmless(".."), _harmless("15:9*A.las"), _harmless("nul.csv")
    ('files', '15_9_A.las', '_nul.csv')
    """
    plain = re.sub(r'[\x00-\x1f<>:"|?*]', "_", name).strip(". ")
    plain = plain.encode(errors="replace")[-200:].decode(errors="ignore")
    return f"_{plain}" if _RESERVED.fullmatch(plain) else plain or "files"
