"""Every error leaves the API as an RFC 9457 problem document."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, jsonify
from werkzeug.exceptions import HTTPException, InternalServerError

from records import errors
from records.errors import FairstopError, Fault, InvalidError

CONTENT_TYPE = "application/problem+json"
RETRY_AFTER_SECONDS = 5

_STATUSES: dict[type[FairstopError], HTTPStatus] = {
    errors.NotFoundError: HTTPStatus.NOT_FOUND,
    errors.ConflictError: HTTPStatus.CONFLICT,
    errors.StaleError: HTTPStatus.PRECONDITION_FAILED,
    errors.TooLargeError: HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
    errors.InvalidError: HTTPStatus.UNPROCESSABLE_ENTITY,
    errors.UnavailableError: HTTPStatus.SERVICE_UNAVAILABLE,
}


def install(app: Flask) -> None:
    app.register_error_handler(FairstopError, _refusal)
    app.register_error_handler(HTTPException, _http_error)


def status_of(error: FairstopError) -> HTTPStatus:
    return next(_STATUSES[kind] for kind in type(error).__mro__ if kind in _STATUSES)


def faults_in(messages: Any, path: str = "") -> Iterator[Fault]:
    """Flatten marshmallow's nested messages."""
    if not isinstance(messages, dict):
        yield Fault(path, " ".join(map(str, messages)))
        return
    for key, inner in messages.items():
        name = "" if key == "_schema" else str(key)[:100].encode(errors="replace").decode()
        yield from faults_in(inner, ".".join(filter(None, [path, name])))


def _refusal(error: FairstopError) -> Response:
    faults = error.faults if isinstance(error, InvalidError) else ()
    response = _problem(status_of(error), str(error), faults)
    if isinstance(error, errors.UnavailableError):
        response.retry_after = RETRY_AFTER_SECONDS
    return response


def _http_error(error: HTTPException) -> Response:
    detail = error.description or ""
    if isinstance(error, InternalServerError):
        detail = "This is a fault in Fairstop. The log has its cause under the X-Request-Id."
    response = _problem(HTTPStatus(error.code or 500), detail)
    response.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return response


def _problem(status: HTTPStatus, detail: str, faults: Sequence[Fault] = ()) -> Response:
    body = {"type": "about:blank", "title": status.phrase, "status": status, "detail": detail}
    listed = [{k: v for k, v in asdict(fault).items() if v is not None} for fault in faults]
    response = jsonify(body | {"errors": listed} if listed else body)
    response.status_code, response.content_type = status, CONTENT_TYPE
    return response
