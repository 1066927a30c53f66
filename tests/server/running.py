"""A server in a process of its own, with its log and the processes that it has started."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from components.server.processes import is_alive

APP = Path(__file__).parents[2] / "app.py"
WITH_EXTRAS = Path(__file__).with_name("extras") / "serve.py"


def eventually(condition, seconds=120):
    """Wait for something to be true, and return it."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return value


class Server:
    def __init__(self, process, log):
        self.process, self.log = process, log
        found = re.search(r"http://\S+", process.stdout.readline())
        assert found, log.read_text()
        self.address = found[0]

    def entries(self, event=None):
        """The log, every line of which must be JSON."""
        lines = map(json.loads, self.log.read_text().split("\n")[:-1])
        return [entry for entry in lines if event in (None, entry["event"])]

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def stop(self):
        """Ask the server to stop. Returns the processes that it left running."""
        started = self.descendants()
        self.process.terminate()
        self.process.wait(60)
        return list(filter(is_alive, started))


@contextmanager
def running(project, *arguments, program=APP, **environment):
    command = [sys.executable, program, "serve", project, "--port", "0", *arguments]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with (
            log.open("w") as stream,
            subprocess.Popen(
                command,
                stdout=subprocess.PIPE,
                stderr=stream,
                text=True,
                env=os.environ | {key: str(value) for key, value in environment.items()},
            ) as process,
        ):
            try:
                yield Server(process, log)
            finally:
                with suppress(ProcessLookupError):
                    process.terminate()
                process.wait(60)
                print(log.read_text(), file=sys.stderr)
        assert "Traceback" not in log.read_text()
