"""Twenty users click through wells on a loopback server while volume jobs run.

Two more users each preview a new semblance and compute its volume, again and again with no pause.
The server keeps the pictures that it has drawn, and the demo field has only eight wells, so a
second run makes every request one that it has never seen. ``LITHOSCOPE_LOAD_SECONDS`` shortens
the two minutes.
"""

import os
import random
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from typing import Any

import numpy as np

from analysis import demo
from analysis.store.project import Project
from benchmarks.harness import Row
from tests.server.client import Client, found_in
from tests.server.running import running

USERS = 20
JOB_USERS = 2
PAUSE_SECONDS = (0.5, 1.5)
TAB = "logs"


class Clicker:
    """One user, who checks that each reply is the picture that they asked for, under their name."""

    def __init__(self, address: str, number: int, wells: list[str], anew: bool) -> None:
        self.anew = anew
        self.client: Any = Client(address).open()
        self.name, self.wells, self.place = f"User {number:02}", wells, number
        self.chance = random.Random(number)
        self.units = ("m", "ft")[number % 2]
        self.client.post("account/name", data={"name": self.name})
        assert self.name in str(self.draw()["regions"]["header"])
        self.header = self.client.digests["header"]
        self.seconds: list[float] = []
        self.wrong = 0

    @property
    def picture(self) -> tuple[str, str]:
        return self.wells[self.place % len(self.wells)], self.units

    def draw(self) -> Any:
        unseen = {"unseen": f"{self.name} {self.place}"} if self.anew else {}
        reply = self.client.draw(unseen, tab=TAB, well=self.picture[0], units=self.units)
        self.client.digests = reply["digests"]
        self.place += 1
        return reply

    def click_for(self, seconds: float, pictures: dict[tuple[str, str], str]) -> None:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            time.sleep(self.chance.uniform(*PAUSE_SECONDS))
            expected, start = (pictures[self.picture], self.header), time.perf_counter()
            digests = self.draw()["digests"]
            self.seconds.append(time.perf_counter() - start)
            self.wrong += (digests["panel-0"], digests["header"]) != expected


def _run_job(client: Any, window_ms: int) -> bool:
    view = {"attribute.attribute": "semblance", "attribute.window_ms": str(window_ms)}
    job = next(found_in(client.draw(view, tab="sections")["regions"], ["token"]))
    return "result" in client.finish(client.start(job))


def _run_jobs(address: str, windows_ms: Iterator[int], stop: threading.Event) -> list[bool]:
    """Each job has a window of its own, so that none comes from the cache."""
    client, outcomes = Client(address).open(), []
    while not stop.is_set():
        outcomes.append(_run_job(client, next(windows_ms)))
    return outcomes


def _under_load(anew: bool) -> list[Row]:
    """A request that fails outright ends the benchmark with its error."""
    seconds = float(os.environ.get("LITHOSCOPE_LOAD_SECONDS", 120))
    with tempfile.TemporaryDirectory() as folder:
        path = demo.build(os.environ.get("LITHOSCOPE_TEST_DEMO") or f"{folder}/demo")
        wells = [well.name for well in Project(path).wells()]
        with running(path) as server:
            users = [Clicker(server.address, number, wells, anew) for number in range(USERS)]
            pictures = {}
            for user in users[:2]:
                for _ in wells:
                    picture = user.picture
                    pictures[picture] = user.draw()["digests"]["panel-0"]
            assert len(set(pictures.values())) == 2 * len(wells)
            windows_ms, stop = count(20), threading.Event()
            assert _run_job(Client(server.address).open(), next(windows_ms))

            alone = Clicker(server.address, USERS, wells, anew)
            alone.click_for(seconds / 4, pictures)
            with ThreadPoolExecutor(USERS + JOB_USERS) as pool:
                jobs = [
                    pool.submit(_run_jobs, server.address, windows_ms, stop)
                    for _ in range(JOB_USERS)
                ]
                try:
                    list(pool.map(lambda user: user.click_for(seconds, pictures), users))
                finally:
                    stop.set()
            outcomes = [outcome for job in jobs for outcome in job.result()]
            alone.click_for(seconds / 4, pictures)
            started = len(server.entries("job started"))
            left = len(server.stop())
            logged = sum(entry["level"] == "error" for entry in server.entries())
    times = [time for user in users for time in user.seconds]
    faults = sum(user.wrong for user in users) + outcomes.count(False) + logged
    crowded, single = (float(np.percentile(t, 95)) for t in (times, alone.seconds))
    note = f"{len(times)} clicks and {len(outcomes)} volume jobs in {seconds:g} s"
    work = f"95th percentile reply, {USERS} users against one{', every picture new' * anew}"
    return [
        Row(work, crowded, single, 4, note=note),
        Row("Wrong or failed, of all replies and jobs", faults, len(times) + len(outcomes), 0, ""),
        Row("Processes left behind, of jobs started", left, started, 0, ""),
    ]


def measure() -> list[Row]:
    return [*_under_load(anew=False), *_under_load(anew=True)]
