"""The days on which routes go out: the same answer for phones, dispatchers and the night's job."""

from collections.abc import Collection
from datetime import date, timedelta
from functools import cache

from sqlalchemy import Connection

from records.agenda import calls, holidays
from records.agenda.arrangements import Arrangements
from records.network.routes import Route
from records.schedules.rule import Schedule


def days(
    db: Connection, routes: Collection[Route], first: date, last: date
) -> dict[str, set[date]]:
    """Each route's days from `first` to `last` inclusive. The first rule that applies decides.

    1. A run with no stop left to make stays at home.
    2. A run that was cancelled or moved away is off, and one that was moved here goes.
    3. A holiday, or a day off in the route's schedule, is off.
    4. A run goes if it is scheduled, or has a stand-in, an added stop or a phoned-in request.

    A route with no schedule may go out on any day.
    """
    every_day = [first + timedelta(days=ahead) for ahead in range((last - first).days + 1)]
    route_ids = [route.id for route in routes]
    arranged = Arrangements(db, first, last, route_ids)
    days_off = holidays.between(db, first, last)
    phoned = calls.of_runs(db, route_ids, first, last)

    @cache
    def scheduled(schedule: Schedule | None) -> set[date]:
        return set(schedule.dates(first, last) if schedule else every_day)

    def goes(route: Route, day: date) -> bool:
        run = arranged.of(route.id, day)
        if arranged.left_out(route.id, day).issuperset([*route.stops, *run.added]):
            return False
        if run.goes is not None:
            return run.goes
        if day in days_off or (route.schedule and day in route.schedule.skipped):
            return False
        is_arranged = bool(run.stand_in or run.added or (route.id, day) in phoned)
        return is_arranged or day in scheduled(route.schedule)

    return {route.id: {day for day in every_day if goes(route, day)} for route in routes}


def coming(db: Connection, route: Route, first: date, count: int) -> list[date]:
    """The route's next days, looking up to two years ahead."""
    for span in (timedelta(weeks=count + 1), timedelta(days=2 * 366)):
        if len(found := days(db, [route], first, first + span)[route.id]) >= count:
            break
    return sorted(found)[:count]
