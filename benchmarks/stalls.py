"""Advice from `fairstop serve`, alone and beside phones that have lost their signal.

    python -m benchmarks.stalls

The two take turns, so that a noisy moment cannot favour one.
"""

import resource
import socket
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median

from benchmarks.report import Row, report
from benchmarks.timing import timed
from server.settings import Settings
from tests.sample import ADMIN_TOKEN, Api, gamma
from tests.site import Site

STALLED, IDLE = 200, 500
ROUNDS, QUESTIONS = 5, 40
TARGET = 3
HALF_A_REQUEST = (
    b"POST /route/r/allocate HTTP/1.1\r\nHost: fairstop\r\n"
    b'Content-Type: application/json\r\nContent-Length: 100\r\n\r\n{"agency":'
)


@contextmanager
def bad_signal(port: int) -> Iterator[None]:
    with ExitStack() as held:
        connections = [
            held.enter_context(socket.create_connection(("127.0.0.1", port)))
            for _ in range(STALLED + IDLE)
        ]
        for connection in connections[:STALLED]:
            connection.sendall(HALF_A_REQUEST)
        yield


def ask(url: str) -> list[float]:
    """Each question comes on a new connection, as from a different phone."""
    with Api(url) as phone:
        phone.headers["Connection"] = "close"
        return [timed(lambda: phone.allocate("r", "a0", 90, supply=600)) for _ in range(QUESTIONS)]


def main() -> int:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 1024), hard))
    alone, beside = [], []
    with tempfile.TemporaryDirectory() as name:
        settings = Settings(data_dir=Path(name, "data"), admin_token=ADMIN_TOKEN)
        with Site(settings) as site:
            route = site.api.add_route("r", {f"a{n}": gamma(100, 30) for n in range(7)})
            site.api.wait_for(route["job"])
            for _ in range(ROUNDS):
                alone += ask(site.url)
                with bad_signal(site.port):
                    beside += ask(site.url)
    ratio = median(beside) / median(alone)
    return report(
        [
            Row("advice alone", _in_words(alone)),
            Row(f"beside {STALLED} stalled and {IDLE} idle", _in_words(beside)),
            Row("ratio of the medians", f"{ratio:.1f}×", f"≤ {TARGET}×", ratio <= TARGET),
        ]
    )


def _in_words(seconds: list[float]) -> str:
    return f"median {median(seconds) * 1000:.1f} ms, longest {max(seconds) * 1000:.0f} ms"


if __name__ == "__main__":
    sys.exit(main())
