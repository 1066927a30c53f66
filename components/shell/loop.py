"""The one ordinary callback: perform any action, draw the view, send what changed."""

import logging
from dataclasses import asdict
from typing import Any

import orjson
from dash import ClientsideFunction, Dash, Input, Output, no_update
from pydantic import BaseModel

from analysis.model.errors import EditConflict, UserError
from components.page.actions import perform
from components.page.drawing import UNEXPECTED, open_view
from components.page.tab import all_tabs
from components.page.view import View
from components.server.access import open_project
from components.shell.layout import REGIONS, Id
from components.shell.packing import packed_view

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


def respond(data: dict[str, Any]) -> list[Any]:
    request = PageRequest.model_validate(data)
    project = open_project(request.base)
    _, view = open_view(project, request.view)
    caught_up = False
    if request.action:
        caught_up = _act(request.action, view)
        project.refresh()
    # A link to a view that has been removed should say so, which opening it already would hide.
    packed = packed_view(project, view.state if request.action else request.view)
    revision = project.catalogue.revision
    reply = {
        "number": request.number,
        "view": packed.state,
        "well": packed.well,
        "title": f"{all_tabs()[packed.state['tab']].label} · {project.name} · Lithoscope",
        "digests": {name: region.digest for name, region in packed.regions.items()},
        "revision": revision,
        "base": revision if caught_up or request.base is None else request.base,
        "wanted": packed.wanted,
        **asdict(view.effects),
    }
    # As fragments they are sent as they are; Dash would walk and encode each a second time.
    changed = [
        orjson.Fragment(region.content) if region.digest != request.digests.get(name) else no_update
        for name, region in packed.regions.items()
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
