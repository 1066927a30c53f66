"""The one background callback, which runs any task, and the server's side of its processes."""

import atexit
import logging
import multiprocessing
import os
import secrets
import tempfile
import threading
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import diskcache
import psutil
from dash import ClientsideFunction, Dash, DiskcacheManager, Input, Output

from analysis.model.errors import UserError
from analysis.store import files
from analysis.store.cache import Cache
from components.page.tasks import read_order
from components.server import scratch, worker
from components.server.access import User, require_user, user_key
from components.server.processes import end_all, is_alive
from components.shell.layout import Id

log = logging.getLogger(__name__)

POLL_MS = 250
# A queued job is a process too, so the queue has an end.
MOST_JOBS = 64
MOST_JOBS_EACH = 12
MOST_JOBS_A_VISITOR = 3
# The fork server listens on a socket in the temporary folder, and a socket's path is limited.
LONGEST_SOCKET_FOLDER = 68
_PRELOADED = [worker.__name__, "scipy.signal", "sklearn.ensemble", "dask.threaded", "zarr"]


@dataclass(frozen=True)
class _Job:
    user: User
    process: psutil.Process | None = None

    @property
    def alive(self) -> bool:
        return self.process is not None and is_alive(self.process)


def _slots() -> int:
    text = os.environ.get("LITHOSCOPE_JOBS") or str(max(2, (os.cpu_count() or 2) // 2))
    if not (text.isdecimal() and int(text)):
        raise UserError(f"LITHOSCOPE_JOBS is {text}. Set it to a whole number from 1 up.")
    return int(text)


def _context() -> Any:
    safe = [m for m in ("forkserver", "spawn") if m in multiprocessing.get_all_start_methods()]
    if len(os.fsencode(tempfile.gettempdir())) > LONGEST_SOCKET_FOLDER:
        safe = ["spawn"]
    method = os.environ.get("LITHOSCOPE_START") or safe[0]
    if method not in safe:
        raise UserError(f"LITHOSCOPE_START is {method}. Set it to {' or '.join(safe)}.")
    context = multiprocessing.get_context(method)
    if method == "forkserver":
        context.set_forkserver_preload(_PRELOADED)
    return context


class JobManager(DiskcacheManager):
    """Starts jobs from a clean process. A fork of the threaded server would inherit held locks.

    Dash calls these methods inside requests. A job is known by its result's key and not by a
    process id, and only to the user who started it.
    """

    def __init__(self) -> None:
        self.folder = str(scratch.folder("jobs", secrets.token_hex(4)))
        super().__init__(diskcache.Cache(self.folder))
        self.context, self.slots = _context(), _slots()
        self._jobs: dict[str, _Job] = {}
        self._starting = threading.Lock()
        atexit.register(self.close)

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        user, asked = require_user(), args[0] if isinstance(args[0], dict) else {}
        number = str(asked.get("number"))
        try:
            order = read_order(str(asked.get("token")))
            self._start(key, worker.Assignment(number, order, user, self.folder, self.slots))
        except UserError as error:
            self.handle.set(key, {"number": number, "error": str(error)}, worker.KEPT_SECONDS)
            self._jobs[key] = _Job(user)
        return key

    def _start(self, key: str, assignment: worker.Assignment) -> None:
        user = assignment.user
        with self._starting:
            self._require_place(user)
            arguments = (key, self._make_progress_key(key), assignment)
            process = self.context.Process(target=worker.enter, args=arguments, daemon=True)
            try:
                process.start()
                self._jobs[key] = _Job(user, psutil.Process(process.pid))
            except (OSError, EOFError, psutil.NoSuchProcess) as error:
                log.warning("job not started", extra={"facts": {"reason": str(error)}})
                raise UserError("The server could not start a job. Try again.") from error
        facts = {"task": assignment.order.name, "user": user.name, "pid": process.pid}
        log.info("job started", extra={"facts": facts})

    def _require_place(self, user: User) -> None:
        running = []
        for key, job in list(self._jobs.items()):
            if job.alive:
                running.append(job.user.key)
            elif key not in self.handle:
                self._jobs.pop(key, None)
        most = MOST_JOBS_A_VISITOR if user.standing == "visitor" else MOST_JOBS_EACH
        if running.count(user.key) >= most:
            raise UserError(f"You have {most} jobs going. Wait for one to end, or cancel one.")
        if len(running) >= MOST_JOBS:
            raise UserError("The server's queue is full. Try again in a minute.")

    def _own(self, key: str | None) -> _Job | None:
        job = self._jobs.get(key or "")
        return job if job and job.user.key == user_key() else None

    def get_progress(self, key: str) -> Any:
        return super().get_progress(key) if self._own(key) else None

    def get_result(self, key: str, job: str | None) -> Any:
        return super().get_result(key, job) if self._own(key) else self.UNDEFINED

    def job_running(self, job: str) -> bool:
        """True while an outcome waits too, or Dash would take a job just ended for cancelled."""
        if (own := self._own(job)) is None:
            return False
        if own.alive or job in self.handle:
            return True
        log.warning("job ended without a result", extra={"facts": {"user": own.user.name}})
        self.terminate_job(job)
        return False

    def terminate_job(self, job: str | None) -> None:
        if (own := self._own(job)) is None:
            return
        self._jobs.pop(job or "", None)
        end_all([own.process] if own.process else [])
        self._reap()
        with suppress(UserError):
            files.sweep(Cache().volumes)
            if not (project := own.user.open()).read_only:
                files.sweep(project.blobs)

    def _reap(self) -> None:
        if self._starting.acquire(blocking=False):  # Starting a process reaps too.
            try:
                multiprocessing.active_children()
            finally:
                self._starting.release()

    def close(self) -> None:
        end_all([job.process for job in list(self._jobs.values()) if job.process])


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
    )(worker.run_job)
    for store, function in (
        (Id.JOB_OUTCOME, "ended"),
        (Id.JOB_PROGRESS, "progressed"),
        (Id.JOB_RUNNING, "running"),
    ):
        app.clientside_callback(ClientsideFunction("jobs", function), Input(store, "data"))
