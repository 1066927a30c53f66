"""Actions: what a click, a drag or an edit does on the server.

An action changes the view or the project, and the page is then drawn again. Only functions marked
here can be reached from a browser. A viewer's project is read-only, so no action checks roles.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from analysis.model.errors import UserError
from components.page.view import View

Event = dict[str, Any]
ACTIONS: dict[str, "Action"] = {}


@dataclass(frozen=True)
class Action:
    name: str
    function: Callable[[View, Event], None]
    arguments: dict[str, Any] = field(default_factory=dict)

    def using(self, **arguments: Any) -> "Action":
        """The same action, with JSON values that it will find in its event."""
        return Action(self.name, self.function, self.arguments | arguments)

    def to_json(self) -> dict[str, Any]:
        return {"name": self.name, "event": self.arguments}


def action(function: Callable[[View, Event], None]) -> Action:
    name = f"{function.__module__.removeprefix('components.')}.{function.__name__}"
    ACTIONS[name] = Action(name, function)
    return ACTIONS[name]


def perform(name: str, view: View, event: Event) -> None:
    if name not in ACTIONS:
        raise UserError("This page is out of date. Reload it.")
    ACTIONS[name].function(view, event)
