"""Every route, callback, action and task: a stranger gets no data and a viewer changes nothing.

They are all found by looking, so that a new one is covered without being listed here.
"""

import importlib
import pkgutil
import re
import sys
from collections import defaultdict
from contextlib import suppress

import pytest

import components
from analysis.model.errors import UserError
from analysis.store.accounts import Accounts, Role
from analysis.workflows.engine import registry
from components.page.actions import ACTIONS
from components.page.drawing import open_view
from components.page.tab import all_tabs
from components.page.tasks import Task, read_order
from components.server.access import open_project
from components.shell.regions import download_panel
from tests.server.client import UPDATE, found_in
from tests.server.people import PASSWORD, said, save_cutoff

OPEN_TO_ALL = {"/health", "/sign-in", "/assets/<path:filename>"}


def requests_to_every_route(app):
    for rule in app.server.url_map.iter_rules():
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            yield rule.rule, method, re.sub(r"<[^>]*>", "x", rule.rule)


def every_task():
    for module in pkgutil.walk_packages(components.__path__, "components."):
        importlib.import_module(module.name)
    modules = [module for name, module in sys.modules.items() if name.startswith("components.")]
    return {value for module in modules for value in vars(module).values() if type(value) is Task}


def state_of(project):
    """The history, and the names of all that is in the folder."""
    names = {path.name for path in project.path.rglob("*")}
    return project.journal.since(0), names


def test_a_stranger_gets_nothing_from_any_route_or_callback(site, team):
    browser = site(team)
    editor, stranger = browser("editor"), browser()
    tried = list(requests_to_every_route(browser.app))
    assert {"/upload/<batch_id>", "/download/<file>", f"/{UPDATE}"} < {rule for rule, *_ in tried}
    for rule, method, path in tried:
        answer = stranger.http.open(path, method=method)
        assert "TIGHT" not in answer.text
        if rule not in OPEN_TO_ALL:
            expected = {"/": 302, "/<path:path>": 404}.get(rule, 401)
            assert answer.status_code == expected, (method, rule)

    served = {key for key, entry in browser.app.callback_map.items() if "callback" in entry}
    assert {callback["output"] for callback in editor.callbacks.values()} == served
    assert "TIGHT" in editor.post(UPDATE, json=editor.message("request", {})).text
    for trigger in editor.callbacks:
        answer = stranger.post(f"{UPDATE}?endId={editor.page_id}", json=editor.message(trigger, {}))
        assert (answer.status_code, "TIGHT" in answer.text) == (401, False)


def test_a_viewer_changes_nothing_through_any_route(site, team):
    browser = site(team)
    viewer, before = browser("viewer"), state_of(team)
    assert "not change it" in viewer.upload("batch", "a.las", b"~V")["error"]
    assert "not change it" in said(viewer.act(save_cutoff, value=1))
    tried = sorted(requests_to_every_route(browser.app), key=lambda t: "sign-out" in t[0])
    for _, method, path in tried:
        viewer.http.open(path, method=method, data={"name": "editor"})
    assert state_of(team) == before
    assert said(browser("editor").act(save_cutoff, value=1)) == ""
    assert state_of(team) != before


def test_a_viewer_changes_nothing_through_any_action_or_task(site, demo_copy):
    """Each is tried with what an editor's pages would send, or failing that with nothing."""
    for role in Role:
        Accounts(demo_copy.path).add(role.value, role, PASSWORD)
    browser, tasks = site(demo_copy), every_task()
    editor, viewer = browser("editor"), browser("viewer")
    offered = defaultdict(dict)
    for tab in all_tabs():
        for call in found_in(editor.draw(tab=tab)["regions"], ["name", "event"]):
            offered[call["name"]].setdefault(tab, call["event"])
    assert len(offered) > 10
    before, refused = state_of(demo_copy), set()

    def attempt(name, function, *arguments):
        # An event that lacks what an action needs stops it, which changes nothing either.
        with suppress(KeyError, TypeError, ValueError):
            try:
                function(*arguments)
            except UserError as error:
                refused.update([name] * ("not change it" in str(error)))
        assert state_of(demo_copy) == before, name

    cookie = viewer.http.get_cookie(browser.app.server.config["SESSION_COOKIE_NAME"])
    headers = {"Cookie": f"{cookie.key}={cookie.value}"}
    with browser.app.server.test_request_context("/", headers=headers):
        assert browser.app.server.preprocess_request() is None
        for name, action in ACTIONS.items():
            events = offered.get(name) or {"logs": {}}
            for tab, event in list(events.items())[:2]:
                _, view = open_view(open_project(), {"tab": tab})
                attempt(name, action.function, view, {"value": "1", **event})
        arguments = {"workflow": "crossplots", "values": {"well": "DEMO-1"}, "name": None}
        for task in tasks:
            order = read_order(task.job("", arguments | {"save": True})["token"])
            name = f"task {order.name}"
            attempt(name, order.task.function, open_project(), order.arguments, lambda *_: None)
    assert {"controls.job_panel.save_result", "task compute"} < refused


def test_downloads_uploads_and_jobs_belong_to_their_user(site, team):
    browser = site(team)
    Accounts(team.path).add("colleague", Role.EDITOR, PASSWORD)
    editor, colleague = browser("editor"), browser("colleague")
    (offer,) = editor.act(download_panel, {"tab": "logs"}, area="logs")["downloads"]
    path = f"download/{offer['file']}?name=a%0D%0ASet-Cookie:%20b"
    with editor.get(path) as answer:
        assert "GR" in answer.text
        assert "Set-Cookie" not in answer.headers
    assert colleague.get(path).status_code == 404
    assert editor.get("download/..%2F..%2Fjobs").status_code == 404

    assert editor.upload("batch", "tops.csv", b"well,top,depth (m)\nTIGHT-HOLE-1,Cap,1010\n") == {}
    arrived = ACTIONS["tabs.data.loading.arrived"]
    assert colleague.act(arrived, {"tab": "data"}, batch="batch")["jobs"] == []
    (job,) = editor.act(arrived, {"tab": "data"}, batch="batch")["jobs"]
    for token in (job["token"], job["token"][1:], None):
        assert "changed user" in colleague.finish(colleague.start({"token": token}))["error"]

    handles = editor.start({"token": "stale"})
    colleague.page_id = editor.page_id
    colleague.cancel(handles)
    assert colleague.poll(handles) == {}
    assert "restarted" in editor.poll(handles)["error"]


@pytest.mark.parametrize("name", registry.names())
def test_no_workflow_takes_a_path_or_an_address(name):
    for key, field in registry.find(name).parameters.model_fields.items():
        assert "Path" not in str(field.annotation), key
        assert not {"file", "folder", "url", "address", "scheduler"} & set(key.split("_"))
