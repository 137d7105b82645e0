"""Calls: requests that agencies phoned in ahead of one run."""

from collections.abc import Collection
from datetime import date

from sqlalchemy import Connection, delete, exists, insert, select

from records.agenda.arrangements import Arrangements
from records.errors import InvalidError
from records.network import merged, plans
from records.network.plans import KnownDemands
from records.storage import schema

_calls, _stops, _changes = schema.calls.c, schema.stops.c, schema.stop_changes.c
_IS_OF_A_STOP = exists().where(
    _stops.route_id == _calls.route_id, _stops.agency_id == _calls.agency_id
) | exists().where(
    _changes.route_id == _calls.route_id,
    _changes.date == _calls.date,
    _changes.agency_id == _calls.agency_id,
    _changes.visited,
)


def get(db: Connection, route_id: str, day: date) -> KnownDemands:
    return of_runs(db, [route_id], day, day).get((route_id, day), {})


def of_runs(
    db: Connection, route_ids: Collection[str], first: date, last: date
) -> dict[tuple[str, date], KnownDemands]:
    """By route and date. Leaves out the calls of agencies that have since left the route."""
    query = select(schema.calls).where(
        _calls.route_id.in_(route_ids), _calls.date.between(first, last), _IS_OF_A_STOP
    )
    found: dict[tuple[str, date], dict[str, dict[str, float]]] = {}
    for call in db.execute(query.order_by(*schema.calls.primary_key)):
        by_category = found.setdefault((call.route_id, call.date), {})
        by_category.setdefault(call.category, {})[call.agency_id] = call.demand
    return dict(found)


def record(
    db: Connection, route_id: str, day: date, agency_id: str, demand: float, category: str | None
) -> None:
    """Note a request, in place of any that the agency phoned in before."""
    agency_id = merged.survivor(db, agency_id)
    category = withdraw(db, route_id, day, agency_id, category)
    call = {"agency_id": agency_id, "category": category, "demand": demand}
    db.execute(insert(schema.calls), {"route_id": route_id, "date": day, **call})


def withdraw(db: Connection, route_id: str, day: date, agency_id: str, category: str | None) -> str:
    """Forget a request, if there is one. Returns the category that was meant."""
    plan, agency_id = plans.get(db, route_id), merged.survivor(db, agency_id)
    if agency_id in Arrangements(db, day, day, [route_id]).of(route_id, day).added:
        plan = plans.with_stops(db, plan, [*plan.stops, agency_id], {})
    if agency_id not in plan.stops:
        raise InvalidError.at("agency", f"'{agency_id}' is not a stop on this route.")
    category = plans.choose_category(category, plan.categories)
    of_run = delete(schema.calls).where(_calls.route_id == route_id, _calls.date == day)
    db.execute(of_run.where(_calls.category == category, _calls.agency_id == agency_id))
    return category
