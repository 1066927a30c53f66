"""Asking after processes and ending them. A ``psutil.Process`` is safe against reused ids."""

import time
from contextlib import suppress

import psutil

END_SECONDS = 5.0


def is_alive(process: psutil.Process) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


def end_all(processes: list[psutil.Process]) -> None:
    """Kill processes and all that they started, and wait until they have stopped."""
    doomed = list(processes)
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            doomed += process.children(recursive=True)
    for process in doomed:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    deadline = time.monotonic() + END_SECONDS
    while any(map(is_alive, doomed)) and time.monotonic() < deadline:
        time.sleep(0.01)
