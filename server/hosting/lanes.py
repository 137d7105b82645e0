"""Each kind of request queues for threads of its own, so that no kind can take them all."""

import math
import re
from time import monotonic
from typing import NamedTuple

from waitress.task import ThreadedTaskDispatcher

from server.hosting.connection import Connection

# A phone gives up after 15 seconds. This leaves time for the database's own longest wait.
PATIENCE_SECONDS = 6


class Lane(NamedTuple):
    threads: int
    paths: re.Pattern[str]
    patience: float = PATIENCE_SECONDS  # A request that has queued for longer gets a 503.


# Advice writes nothing, so its threads never wait for a lock.
ADVICE = Lane(5, re.compile(r"/route/[^/]+/allocate|/health"))
# These take seconds and much memory, and more of them at once would end no sooner.
BULK = Lane(
    2,
    re.compile(r"(/dispatch)?/(import|export|report).*|.*/(analysis|(receipt|statement)(.html)?)"),
    patience=math.inf,
)
OTHER = Lane(9, re.compile(r".*", re.DOTALL))
LANES = (ADVICE, BULK, OTHER)


def lane_of(path: str) -> Lane:
    return next(lane for lane in LANES if lane.paths.fullmatch(path))


class Lanes:
    """Stands in for Waitress's single pool of threads."""

    def __init__(self) -> None:
        self._pools = {lane: ThreadedTaskDispatcher() for lane in LANES}
        for lane, pool in self._pools.items():
            pool.set_thread_count(lane.threads)

    def add_task(self, connection: Connection) -> None:
        request = connection.requests[0]
        lane = OTHER if request.error else lane_of(request.path)
        request.start_by = monotonic() + lane.patience
        self._pools[lane].add_task(connection)

    def shutdown(self) -> None:
        for pool in self._pools.values():
            pool.shutdown()
