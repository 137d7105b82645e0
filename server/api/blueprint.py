"""The kind of blueprint that every part of the API is: strict about input, closed by default."""

import re
from collections.abc import Callable, Sequence
from typing import Any, Protocol

import flask_smorest
from flask import current_app, request

from api_spec.fields import SLUG, Schema
from records.errors import InvalidError
from records.storage.register import Outcome
from server.web import access, parsing

_ETAG = r'^(?:W/)?"([0-9]{1,9})(?:-gzip)?"$'  # a proxy that compresses may mark the tag so
_IF_MATCH = {
    "in": "header",
    "name": "If-Match",
    "schema": {"type": "string", "pattern": _ETAG},
    "description": "The ETag that you read. If someone has saved since, the answer is 412.",
}


class _Decorating(Protocol):
    def __call__(self, *args: Any, **kwargs: Any) -> Callable[[access.View], access.View]: ...


class Blueprint(flask_smorest.Blueprint):  # type: ignore[misc]
    ARGUMENTS_PARSER = parsing.Parser()

    def __init__(self, name: str, description: str, *, public: bool = False) -> None:
        super().__init__(name, __name__, description=description)
        if not public:
            self.before_request(_guard)

    # flask-smorest has no types. These give them to the decorators that views use.
    get: _Decorating
    put: _Decorating
    post: _Decorating
    delete: _Decorating
    arguments: _Decorating
    response: _Decorating
    alt_response: _Decorating
    doc: _Decorating

    def saves(self, schema: type[Schema]) -> Callable[[access.View], access.View]:
        """Describe a PUT that creates or replaces a record, and that honours `If-Match`."""
        replaced = self.response(200, schema, description="Replaced, or unchanged.")
        created = self.alt_response(201, schema=schema, description="Created.", success=True)
        return lambda view: self.conditional(created(replaced(view)))

    def conditional(self, view: access.View) -> access.View:
        """Describe a view that honours `If-Match`."""
        return self.doc(parameters=[_IF_MATCH])(view)


def _guard() -> None:
    arguments = request.view_args or {}
    route_id = arguments.get("route_id")
    if route_id is not None and not SLUG.fullmatch(route_id):
        route_id = None  # refused just below, once the caller is known
    access.admit(current_app.view_functions[request.endpoint or ""], route_id)
    parsing.read_path(arguments)


class _Identified(Protocol):
    @property
    def id(self) -> str: ...


class _Revised(Protocol):
    @property
    def revision(self) -> int: ...


def page(items: Sequence[_Identified], query: dict[str, Any]) -> dict[str, Any]:
    is_full = len(items) == query["limit"]
    return {"items": items, "next": items[-1].id if is_full else None}


def if_revision() -> int | None:
    """The revision that the caller last read, if they sent it as `If-Match`."""
    header = request.headers.get("If-Match", "*")
    if header == "*":
        return None
    if not (tag := re.fullmatch(_ETAG, header)):
        raise InvalidError.at("If-Match", "Send the one ETag that came with the record.")
    return int(tag[1])


def revised(record: _Revised, outcome: Outcome | None = None) -> tuple[object, int, dict[str, str]]:
    return record, 201 if outcome is Outcome.CREATED else 200, {"ETag": f'"{record.revision}"'}
