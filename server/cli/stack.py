"""A running Fairstop: the web server and, unless there is a shared Redis, a queue and a worker."""

import os
import socket
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import IO

from records.errors import ConflictError, UnavailableError
from server.cli.supervisor import Supervisor
from worker import embedded

# A slow request, or a phone that loses signal while sending, holds a thread. More threads share a
# commit among more syncs, but slow advice down.
THREADS = 8
START_SECONDS = 120

# -P keeps a folder named `server` in the working directory from being imported in our place.
_PYTHON = [sys.executable, "-P", "-m"]


@contextmanager
def running(
    environment: Mapping[str, str],
    host: str,
    port: int,
    *,
    processes: int = 1,
    output: IO[bytes] | None = None,
) -> Iterator[Supervisor]:
    """Start everything and wait until it answers. Stop it all on the way out."""
    with tempfile.TemporaryDirectory(prefix="fairstop-", dir=_scratch_parent()) as name:
        scratch = Path(name)
        shared_redis = environment.get("FAIRSTOP_REDIS_URL", "").strip()
        environment = {
            **environment,
            "FAIRSTOP_REDIS_URL": shared_redis or embedded.url(scratch),
            "PROMETHEUS_MULTIPROC_DIR": name,
        }
        with Supervisor(environment, output) as supervisor:
            if not shared_redis:
                supervisor.start("queue", embedded.command(scratch))
                supervisor.start("worker", [*_PYTHON, "server", "worker"])
            web = web_command("server.app:from_environment", host, port, processes)
            supervisor.start("web server", [*web, "--working-dir", name])
            wait_until_serving(supervisor, host, port)
            yield supervisor


def web_command(factory: str, host: str, port: int, processes: int) -> list[str]:
    return [
        *(*_PYTHON, "granian", "--interface", "wsgi", "--factory", factory),
        *("--host", host, "--port", str(port)),
        *("--workers", str(processes), "--blocking-threads", str(THREADS)),
        *("--log-level", "error", "--respawn-failed-workers", "--workers-kill-timeout", "5"),
    ]


def claim_port(host: str, port: int) -> tuple[str, int]:
    """The host's address and a port that is free on it. Port 0 asks for any.

    granian would share a taken port without a word, and get half of its requests.
    """
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        with socket.create_server(address[:2], family=family) as probe:
            return probe.getsockname()[0], probe.getsockname()[1]
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise ConflictError(
            f"Cannot listen on {host}:{port}: {cause}. Choose another --host or --port."
        ) from None


def local_url(host: str, port: int) -> str:
    host = _reachable(host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _scratch_parent() -> str:
    """A short path, as a socket's ends at about 100 bytes, and if possible one in memory.

    The metrics are mapped files, and writing to one on a full disk would kill the web server.
    """
    return "/dev/shm" if os.access("/dev/shm", os.W_OK) else "/tmp"


def _reachable(host: str) -> str:
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)


def wait_until_serving(supervisor: Supervisor, host: str, port: int) -> None:
    deadline = time.monotonic() + START_SECONDS
    while not _answers(_reachable(host), port):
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
