"""Tasks: functions that run as background jobs, each in a process of its own."""

import importlib
import secrets
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from itsdangerous import BadData, URLSafeSerializer

from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.workflows.engine.workflow import Progress
from components.page.actions import Action
from components.page.view import View
from components.server.access import user_key

Arguments = dict[str, Any]
# A browser carries a job's order to the background callback, and must not be able to write one.
# Each is signed for one user.
_SIGNER = URLSafeSerializer(secrets.token_bytes(32))


@dataclass(frozen=True)
class Task:
    """Arguments and what is returned are JSON values. A returned ``message`` is shown."""

    function: Callable[[Project, Arguments, Progress], dict[str, Any] | None]

    def job(
        self,
        label: str,
        arguments: Arguments,
        then: Action | None = None,
        key: str = "",
        base: int | None = None,
    ) -> dict[str, Any]:
        """Jobs that share a ``key`` run one after another. ``then`` gets what the task returns."""
        order = Order(self.function.__module__, self.function.__name__, arguments, key, base)
        token = _SIGNER.dumps(asdict(order), salt=f"job {user_key()}")
        return {"token": token, "label": label, "base": base, "then": then and then.to_json()}

    def start(self, view: View, label: str, then: Action | None = None, **arguments: Any) -> None:
        """Start from an action. What the job saves is checked for conflicts, as an action's is."""
        view.effects.jobs.append(self.job(label, arguments, then, base=view.project.base_revision))


@dataclass(frozen=True)
class Order:
    """A task by name, and what to run it with. ``base`` is the project's ``base_revision``."""

    module: str
    name: str
    arguments: Arguments
    key: str
    base: int | None

    @property
    def task(self) -> Task:
        found: Task = getattr(importlib.import_module(self.module), self.name)
        return found


def task(function: Callable[[Project, Arguments, Progress], dict[str, Any] | None]) -> Task:
    return Task(function)


def read_order(token: str) -> Order:
    try:
        return Order(**_SIGNER.loads(token, salt=f"job {user_key()}"))
    except BadData as error:
        raise UserError(
            "The server has restarted, or you have changed user, since this page was drawn. "
            "Try again."
        ) from error
