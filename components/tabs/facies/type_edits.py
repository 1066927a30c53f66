"""The user's cut, names, colours and merges. They live in the view until the types are saved."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from analysis.model.errors import UserError
from components.page.actions import Event, action
from components.page.controls import form_key
from components.page.view import View

TYPES = form_key("rock-types", "types")
SELECTED = "type"
_FIELDS = ("names", "colours", "merge")


@dataclass(frozen=True)
class Edits:
    """Type 3 of one cut is not type 3 of another, so each cut keeps its edits under its own key."""

    key: str

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Edits":
        digest = hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()
        return cls(f"edits-{digest[:8]}")

    def read(self, view: View) -> dict[str, list[str]]:
        """As parameters of ``rock-types``."""
        saved = view.data(self.key, {})
        return {
            field: [str(entry) for entry in saved[field]]
            for field in _FIELDS
            if isinstance(saved.get(field), list)
        }

    def put(self, view: View, field: str, number: int, value: str) -> None:
        edits = self.read(view)
        others = [e for e in edits.get(field, []) if not e.startswith(f"{number}:")]
        view.set(self.key, edits | {field: [*others, f"{number}:{value}"] if value else others})


@action
def cut_at_height(view: View, event: Event) -> None:
    view.set(TYPES, max(2, 1 + sum(height > event["y"] for height in event["heights"])))


@action
def cut_at_count(view: View, event: Event) -> None:
    view.set(TYPES, min(max(round(event["x"]), 2), event["most"]))


@action
def select(view: View, event: Event) -> None:
    view.set(SELECTED, str(event["row"]["type"]))


@action
def rename(view: View, event: Event) -> None:
    number = int(event["row"]["type"] if "row" in event else event["type"])
    name = " ".join(str(event["value"] or "").split())
    if event["taken"].get(name, number) != number:
        raise UserError(
            f"Type {event['taken'][name]} is already called {name}. Merge them instead."
        )
    Edits(event["key"]).put(view, "names", number, name)


@action
def recolour(view: View, event: Event) -> None:
    colour = str(event["value"] or "").strip().lower()
    if colour and not (len(colour) == 7 and set(colour[1:]) <= set("0123456789abcdef")):
        raise UserError(f"{colour} is not a colour. Pick one, or write it like #f2c94c.")
    Edits(event["key"]).put(view, "colours", event["type"], colour and f"#{colour[1:]}")


@action
def merge(view: View, event: Event) -> None:
    if not event["value"]:
        return
    edits, pair = Edits(event["key"]).read(view), sorted((event["type"], int(event["value"])))
    view.set(event["key"], edits | {"merge": [*edits.get("merge", []), f"{pair[0]}+{pair[1]}"]})
    view.set(SELECTED, str(pair[0]))


@action
def undo_merge(view: View, event: Event) -> None:
    edits = Edits(event["key"]).read(view)
    view.set(event["key"], edits | {"merge": edits.get("merge", [])[:-1]})
