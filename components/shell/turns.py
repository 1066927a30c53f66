"""Requests draw one at a time, unless one is slow."""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    """First come, first served, but a turn is over after ``seconds`` even if its work is not.

    Python runs one thread at a time. Threads that draw together hand its lock to and fro at every
    NumPy call, so all end late, and later than the last would have in a queue.
    """

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._changed = threading.Condition()
        self._queue: deque[object] = deque()
        self._ends = 0.0

    @contextmanager
    def take(self) -> Iterator[None]:
        ticket = object()
        with self._changed:
            if not self._queue:
                self._ends = time.monotonic() + self._seconds
            self._queue.append(ticket)
            while ticket in self._queue and self._queue[0] is not ticket:
                if (left := self._ends - time.monotonic()) > 0:
                    self._changed.wait(left)
                else:
                    self._pass_on()
        try:
            yield
        finally:
            with self._changed:
                if self._queue and self._queue[0] is ticket:
                    self._pass_on()

    def _pass_on(self) -> None:
        self._queue.popleft()
        self._ends = time.monotonic() + self._seconds
        self._changed.notify_all()
