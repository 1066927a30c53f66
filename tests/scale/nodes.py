"""A real scheduler and workers, each a process, and blocks that wait for a test."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
CUBE = np.random.default_rng(0).normal(size=(8, 12, 70)).astype(np.float32)


class Nodes(ExitStack):
    """``folder`` takes what they write for themselves."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.workers = folder, []
        self.scheduler = self._start()
        self.address = self.scheduler.stdout.readline().strip()

    def _start(self, *arguments, root=ROOT):
        process = subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("node.py"), *arguments],
            stdout=subprocess.PIPE,
            text=True,
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(root), "TMPDIR": str(self.folder)},
        )
        self.enter_context(process)
        self.callback(process.kill)
        return process

    def grow_to(self, count, root=ROOT):
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        new = [self._start(self.address, root=root) for _ in range(count - len(self.workers))]
        assert all(worker.stdout.readline() for worker in new)
        self.workers += new
        return self

    def kill(self, pid):
        (worker,) = (worker for worker in self.workers if worker.pid == pid)
        worker.kill()
        worker.wait()


@dataclass
class Gate:
    """Two outputs. Every block notes its process, and the second output waits until it may go."""

    folder: Path

    def __call__(self, rows, columns):
        return _Outputs(self.folder, rows, columns)

    def arrivals(self):
        """The process of each block begun."""
        return [int(path.name.split()[0]) for path in self.folder.glob("* *")]

    def open(self):
        (self.folder / "open").touch()


@dataclass
class _Outputs:
    folder: Path
    rows: slice
    columns: slice

    def __getitem__(self, number):
        if number:  # By now the first output's bricks are on disk.
            (self.folder / f"{os.getpid()} {self.rows.start} {self.columns.start}").touch()
            while not (self.folder / "open").exists():
                time.sleep(0.02)
        return CUBE[self.rows, self.columns] + number
