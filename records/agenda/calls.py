"""Calls: requests that agencies phoned in ahead of one run."""

from datetime import date

from sqlalchemy import Connection, delete, insert, select

from records.errors import InvalidError
from records.network import plans
from records.network.plans import KnownDemands
from records.storage import schema

_calls = schema.calls.c


def get(db: Connection, route_id: str, day: date) -> KnownDemands:
    return between(db, route_id, day, day).get(day, {})


def between(db: Connection, route_id: str, first: date, last: date) -> dict[date, KnownDemands]:
    """Leaves out the calls of agencies that have since left the route."""
    on_route = select(schema.stops.c.agency_id).where(schema.stops.c.route_id == route_id)
    query = select(schema.calls).where(
        _calls.route_id == route_id,
        _calls.date.between(first, last),
        _calls.agency_id.in_(on_route),
    )
    found: dict[date, dict[str, dict[str, float]]] = {}
    for call in db.execute(query):
        found.setdefault(call.date, {}).setdefault(call.category, {})[call.agency_id] = call.demand
    return dict(found)


def record(
    db: Connection, route_id: str, day: date, agency_id: str, demand: float, category: str | None
) -> None:
    """Note a request, in place of any that the agency phoned in before."""
    category = withdraw(db, route_id, day, agency_id, category)
    call = {"agency_id": agency_id, "category": category, "demand": demand}
    db.execute(insert(schema.calls), {"route_id": route_id, "date": day, **call})


def withdraw(db: Connection, route_id: str, day: date, agency_id: str, category: str | None) -> str:
    """Forget a request, if there is one. Returns the category that was meant."""
    plan = plans.get(db, route_id)
    if agency_id not in plan.stops:
        raise InvalidError.at("agency", f"'{agency_id}' is not a stop on this route.")
    category = plans.choose_category(category, plan.categories)
    of_run = delete(schema.calls).where(_calls.route_id == route_id, _calls.date == day)
    db.execute(of_run.where(_calls.category == category, _calls.agency_id == agency_id))
    return category
