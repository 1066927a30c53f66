"""Tasks: functions that run as background jobs, each in a process of its own."""

import importlib
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from itsdangerous import BadData, URLSafeSerializer

from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.workflows.engine.workflow import Progress
from components.page.actions import Action
from components.page.view import View

Arguments = dict[str, Any]
# A browser carries a job's order to the background callback, and must not be able to write one.
_SIGNER = URLSafeSerializer(secrets.token_bytes(32))


@dataclass(frozen=True)
class Task:
    """Arguments and what is returned are JSON values. A returned ``message`` is shown."""

    function: Callable[[Project, Arguments, Progress], dict[str, Any] | None]

    def job(
        self, label: str, arguments: Arguments, then: Action | None = None, key: str = ""
    ) -> dict[str, Any]:
        """Jobs that share a ``key`` run one after another. ``then`` gets what the task returns."""
        order = {
            "module": self.function.__module__,
            "name": self.function.__name__,
            "arguments": arguments,
            "key": key,
        }
        return {"token": _SIGNER.dumps(order), "label": label, "then": then and then.to_json()}

    def start(self, view: View, label: str, then: Action | None = None, **arguments: Any) -> None:
        """Start from an action."""
        view.effects.jobs.append(self.job(label, arguments, then))


def task(function: Callable[[Project, Arguments, Progress], dict[str, Any] | None]) -> Task:
    return Task(function)


def read_order(token: str) -> dict[str, Any]:
    try:
        order: dict[str, Any] = _SIGNER.loads(token)
    except BadData as error:
        raise UserError("The server has restarted since this page was drawn. Try again.") from error
    return order


def find_task(order: dict[str, Any]) -> Task:
    found: Task = getattr(importlib.import_module(order["module"]), order["name"])
    return found
