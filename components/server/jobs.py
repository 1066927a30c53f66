"""The one background callback, which runs any task, and the processes that it runs in."""

import atexit
import logging
import multiprocessing
import os
import shutil
import tempfile
import time
from collections.abc import Callable
from typing import Any

import diskcache
from dash import ClientsideFunction, Dash, DiskcacheManager, Input, Output

from analysis.model.errors import UserError
from analysis.store.project import Project
from components.page.drawing import UNEXPECTED
from components.page.tasks import find_task, read_order
from components.server.access import open_project
from components.server.queue import turn
from components.shell.layout import Id

log = logging.getLogger(__name__)

POLL_MS = 250
PROGRESS_SECONDS = 0.1
# Dash takes a job that ends between two of its checks for a cancelled one. So a finished job
# stays this long, or until Dash has its result and ends it.
LINGER_SECONDS = 5.0
NICENESS = 10
_PRELOADED = [__name__, "scipy.signal", "sklearn.ensemble", "dask.array", "zarr"]


def run_job(set_progress: Callable[[Any], None], order: dict[str, Any]) -> dict[str, Any]:
    if "error" in order:
        return order
    reported = (0.0, "")

    def progress(fraction: float, step: str) -> None:
        nonlocal reported
        if step != reported[1] or time.monotonic() > reported[0] + PROGRESS_SECONDS:
            reported = (time.monotonic(), step)
            set_progress([{"fraction": float(fraction), "step": step}])

    def queued(ahead: int) -> None:
        progress(0.0, f"Queued behind {ahead} other job{'s' * (ahead > 1)}")

    answer = {"number": order["number"]}
    try:
        with (
            diskcache.Cache(order["board"]) as board,
            turn(board, order["key"], order["slots"], queued),
        ):
            progress(0.0, "Starting")
            project = Project(**order["project"])
            return answer | {
                "result": find_task(order).function(project, order["arguments"], progress)
            }
    except UserError as error:
        return answer | {"error": str(error)}
    except Exception:
        # The last barrier: no traceback may reach the page.
        log.exception("The job %s failed", order["name"])
        return answer | {"error": UNEXPECTED}


def _enter(folder: str, key: str, progress_key: str, order: dict[str, Any]) -> None:
    if hasattr(os, "nice"):
        os.nice(NICENESS)  # The page stays responsive while jobs run.
    manager: Any = DiskcacheManager(diskcache.Cache(folder))
    manager.make_job_fn(run_job, progress=True)(key, progress_key, [order], {}, expire=3600)
    time.sleep(LINGER_SECONDS)


class JobManager(DiskcacheManager):
    """Starts jobs from a clean process. A fork of the threaded server would inherit held locks."""

    def __init__(self) -> None:
        self.folder = tempfile.mkdtemp(prefix="lithoscope-jobs-")
        super().__init__(diskcache.Cache(self.folder))
        available = multiprocessing.get_all_start_methods()
        usual = "forkserver" if "forkserver" in available else "spawn"
        self.context: Any = multiprocessing.get_context(os.environ.get("LITHOSCOPE_START", usual))
        if self.context.get_start_method() == "forkserver":
            self.context.set_forkserver_preload(_PRELOADED)
        self.slots = int(os.environ.get("LITHOSCOPE_JOBS", max(2, (os.cpu_count() or 2) // 2)))
        atexit.register(self.close)

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> int:
        """Runs inside the request, which is where the user is known."""
        order: dict[str, Any] = {"number": args[0].get("number")}
        try:
            project = open_project()
            order |= read_order(args[0]["token"]) | {"board": self.folder, "slots": self.slots}
            order["project"] = {
                "path": str(project.path),
                "author": project.author,
                "read_only": project.read_only,
            }
        except UserError as error:
            order["error"] = str(error)
        progress_key = self._make_progress_key(key)
        process = self.context.Process(
            target=_enter, args=(self.folder, key, progress_key, order), daemon=True
        )
        process.start()
        return int(process.pid)

    def close(self) -> None:
        for process in multiprocessing.active_children():
            process.kill()
        shutil.rmtree(self.folder, ignore_errors=True)


def register(app: Dash) -> None:
    app.callback(
        Output(Id.JOB_OUTCOME, "data"),
        Input(Id.JOB_ORDER, "data"),
        background=True,
        interval=POLL_MS,
        progress=[Output(Id.JOB_PROGRESS, "data")],
        running=[(Output(Id.JOB_RUNNING, "data"), True, False)],
        cancel=[Input(Id.JOB_CANCEL, "n_clicks")],
        prevent_initial_call=True,
    )(run_job)
    for store, function in (
        (Id.JOB_OUTCOME, "ended"),
        (Id.JOB_PROGRESS, "progressed"),
        (Id.JOB_RUNNING, "running"),
    ):
        app.clientside_callback(ClientsideFunction("jobs", function), Input(store, "data"))
