"""What a benchmark reports, and how two things are timed fairly on a noisy machine."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """``ours`` over ``baseline`` should be at most ``limit``: 0.05 means 20 times faster."""

    work: str
    ours: float
    baseline: float
    limit: float
    unit: str = "s"
    note: str = ""

    @property
    def ratio(self) -> float:
        return self.ours / self.baseline


def race(*contenders: Callable[[], object], rounds: int = 5) -> list[float]:
    """The median seconds of each. They take turns, so that a busy spell slows them all."""
    seconds: list[list[float]] = [[] for _ in contenders]
    for _ in range(rounds):
        for contender, times in zip(contenders, seconds, strict=True):
            start = time.perf_counter()
            contender()
            times.append(time.perf_counter() - start)
    return [statistics.median(times) for times in seconds]
