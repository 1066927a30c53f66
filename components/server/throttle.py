"""Slowing down guesses at passwords."""

import threading
import time
from collections.abc import Callable

WINDOW_SECONDS = 300
# Failures allowed in the window. A name alone gets many, so that a stranger at one address
# cannot lock its owner out.
PER_NAME_AND_ADDRESS = 5
PER_ADDRESS = 20
PER_NAME = 50


class Throttle:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._attempts: list[tuple[float, str, str]] = []

    def attempt(self, name: str, address: str) -> float:
        """The seconds to wait, or 0 if this attempt may go ahead.

        It counts as a failure from now, so that guesses sent all at once are counted too.
        """
        name, now = _plain(name), self._clock()
        with self._lock:
            recent = self._attempts = [a for a in self._attempts if now - a[0] < WINDOW_SECONDS]
            counted = (
                ([t for t, n, a in recent if (n, a) == (name, address)], PER_NAME_AND_ADDRESS),
                ([t for t, _, a in recent if a == address], PER_ADDRESS),
                ([t for t, n, _ in recent if n == name], PER_NAME),
            )
            waits = [t[-most] + WINDOW_SECONDS - now for t, most in counted if len(t) >= most]
            if not waits:
                recent.append((now, name, address))
        return max(waits, default=0.0)

    def succeeded(self, name: str, address: str) -> None:
        with self._lock:
            self._attempts = [a for a in self._attempts if a[1:] != (_plain(name), address)]


def _plain(name: str) -> str:
    return name.strip().casefold()[:100]
