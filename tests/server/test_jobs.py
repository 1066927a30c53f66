"""Job processes under a real server: computed once, limited, and never left behind."""

import multiprocessing
import re
import signal
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from components.page.tasks import Order, task
from components.server import worker
from components.server.access import User
from components.server.processes import is_alive
from tests.server.client import Client, found_in
from tests.server.running import WITH_EXTRAS, eventually, running


@pytest.fixture
def gates(tmp_path):
    (tmp_path / "gates").mkdir()
    return tmp_path / "gates"


@pytest.fixture
def temporary():
    """With a path short enough for the fork server's socket, which pytest's folders lack."""
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


@pytest.fixture
def serve(project, gates, tmp_path, temporary):
    places = {"LITHOSCOPE_CACHE": tmp_path / "cache", "TMPDIR": temporary}
    return lambda *arguments, **environment: running(
        project.path, *arguments, program=WITH_EXTRAS, GATES=gates, **places, **environment
    )


def job_of(user, gate):
    (job,) = found_in(user.draw({"gated.gate": gate}, tab="gated")["regions"], ["token"])
    return job


def step_of(user, handles):
    def reported():
        return re.search("Waiting|Queued", str(user.call("job-order", None, **handles)))

    return eventually(reported)[0]


# A spawned job imports everything afresh, so three of them stand for the ten.
@pytest.mark.parametrize(("method", "count"), [("forkserver", 10), ("spawn", 3)])
def test_identical_requests_compute_once_and_stopping_leaves_nothing(
    serve, gates, temporary, method, count
):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"This system has no {method}.")
    with serve(LITHOSCOPE_START=method, LITHOSCOPE_JOBS=count) as server:
        users = [Client(server.address).open() for _ in range(count)]
        with ThreadPoolExecutor(count) as pool:
            handles = list(pool.map(lambda user: user.start(job_of(user, "a")), users))
        assert sorted(map(step_of, users, handles)) == ["Queued"] * (count - 1) + ["Waiting"]
        (gates / "a").touch()
        for user, own in zip(users, handles, strict=True):
            assert user.finish(own) == {"number": "1", "result": None}
            assert "Passed a" in str(user.draw({"gated.gate": "a"}, tab="gated"))
        assert len(list(gates.glob("a-run-*"))) == 1

        users[0].start(job_of(users[0], "b"))
        eventually(lambda: list(gates.glob("b-run-*")))
        assert server.stop() == []
        assert server.process.returncode == 0
        assert server.entries()[-1]["event"] == "server stopped"
    assert list(temporary.iterdir()) == []


@pytest.mark.skipif(sys.platform == "win32", reason="Needs SIGKILL.")
def test_a_visitors_jobs_are_limited_and_die_with_a_killed_server(serve, gates):
    with serve("--demo") as server:
        visitor = Client(server.address).open()
        handles = [visitor.start(job_of(visitor, g)) for g in "abcd"]
        assert "You have 3 jobs going" in visitor.finish(handles[-1])["error"]
        eventually(lambda: list(gates.glob("*-run-*")))  # Any two of the three get the slots.
        started = server.descendants()
        assert len(started) >= 3
        server.process.send_signal(signal.SIGKILL)
        eventually(lambda: not any(map(is_alive, started)))


def test_jobs_run_from_a_temporary_folder_too_deep_for_a_socket(project, gates, tmp_path):
    deep = tmp_path / ("deep" * 25)
    deep.mkdir()
    (gates / "a").touch()
    with running(project.path, program=WITH_EXTRAS, GATES=gates, TMPDIR=deep) as server:
        user = Client(server.address).open()
        assert user.finish(user.start(job_of(user, "a"))) == {"number": "1", "result": None}


@task
def report_twice(project, arguments, progress):
    progress(0.1, "One")
    progress(0.2, "Two")


def test_a_visitors_job_is_stopped_when_its_time_is_up(project, tmp_path, monkeypatch):
    monkeypatch.setattr(worker, "VISITOR_SECONDS", -60)
    monkeypatch.setattr(worker, "_exit_after", lambda wait: None)
    order, board = Order(__name__, "report_twice", {}, "", None), str(tmp_path / "board")
    outcomes = [
        worker.run_job(
            print, worker.Assignment("1", order, User("", "", kind, project.path), board, 1)
        )
        for kind in ("local", "visitor")
    ]
    assert outcomes[0] == {"number": "1", "result": None}
    assert "A job at this demo may run for" in outcomes[1]["error"]
