"""What happens to every request: an id, security headers, a line in the log, and a timing."""

import logging
import random
import time

from flask import Flask, Response, g, request

from records.errors import UnavailableError
from server import logs
from server.web import timings
from server.web.context import current_settings

log = logging.getLogger(__name__)

# The web server sets this in the WSGI environ of a request that waited too long for a thread.
OVERDUE = "fairstop.overdue"

_POLICY = (
    "default-src 'self'; img-src 'self' data:{tiles}; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def install(app: Flask) -> None:
    """Call this before installing anything that could refuse a request."""
    app.before_request(_begin)
    app.after_request(_record)
    app.after_request(_secure)


def _begin() -> None:
    g.started = time.perf_counter()
    logs.request_id.set(f"{random.getrandbits(64):016x}")
    if request.environ.get(OVERDUE):
        raise UnavailableError("The server is busy. Try again shortly.")


def _secure(response: Response) -> Response:
    origin = current_settings().tile_origin if request.path.startswith("/dispatch") else None
    policy = _POLICY.format(tiles=f" {origin}" if origin else "")
    response.headers.add("Content-Security-Policy", policy)
    response.headers.add("X-Content-Type-Options", "nosniff")
    response.headers.setdefault("Referrer-Policy", "same-origin")
    if current_settings().is_https:
        response.headers.add("Strict-Transport-Security", "max-age=31536000")
    return response


def _record(response: Response) -> Response:
    took, status = time.perf_counter() - g.started, response.status_code
    timings.observe(request.endpoint or "none", status, took)
    facts = {"method": request.method, "path": logs.without_secrets(request.path), "status": status}
    log.info("request", extra={"facts": facts | {"ms": round(took * 1000, 2)}})
    response.headers.add("X-Request-Id", logs.request_id.get())
    return response
