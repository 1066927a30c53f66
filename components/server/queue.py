"""Taking turns among job processes: a few at once, and identical ones one after another."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import diskcache
import psutil

POLL_SECONDS = 0.15
_KEY = "queue"

# A process id, its start time (ids are reused), and the key of its work.
Ticket = tuple[int, float, str]


def _alive(ticket: Ticket) -> bool:
    try:
        process = psutil.Process(ticket[0])
        return bool(process.create_time() == ticket[1] and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False


def ahead_of(ticket: Ticket, tickets: list[Ticket], slots: int) -> int:
    """How many jobs must end before this one starts.

    >>> tickets = [(1, 0, "a"), (2, 0, "a"), (3, 0, "b"), (4, 0, "c")]
    >>> [ahead_of(ticket, tickets, slots=2) for ticket in tickets]
    [0, 1, 0, 1]
    """
    earlier = {key or pid for pid, _, key in tickets[: tickets.index(ticket)]}
    return 1 if ticket[2] in earlier else max(0, len(earlier) - slots + 1)


@contextmanager
def turn(
    board: diskcache.Cache, key: str, slots: int, waiting: Callable[[int], None]
) -> Iterator[None]:
    """Wait in line. A killed job's ticket is ignored, so it frees its slot."""
    ticket = (os.getpid(), psutil.Process().create_time(), key)
    with board.transact():
        board.set(_KEY, [*filter(_alive, board.get(_KEY, [])), ticket])
    while ahead := ahead_of(ticket, list(filter(_alive, board.get(_KEY))), slots):
        waiting(ahead)
        time.sleep(POLL_SECONDS)
    try:
        yield
    finally:
        with board.transact():
            board.set(_KEY, [other for other in board.get(_KEY) if other != ticket])
