"""Which project a request may use, and as whom."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from flask import g, has_request_context

from analysis.store.project import Project
from analysis.store.sandbox import Sandbox

# Viewers and editors have accounts, a local user needs none, and a visitor is at a demo.
Standing = Literal["viewer", "editor", "local", "visitor"]


@dataclass(frozen=True)
class User:
    """``key`` is unique and never shown; ``name`` goes beside what the user saves."""

    key: str
    name: str
    standing: Standing
    project: Path
    sandbox: Path | None = None
    limit_bytes: int = 0

    def open(self, base_revision: int | None = None) -> Project:
        if self.sandbox:
            return Sandbox(self.project, self.sandbox, self.limit_bytes, self.name, base_revision)
        return Project(
            self.project,
            author=self.name,
            read_only=self.standing == "viewer",
            base_revision=base_revision,
        )


def current_user() -> User | None:
    """None before sign-in, and where a page is drawn without a server."""
    user: User | None = g.get("user") if has_request_context() else None
    return user


def user_key() -> str:
    """What downloads and jobs are bound to."""
    user = current_user()
    return user.key if user else ""


def require_user() -> User:
    if user := current_user():
        return user
    raise RuntimeError("A public route asked for the project.")


def open_project(base_revision: int | None = None) -> Project:
    """Every route and callback gets its project here and nowhere else."""
    return require_user().open(base_revision)
