"""``--demo``: each visitor's sandbox is private, limited and expiring."""

import os
import time

import numpy as np
import pytest

from analysis.model.errors import UserError
from analysis.store import files, sandbox
from analysis.store.sandbox import Sandbox
from analysis.workflows.engine import runner
from components.server import identity
from tests.builders import add_curves, add_volume
from tests.server.people import said, save_cutoff, tell_cutoff


def contents(project):
    return {path: path.read_bytes() for path in project.path.rglob("*") if path.is_file()}


def sandboxes_of(browser):
    return browser.app.server.extensions[identity.__name__].sandboxes


@pytest.fixture
def open_sandbox(field, tmp_path):
    return lambda name, limit=10**6: Sandbox(field.path, tmp_path / "boxes" / name, limit, name)


def test_what_a_visitor_saves_is_theirs_alone_until_they_start_again(site, field):
    browser, before = site(field, demo=True), contents(field)
    first, second = browser().open(), browser().open()
    assert first.draw()["well"] == "TIGHT-HOLE-1"
    assert list(sandboxes_of(browser).folder.iterdir()) == []
    first.act(save_cutoff, value=1)
    assert said(first.act(tell_cutoff)).endswith("{'value': 1}")
    assert said(second.act(tell_cutoff)).endswith("None")
    assert contents(field) == before
    first.post("account/start-again")
    assert said(first.act(tell_cutoff)).endswith("None")
    assert browser().get("_dash-layout").status_code == 401


def test_a_sandbox_expires_when_left_and_not_while_used(site, field):
    browser = site(field, demo=True, sandbox_hours=1)
    sandboxes, visitor = sandboxes_of(browser), browser().open()
    visitor.act(save_cutoff, value=1)
    (folder,) = sandboxes.folder.iterdir()
    os.utime(folder, (0, time.time() - 3500))
    assert said(visitor.act(tell_cutoff)).endswith("{'value': 1}")
    assert folder.stat().st_mtime > time.time() - 600
    os.utime(folder, (0, time.time() - 3700))
    sandboxes.sweep()
    assert not folder.exists()
    assert said(visitor.act(tell_cutoff)).endswith("None")


def test_uploads_count_towards_the_limit(site, field):
    visitor = site(field, demo=True, sandbox_mb=0.5)().open()
    assert visitor.upload("one", "a.las", bytes(300_000)) == {}
    assert "holds 0.5 MB" in visitor.upload("two", "b.las", bytes(300_000))["error"]


def test_a_sandbox_reads_the_projects_files_and_stores_only_its_own(field, open_sandbox):
    add_curves(open_sandbox("a"), "MINE", np.arange(3.0), GR=[1, 2, 3])
    mine = open_sandbox("a")
    assert (mine.name, len(list(mine.blobs.iterdir()))) == (field.name, 1)
    assert [mine.table(d)["GR"].iloc[0] for d in mine.datasets("logs")] == [10, 1]
    assert [well.name for well in open_sandbox("b").wells()] == ["TIGHT-HOLE-1"]


def test_data_over_the_limit_is_refused_and_leaves_nothing(open_sandbox):
    box, noise = open_sandbox("a", limit=200_000), np.random.default_rng(0).random(50_000)
    with pytest.raises(UserError, match=r"holds 0\.2 MB"):
        add_volume(box, np.ones((40, 50, 60)))
    with pytest.raises(UserError, match="Start again"):
        add_curves(box, "LONG", np.arange(50_000.0), GR=noise)
    assert files.size(box.blobs) == 0
    add_curves(box, "SHORT", np.arange(3.0), GR=[1, 2, 3])
    assert len(box.wells()) == 2


def test_there_is_a_limit_to_sandboxes_but_not_to_looking(open_sandbox, monkeypatch):
    monkeypatch.setattr(sandbox, "MOST_SANDBOXES", 1)
    open_sandbox("a").save_setting("cutoff", {"value": 1})
    with pytest.raises(UserError, match="no room for another"):
        open_sandbox("b").save_setting("cutoff", {"value": 2})
    assert len(open_sandbox("b").wells()) == 1
    open_sandbox("a").save_setting("cutoff", {"value": 3})


def test_visitors_share_cached_results_only_where_their_data_is_the_same(field, open_sandbox):
    add_volume(field, np.random.default_rng(1).normal(size=(2, 3, 40)))
    first, second, third = map(open_sandbox, "abc")
    second.save_setting("cutoff", {"value": 1})
    add_volume(third, np.zeros((2, 3, 40)))
    results = [runner.run(box, "attribute", attribute="envelope") for box in (first, second, third)]
    assert [result.from_cache for result in results] == [False, True, False]
    assert results[2].volumes["attribute"].read().max() == 0
