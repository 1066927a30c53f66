"""The one ordinary callback: perform any action, draw the view, send what changed."""

import hashlib
import logging
from dataclasses import asdict
from typing import Any

import orjson
from dash import ClientsideFunction, Dash, Input, Output, no_update
from pydantic import BaseModel

from analysis.model.errors import EditConflict, UserError
from components.page.actions import perform
from components.page.drawing import UNEXPECTED, draw, open_view
from components.page.tab import all_tabs
from components.page.view import View
from components.server.access import open_project
from components.shell.layout import REGIONS, Id
from components.shell.regions import regions

log = logging.getLogger(__name__)


class ActionCall(BaseModel):
    name: str
    event: dict[str, Any] = {}


class PageRequest(BaseModel):
    """``digests`` say what the browser already shows. ``base`` is the project's revision when
    the user began on this tab and well: a colleague's later save is a conflict."""

    number: int = 0
    view: dict[str, str] = {}
    action: ActionCall | None = None
    digests: dict[str, str] = {}
    base: int | None = None


def _act(call: ActionCall, view: View) -> bool:
    """Whether the user has now seen the project's latest state, by saving or by being told."""
    revision = view.project.catalogue.revision
    try:
        perform(call.name, view, call.event)
    except UserError as error:
        view.notify(str(error), "error")
        return isinstance(error, EditConflict)
    except Exception:
        # The last barrier: no traceback may reach the page.
        log.exception("The action %s failed", call.name)
        view.notify(UNEXPECTED, "error")
    return view.project.catalogue.revision != revision


def _packed(content: Any) -> bytes:
    return orjson.dumps(
        content,
        default=lambda component: component.to_plotly_json(),
        option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS,
    )


def _digest(packed: bytes) -> str:
    return hashlib.sha1(packed, usedforsecurity=False).hexdigest()[:16]


def respond(data: dict[str, Any]) -> list[Any]:
    request = PageRequest.model_validate(data)
    project = open_project(request.base)
    _, view = open_view(project, request.view)
    caught_up = _act(request.action, view) if request.action else False
    project.refresh()
    # A link to a view that has been removed should say so, which opening it already would hide.
    page = draw(project, view.state if request.action else request.view)
    contents = {**dict.fromkeys(REGIONS), **regions(page), Id.GRID.value: page.grid}
    packed = {name: _packed(content) for name, content in contents.items()}
    digests = {name: _digest(content) for name, content in packed.items()}
    well, revision = page.view.find_well(), project.catalogue.revision
    reply = {
        "number": request.number,
        "view": page.view.state,
        "well": well and well.name,
        "title": f"{all_tabs()[page.view.text('tab')].label} · {project.name} · Lithoscope",
        "digests": digests,
        "revision": revision,
        "base": revision if caught_up or request.base is None else request.base,
        "wanted": page.wanted,
        **asdict(view.effects),
    }
    # As fragments they are sent as they are; Dash would walk and encode each a second time.
    changed = [
        orjson.Fragment(content) if digests[name] != request.digests.get(name) else no_update
        for name, content in packed.items()
    ]
    return [*changed, reply]


def register(app: Dash) -> None:
    app.callback(
        [Output(name, "children") for name in REGIONS]
        + [Output(Id.GRID, "style"), Output(Id.REPLY, "data")],
        Input(Id.REQUEST, "data"),
        running=[(Output(Id.WAITING, "data"), True, False)],
        prevent_initial_call=True,
    )(respond)
    for store, function in ((Id.REPLY, "replied"), (Id.WAITING, "waiting")):
        app.clientside_callback(ClientsideFunction("page", function), Input(store, "data"))
