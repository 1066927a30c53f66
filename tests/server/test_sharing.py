"""Pictures that users share, and the turns that they take to draw."""

import threading

import numpy as np
import orjson
from dash import html

from components.page.widgets import Widget
from components.shell import packing
from components.shell.turns import Turns
from tests.builders import add_curves
from tests.server.running import eventually


def count_drawings(monkeypatch):
    drawn, draw = [], packing.draw
    monkeypatch.setattr(packing, "draw", lambda *args: drawn.append(args) or draw(*args))
    return drawn


def test_a_picture_is_drawn_once_under_each_users_own_name(field, site, monkeypatch):
    drawn, browser = count_drawings(monkeypatch), site(field)
    replies = {}
    for name in ("First", "Second"):
        user = browser().open()
        user.post("account/name", data={"name": name})
        replies[name] = user.draw(tab="logs")["regions"]
    assert len(drawn) == 1
    assert replies["First"]["panel-0"] == replies["Second"]["panel-0"]
    assert "Second" in str(replies["Second"]["header"])
    assert "First" not in str(replies["Second"])


def test_a_kept_picture_follows_the_project(field, site):
    user = site(field)().open()
    assert "'name': 'DT'" not in str(user.draw(tab="logs")["regions"]["panel-0"])
    add_curves(field, "TIGHT-HOLE-1", np.arange(1000.0, 1100.0), DT=np.full(100, 80.0))
    assert "'name': 'DT'" in str(user.draw(tab="logs")["regions"]["panel-0"])


def test_a_viewer_does_not_get_an_editors_picture(team, site, monkeypatch):
    drawn, browser = count_drawings(monkeypatch), site(team)
    for role in ("editor", "viewer"):
        browser(role).draw(tab="logs")
    assert [project.read_only for project, _ in drawn] == [False, True]


def test_the_oldest_pictures_make_room(field, site, monkeypatch):
    drawn, user = count_drawings(monkeypatch), site(field)().open()
    user.draw(tab="logs", units="m")
    one = next(reversed(packing._kept.values())).size
    monkeypatch.setattr(packing, "MOST_KEPT_BYTES", 1.5 * one)
    for units in ("ft", "ft", "m"):
        user.draw(tab="logs", units=units)
    assert [state["units"] for _, state in drawn] == ["m", "ft", "m"]


def test_components_are_packed_as_dash_would():
    button = html.Button("Go", title=None, disabled=False, **{"data-key": "g"})
    tree = html.Div([button, Widget("Field", id="a", value=[1, 2])], className="row")
    ours = orjson.loads(packing._packed_regions({"tree": tree})["tree"].content)
    assert ours == orjson.loads(orjson.dumps(tree, default=lambda each: each.to_plotly_json()))


def test_turns_are_taken_in_order():
    turns, order, threads = Turns(seconds=600), [], []

    def take(number):
        with turns.take():
            order.append(number)

    with turns.take():
        for number in range(4):
            threads.append(threading.Thread(target=take, args=[number]))
            threads[-1].start()
            eventually(lambda: len(turns._queue) == len(threads) + 1)
        assert order == []
    for thread in threads:
        thread.join()
    assert order == [0, 1, 2, 3]


def test_nobody_waits_for_the_end_of_a_slow_turn():
    turns, entered = Turns(seconds=0.01), []
    with turns.take(), turns.take():
        entered.append(True)
    assert entered
    assert not turns._queue
