"""The days on which routes go out: the same answer for phones, dispatchers and the night's job."""

from collections.abc import Collection
from datetime import date, timedelta
from functools import cache

from sqlalchemy import Connection, select

from records.network.routes import Route
from records.schedules.rule import Schedule
from records.storage import schema

_stand_ins, _calls, _stops = schema.stand_ins.c, schema.calls.c, schema.stops.c


def days(
    db: Connection, routes: Collection[Route], first: date, last: date
) -> dict[str, set[date]]:
    """Each route's days from `first` to `last` inclusive.

    Without a schedule it may go out on any. With one, a stand-in or a call from one of its stops
    on an unscheduled day means that it runs then too.
    """

    @cache
    def scheduled(schedule: Schedule | None) -> list[date]:
        if schedule:
            return schedule.dates(first, last)
        return [first + timedelta(days=ahead) for ahead in range((last - first).days + 1)]

    found = {route.id: set(scheduled(route.schedule)) for route in routes}
    covered = select(_stand_ins.route_id, _stand_ins.date)
    phoned = select(_calls.route_id, _calls.date).where(
        _stops.route_id == _calls.route_id, _stops.agency_id == _calls.agency_id
    )
    for query in (covered, phoned):
        route_id, day = query.selected_columns
        for row in db.execute(query.where(route_id.in_(found), day.between(first, last))):
            found[row.route_id].add(row.date)
    return found
