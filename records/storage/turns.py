"""A queue for threads that cannot use up the server's threads when it stops moving."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

STUCK_AFTER_SECONDS = 1.0


class NoTurnError(Exception):
    """The queue is stuck and full, or the wait was too long."""


class Turns:
    """Lets `at_once` threads through at a time, in the order that they came.

    While turns keep ending well, any number may queue, so a burst is only delayed. Once the queue
    is stuck, it keeps its first `room` threads and sends the others away to do other work.
    """

    def __init__(self, *, at_once: int, room: int) -> None:
        self._at_once, self._room = at_once, room
        self._changed = threading.Condition()
        self._queue: list[object] = []
        self._moved_at = 0.0

    @contextmanager
    def take(self, *, deadline: float) -> Iterator[None]:
        """`deadline` is a time on the monotonic clock."""
        ticket, ended_well = object(), False
        try:
            self._wait(ticket, deadline)
            yield
            ended_well = True
        finally:
            with self._changed:
                self._queue.remove(ticket)
                if ended_well:
                    self._moved_at = time.monotonic()
                self._changed.notify_all()

    def _wait(self, ticket: object, deadline: float) -> None:
        with self._changed:
            if not self._queue:
                self._moved_at = time.monotonic()
            self._queue.append(ticket)
            while (place := self._queue.index(ticket)) >= self._at_once:
                stuck_at = self._moved_at + STUCK_AFTER_SECONDS
                until = deadline if place < self._room else min(deadline, stuck_at)
                if (left := until - time.monotonic()) <= 0:
                    raise NoTurnError(f"{place} others are waiting for it")
                self._changed.wait(left)
