"""A running Fairstop: the web server and, unless there is a shared Redis, a queue and a worker."""

import logging
import socket
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from typing import IO

from records.errors import ConflictError, UnavailableError
from server.cli.scratch import Scratch
from server.cli.supervisor import Supervisor
from worker import embedded

log = logging.getLogger(__name__)

START_SECONDS = 120
WATCH_SECONDS = 1

# -P keeps a folder named `server` in the working directory from being imported in our place.
PYTHON = (sys.executable, "-P", "-m")


@dataclass(frozen=True)
class Stack:
    supervisor: Supervisor
    scratch: Scratch
    scratch_users: Sequence[str]

    def keep_running(self) -> None:
        """Restart whatever dies or loses its files, until interrupted."""
        while True:
            if not self.scratch.is_whole():
                log.error("Files were removed from %s. Making them again.", self.scratch.path)
                with self.supervisor.paused(self.scratch_users):
                    self.scratch.renew()
            self.supervisor.restart_dead()
            time.sleep(WATCH_SECONDS)


@contextmanager
def running(
    environment: Mapping[str, str],
    listener: socket.socket,
    *,
    processes: int = 1,
    output: IO[bytes] | None = None,
) -> Iterator[Stack]:
    """Start everything and wait until it answers. Stop it all on the way out."""
    with Scratch() as scratch:
        shared_redis = environment.get("FAIRSTOP_REDIS_URL", "").strip()
        ours = {"FAIRSTOP_REDIS_URL": shared_redis or embedded.url(scratch.path)}
        web_servers = [f"web server {number}" for number in range(1, processes + 1)]
        scratch_users = [] if shared_redis else ["queue"]
        if processes > 1:
            ours["PROMETHEUS_MULTIPROC_DIR"] = str(scratch.path)
            scratch_users += web_servers
        with Supervisor({**environment, **ours}, output) as supervisor:
            web = [*PYTHON, "server.hosting", str(listener.fileno())]
            if shared_redis:
                web.append("--warm-up")
            else:
                supervisor.start("queue", embedded.command(scratch.path))
                supervisor.start("worker", [*PYTHON, "server", "worker"])
            for name in web_servers:
                supervisor.start(name, web, inherit=[listener.fileno()])
            wait_until_serving(supervisor, listener)
            scratch.is_whole()  # The first look notes what it holds.
            yield Stack(supervisor, scratch, scratch_users)


def listen(host: str, port: int) -> socket.socket:
    """The web processes share this socket, so a request waits out a restart. Port 0 is any."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(
            address[:2], family=family, backlog=1024, dualstack_ipv6=address[0] == "::"
        )
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise ConflictError(
            f"Cannot listen on {host}:{port}: {cause}. Choose another --host or --port."
        ) from None


def local_url(listener: socket.socket) -> str:
    host, port = _reachable(listener)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _reachable(listener: socket.socket) -> tuple[str, int]:
    host, port = listener.getsockname()[:2]
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port


def wait_until_serving(supervisor: Supervisor, listener: socket.socket) -> None:
    deadline = time.monotonic() + START_SECONDS
    while not _answers(*_reachable(listener)):
        if dead := supervisor.dead():
            raise UnavailableError(f"The {dead[0]} stopped as it started. The log says why.")
        if time.monotonic() > deadline:
            raise UnavailableError(f"The web server did not answer in {START_SECONDS} seconds.")
        time.sleep(0.1)


def _answers(host: str, port: int) -> bool:
    connection = HTTPConnection(host, port, timeout=5)
    try:
        connection.request("GET", "/health")
        connection.getresponse().close()
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()
    return True
