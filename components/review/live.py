"""The pulse: each page asks now and then whether the project has changed, and who presents."""

import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, request
from pydantic import BaseModel, ValidationError

from components.server.access import open_project

# A presenter who has not been heard from for this long has left.
SILENCE_SECONDS = 12.0

ROUTES = Blueprint("live", __name__)


class Beat(BaseModel):
    """``window`` tells one browser window from another. A presenter sends its ``view``."""

    window: str
    view: dict[str, str] | None = None


@dataclass(frozen=True)
class Presenter:
    name: str
    window: str
    view: dict[str, str]
    heard: float


# Shared on purpose, and never saved: one presenter a project.
_presenters: dict[Path, Presenter] = {}
_lock = threading.Lock()


@ROUTES.post("/pulse")
def pulse() -> dict[str, Any]:
    project = open_project()
    try:
        beat = Beat.model_validate_json(request.get_data())
    except ValidationError:
        abort(400)
    with _lock:
        for path, known in list(_presenters.items()):
            if time.monotonic() > known.heard + SILENCE_SECONDS:
                del _presenters[path]
        current = _presenters.get(project.path)
        own = current is not None and (current.name, current.window) == (
            project.author,
            beat.window,
        )
        if beat.view is not None and not project.read_only and (own or current is None):
            presenter = Presenter(project.author, beat.window, beat.view, time.monotonic())
            _presenters[project.path], own = presenter, True
        elif own:
            del _presenters[project.path]
            current, own = None, False
    other = None if own or current is None else {"name": current.name, "view": current.view}
    return {"revision": project.catalogue.revision, "leading": own, "presenter": other}
