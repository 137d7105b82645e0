"""What happens to every request: an id, security headers, a line in the log, and a timing."""

import random
import time
from collections.abc import Callable, Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from server import logs
from server.api import metrics

ENDPOINT = "fairstop.endpoint"  # in the environ of a request that is answered without Flask

_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = [
    ("Content-Security-Policy", _POLICY),
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "same-origin"),
]
_HTTPS_ONLY = ("Strict-Transport-Security", "max-age=31536000")


class Middleware:
    """Plain WSGI, so that it covers `server.express` as well as Flask."""

    def __init__(self, app: WSGIApplication, *, https: bool, log: logs.RequestLog | None) -> None:
        self._app = app
        self._headers = [*_HEADERS, _HTTPS_ONLY] if https else _HEADERS
        self._log = log

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
        started, request_id = time.perf_counter(), f"{random.getrandbits(64):016x}"
        logs.request_id.set(request_id)

        def start(status: str, headers: list[tuple[str, str]], *more: Any) -> Callable[..., object]:
            self._record(environ, request_id, status[:3], time.perf_counter() - started)
            added = [*self._headers, ("X-Request-Id", request_id)]
            return start_response(status, headers + added, *more)

        return _whole(self._app(environ, start))

    def _record(self, environ: WSGIEnvironment, request_id: str, status: str, took: float) -> None:
        endpoint = environ.get(ENDPOINT) or environ["werkzeug.request"].endpoint or "none"
        metrics.timer(endpoint, status).observe(took)
        if self._log:
            self._log.write(
                request_id=request_id,
                method=environ["REQUEST_METHOD"],
                path=environ["PATH_INFO"],
                status=int(status),
                ms=round(took * 1000, 2),
            )


def _whole(body: Iterable[bytes]) -> list[bytes]:
    """granian sends a list at once and frees the thread, where it would stream anything else."""
    try:
        return list(body)
    finally:
        if close := getattr(body, "close", None):
            close()
