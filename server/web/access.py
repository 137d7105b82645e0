"""Who is calling, and what they may reach. An endpoint is for dispatchers unless it says not."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Any, TypeVar

from flask import current_app, g, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, TooManyRequests, Unauthorized

from records.agenda import assignments, stand_ins
from records.network import changes, tokens
from records.network.tokens import Caller
from records.runs import store
from server.web import guesses
from server.web.context import current_bank
from server.web.parsing import has_json, read_day, read_json
from server.web.proxies import client_address

View = TypeVar("View", bound=Callable[..., Any])

_OPEN_TO_DRIVERS = "open_to_drivers"


def open_to_drivers(view: View) -> View:
    """Let drivers call this view. If its path names a route, it has to be one of theirs."""
    setattr(view, _OPEN_TO_DRIVERS, True)
    return view


def caller() -> Caller:
    found: Caller = g.caller
    return found


def _bearer() -> str:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not secret:
        raise _unauthorized("Send the header `Authorization: Bearer <token>`.")
    return secret.strip()


def authenticate(secret: str, route_id: str | None = None) -> Caller:
    digest = tokens.digest(secret)
    with current_bank().read() as db:
        if found := tokens.caller(db, digest, route_id):
            return found
    if current_app.extensions["guesses"].is_too_many(client_address(), digest):
        raise TooManyRequests(
            "Too many wrong tokens. Wait a minute.", retry_after=guesses.WINDOW_SECONDS
        )
    raise _unauthorized("This token is unknown or revoked. Ask a dispatcher for a new one.")


def admit(view: Callable[..., Any], route_id: str | None) -> None:
    """Refuse the request unless its bearer may call this view, on this route."""
    g.caller = found = authenticate(_bearer(), route_id)
    changes.author.set(found.token_id)
    if found.driver is None:
        return
    if not hasattr(view, _OPEN_TO_DRIVERS):
        raise Forbidden("Only a dispatcher may do this.")
    if route_id and not found.has_route and not _stands_in(found.driver, route_id):
        raise Forbidden("This is not your route on this date. Ask a dispatcher to assign it.")


def _stands_in(driver: str, route_id: str) -> bool:
    """A stand-in reaches their own dates' runs, and the route itself while one is coming up.

    So does whoever began a run, even if the route has since been given to another.
    """
    bank, named = current_bank(), _dates_named()
    today, last = assignments.horizon(bank.today())
    spans = [(day, day) for day in named] or [(today - timedelta(days=1), last)]
    with bank.read() as db:
        return all(
            route_id in stand_ins.routes_covered_by(db, driver, *span)
            or store.has_driven(db, driver, route_id, *span)
            for span in spans
        )


def _dates_named() -> list[date]:
    body = read_json() if has_json() and request.method == "POST" else None
    named = [(request.view_args or {}).get("date"), *request.args.getlist("date")]
    if isinstance(body, dict):
        named.append(body.get("date"))
    return [read_day(text) for text in named if text is not None]


def _unauthorized(detail: str) -> Unauthorized:
    return Unauthorized(detail, www_authenticate=WWWAuthenticate("bearer"))
