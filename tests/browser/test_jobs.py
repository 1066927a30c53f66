"""Background jobs as a user meets them: progress, the queue, cancel, a crash and the cache."""

import psutil
import pytest
from playwright.sync_api import expect

from analysis.store.project import Project
from components.server.processes import is_alive
from tests.server.running import WITH_EXTRAS, eventually, running

START_MS = 120_000


@pytest.fixture(scope="module")
def gates(tmp_path_factory):
    return tmp_path_factory.mktemp("gates")


@pytest.fixture(scope="module")
def server(tmp_path_factory, gates):
    path = Project(tmp_path_factory.mktemp("project"), create=True).path
    with running(path, program=WITH_EXTRAS, GATES=gates, LITHOSCOPE_JOBS=1) as started:
        yield started


@pytest.fixture
def start(window, server):
    """Open a window on a gate and press Run."""

    def run(gate):
        return window(server.address).open({"gated.gate": gate}, tab="gated").click("Run", False)

    return run


def shows(window, step):
    expect(window.page.locator("#job-bar")).to_contain_text(step, timeout=START_MS)


def process_at(gates, gate):
    newest = max(gates.glob(f"{gate}-run-*"), key=lambda path: path.stat().st_mtime)
    return psutil.Process(int(newest.name.split("-")[-1]))


def test_jobs_show_progress_take_turns_cancel_and_repeat_from_the_cache(start, server, gates):
    first = start("a")
    shows(first, "Waiting at a")
    assert first.page.get_by_label("Progress").get_attribute("value") == "0.4"
    second = start("b")
    shows(second, "Queued behind 1 other job")
    assert not list(gates.glob("b-*"))

    process = process_at(gates, "a")
    first.page.click("#job-cancel")
    assert "Cancelled." in first.settle().text()
    eventually(lambda: not is_alive(process))
    shows(second, "Waiting at b")
    (gates / "b").touch()
    assert {"Passed b", "Computed"} <= set(second.settle().text().splitlines())

    started = len(server.entries("job started"))
    first.open({"gated.gate": "b"}, tab="gated")
    assert {"Passed b", "From cache"} <= set(first.text().splitlines())
    assert len(server.entries("job started")) == started


def test_a_job_that_dies_says_so_and_frees_its_place(start, gates):
    window = start("c")
    shows(window, "Waiting at c")
    process_at(gates, "c").kill()
    expect(window.settle().page.get_by_role("alert")).to_contain_text("ended without a result")
    (gates / "c").touch()
    assert "Passed c" in window.click("Run").text()
