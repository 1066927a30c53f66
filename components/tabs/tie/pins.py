"""Hand edits: pins that hold a depth at a time, with undo."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.model.errors import UserError
from analysis.seismic.tie import pinned
from analysis.workflows.engine.runner import Request
from analysis.workflows.tie.parameters import TieParameters
from components.page.actions import Event, action
from components.page.controls import Controls, form_key
from components.page.view import View

HELP = (
    "Click the tracks to pin that depth, then drag its line to the event that it belongs to. One "
    "pin shifts the whole well; between two, time is stretched evenly. Shift-click removes the "
    "nearest pin."
)
PINS = form_key("tie", "pins", per_well=True)
_HISTORY = "_pin-history"
_MOST_UNDOS = 20
# A click this close to a pin does not make another.
_SAME_PIN_MS = 3.0


def controls(section: Controls, saved: Sequence[str]) -> dict[str, Any]:
    view = section.view
    text = view.text(PINS, view.text(form_key("tie", "pins"), ",".join(saved)))
    count = len([pin for pin in text.split(",") if pin])
    section.note(
        f"{count} pin{'s' * (count > 1)}: drag to move."
        if count
        else "Click the tracks to add one."
    )
    row = section.row()
    row.button("Undo", undo, disabled=not view.data(_HISTORY, []))
    row.button("Clear", clear.using(pins=text), disabled=not count)
    return {"pins": text}


def _change(view: View, before: str, points: Sequence[tuple[float, float]]) -> None:
    view.set(_HISTORY, [*view.data(_HISTORY, []), before][-_MOST_UNDOS:])
    view.set(PINS, ",".join(f"{md:.2f}:{time_s * 1e3:.2f}" for md, time_s in sorted(points)) or ",")


@action
def undo(view: View, event: Event) -> None:
    if history := view.data(_HISTORY, []):
        view.set(PINS, str(history[-1]) or ",")
        view.set(_HISTORY, history[:-1])


@action
def clear(view: View, event: Event) -> None:
    _change(view, event["pins"], [])


@action
def click(view: View, event: Event) -> None:
    request = Request(view.project, "tie", event["values"])
    points, time_s = TieParameters.parse(event["values"]).pin_points(), float(event["y"]) / 1e3
    away = [abs(time - time_s) for _, time in points]
    if event.get("shift"):
        if points:
            del points[int(np.argmin(away))]
    elif min(away, default=1.0) > _SAME_PIN_MS / 1e3:
        md = float(request.run().details.after.time.relation.depth(np.array(time_s)))
        if np.isnan(md):
            raise UserError("The well does not reach this time. Click within its logs.")
        points.append((md, time_s))
    _change(view, event["values"]["pins"], points)


@action
def drag(view: View, event: Event) -> None:
    """Moves a pin, or an end of the window."""
    if event["key"] in ("start_ms", "end_ms"):
        view.set(form_key("tie", event["key"], per_well=True), round(float(event["y"])))
        return
    request = Request(view.project, "tie", event["values"])
    points, number = (
        TieParameters.parse(event["values"]).pin_points(),
        int(event["key"].removeprefix("pin-")),
    )
    points[number] = points[number][0], float(event["y"]) / 1e3
    pinned(request.run().details.after.time.relation, points)  # Refuses pins that cross.
    _change(view, event["values"]["pins"], points)
