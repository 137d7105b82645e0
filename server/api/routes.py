"""Routes."""

from typing import Any

from api_spec import routes as schemas
from api_spec.common import PageQuery, page_of
from records.network import routes
from records.network.routes import Route
from records.schedules.rule import Schedule
from server.api.blueprint import Blueprint, if_revision, page, revised
from server.api.mending import put_away
from server.web.access import caller, open_to_drivers
from server.web.context import current_bank

blueprint = Blueprint("routes", "Agencies in the order that a truck visits them.")


@blueprint.get("/route")
@open_to_drivers
@blueprint.arguments(PageQuery, location="query")
@blueprint.response(200, page_of(schemas.Route))
def list_routes(query: dict[str, Any]) -> object:
    """List routes

    A driver sees those of which they are the usual driver.
    """
    with current_bank().read() as db:
        return page(routes.listing(db, driver=caller().driver, **query), query)


@blueprint.get("/route/<route_id>")
@open_to_drivers
@blueprint.response(200, schemas.Route)
def get_route(route_id: str) -> object:
    """Read a route"""
    with current_bank().read() as db:
        return revised(routes.get(db, route_id))


@blueprint.put("/route/<route_id>")
@blueprint.arguments(schemas.Route)
@blueprint.saves(schemas.Route)
def put_route(body: dict[str, Any], route_id: str) -> object:
    """Create or replace a route

    A change that affects its table queues a solve, which `job` names.
    """
    bank, written = current_bank(), body.get("schedule")
    body["schedule"] = Schedule.parse(written, bank.timezone) if written else None
    body.setdefault("donors", list(body.get("pickup_after", ())))
    with bank.edit() as db:
        kept = schemas.Route.kept_from(routes.by_id(db, [route_id]).get(route_id))
        outcome = routes.save(db, Route(route_id, **kept | body), if_revision=if_revision())
    with bank.read() as db:
        return revised(routes.get(db, route_id, archived_too=True), outcome)


@blueprint.delete("/route/<route_id>")
@blueprint.response(204)
def archive_route(route_id: str) -> None:
    """Archive a route

    Its runs and table versions stay, and a phone can still send what it recorded.
    """
    put_away("route", route_id)
