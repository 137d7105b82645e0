"""An agency's coming visits, by the same calendar that the trucks follow."""

from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import Connection, select

from records.agenda import due
from records.agenda.arrangements import Arrangements
from records.network import plans, routes
from records.network.routes import Route
from records.runs import store
from records.storage import schema

_SPANS = (timedelta(weeks=5), timedelta(days=366))


@dataclass(frozen=True)
class Visit:
    date: date
    route: Route
    is_certain: bool  # a route with no schedule may go out on any day, or not


def coming(db: Connection, agency_id: str, today: date) -> list[Visit]:
    """The next visit of each route, earliest first.

    Tomorrow's is listed even while today's is still to come, since its reminder is sent today.
    """
    found = [
        visit
        for route in routes_of(db, agency_id, today)
        for visit in _next_of(db, route, agency_id, today)
    ]
    return sorted(found, key=lambda visit: (visit.date, visit.route.start or 0, visit.route.id))


def routes_of(db: Connection, agency_id: str, first: date) -> list[Route]:
    """The routes in use that stop at the agency, always or on some date from `first` on."""
    changes = schema.stop_changes.c
    added = select(changes.route_id).join(schema.routes).where(~schema.routes.c.archived)
    added = added.where(changes.agency_id == agency_id, changes.date >= first, changes.visited)
    return list(routes.by_id(db, {*plans.visiting(db, [agency_id]), *db.scalars(added)}).values())


def _next_of(db: Connection, route: Route, agency_id: str, today: date) -> list[Visit]:
    for span in _SPANS:
        if visits := _between(db, route, agency_id, today, today + span):
            break
    kept = visits[:1] + [visit for visit in visits if visit.is_certain][:1]
    return [visit for visit in visits if visit in kept or (visit.date - today).days <= 1]


def _between(db: Connection, route: Route, agency_id: str, today: date, last: date) -> list[Visit]:
    arranged, run = Arrangements(db, today, last, [route.id]), store.get(db, route.id, today)
    under_way = {today} if run.standing else set()

    def stops_here(day: date) -> bool:
        if day == today:
            return agency_id in run.remaining and not run.is_over
        is_stop = agency_id in route.stops or agency_id in arranged.of(route.id, day).added
        return is_stop and agency_id not in arranged.left_out(route.id, day)

    def is_certain(day: date) -> bool:
        changed = arranged.of(route.id, day)
        is_arranged = changed.goes or changed.stand_in or changed.added
        return bool(route.schedule or is_arranged or day in under_way)

    days = due.days(db, [route], today, last)[route.id] | under_way
    return [Visit(day, route, is_certain(day)) for day in sorted(days) if stops_here(day)]
