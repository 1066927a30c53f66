"""What a job does in its own process."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import diskcache
from dash import DiskcacheManager

from analysis.model.errors import UserError
from analysis.workflows.engine.workflow import Progress
from components.page.drawing import UNEXPECTED
from components.page.tasks import Order
from components.server import logs
from components.server.access import User
from components.server.queue import turn

log = logging.getLogger(__name__)

PROGRESS_SECONDS = 0.1
NICENESS = 10
# How long an outcome waits for a browser to fetch it.
KEPT_SECONDS = 3600
# A visitor's job is stopped at its next report of progress after this, or killed a little later.
VISITOR_SECONDS = 600.0
GRACE_SECONDS = 60.0


@dataclass(frozen=True)
class Assignment:
    """``number`` is the browser's name for this run, and ``board`` the folder that jobs share."""

    number: str
    order: Order
    user: User
    board: str
    slots: int


def run_job(set_progress: Callable[[Any], None], job: Assignment) -> dict[str, Any]:
    reported, deadline = (0.0, ""), float("inf")

    def progress(fraction: float, step: str) -> None:
        nonlocal reported
        now = time.monotonic()
        if now > deadline:
            raise UserError(f"A job at this demo may run for {VISITOR_SECONDS / 60:g} minutes.")
        if step != reported[1] or now > reported[0] + PROGRESS_SECONDS:
            reported = (now, step)
            set_progress([{"fraction": float(fraction), "step": step}])

    def queued(ahead: int) -> None:
        progress(0.0, f"Queued behind {ahead} other job{'s' * (ahead > 1)}")

    with diskcache.Cache(job.board) as board, turn(board, job.order.key, job.slots, queued):
        started = time.monotonic()
        if job.user.standing == "visitor":
            deadline = started + VISITOR_SECONDS
            _exit_after(lambda: time.sleep(VISITOR_SECONDS + GRACE_SECONDS))
        outcome = _perform(job, progress)
    facts = {"task": job.order.name, "user": job.user.name, "error": outcome.get("error")}
    log.info("job ended", extra={"facts": facts | {"s": round(time.monotonic() - started, 2)}})
    return {"number": job.number, **outcome}


def _perform(job: Assignment, progress: Progress) -> dict[str, Any]:
    try:
        progress(0.0, "Starting")
        project = job.user.open(job.order.base)
        return {"result": job.order.task.function(project, job.order.arguments, progress)}
    except UserError as error:
        return {"error": str(error)}
    except MemoryError:
        return {"error": "The job ran out of memory. Try less data or a simpler method."}
    except Exception:
        # The last barrier: no traceback may reach the page.
        log.exception("The job %s failed", job.order.name)
        return {"error": UNEXPECTED}


def _exit_after(wait: Callable[[], None]) -> None:
    def watch() -> None:
        wait()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def enter(key: str, progress_key: str, job: Assignment) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # On Ctrl+C the server ends its jobs.
    if server := multiprocessing.parent_process():
        _exit_after(server.join)  # A server that is killed cannot.
    if hasattr(os, "nice"):
        os.nice(NICENESS)  # The page stays responsive while jobs run.
    logs.configure()
    manager: Any = DiskcacheManager(diskcache.Cache(job.board))
    manager.make_job_fn(run_job, progress=True)(key, progress_key, [job], {}, expire=KEPT_SECONDS)
