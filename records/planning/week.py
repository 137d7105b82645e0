"""One week: who drives what, who or what is booked twice, and which agencies are on no route."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import combinations
from typing import Literal

from records.agenda import holidays
from records.agenda.arrangements import Arrangement, Arrangements
from records.food_bank import FoodBank
from records.network import names, routes
from records.network.routes import Route
from records.planning import timetables
from records.runs import overview
from records.runs.overview import RouteOfDay
from records.sorting import naturally
from records.storage.register import AGENCIES

Status = Literal["goes", "cancelled", "moved", "holiday", "no_stops"]


@dataclass(frozen=True)
class Booking:
    """A route on a date on which it goes out, or usually would."""

    route: Route
    date: date
    status: Status
    driver: str | None = None
    stand_in: bool = False
    stops: int = 0
    moved_to: datetime.date | None = None


@dataclass(frozen=True)
class Clash:
    date: date
    kind: Literal["driver", "truck"]
    id: str
    routes: list[str]


@dataclass(frozen=True)
class Week:
    days: list[date]  # from Monday
    holidays: Mapping[date, str]
    routes: list[Route]  # in order of name
    bookings: list[Booking]
    clashes: list[Clash]
    unrouted: Mapping[str, str]  # the names of the agencies that are on no route, by id


def around(bank: FoodBank, day: date) -> Week:
    """The week that holds the day. This may ask the road server, so call it outside a write."""
    days = [day + timedelta(days=ahead - day.weekday()) for ahead in range(7)]
    with bank.snapshot() as db:
        in_use, days_off = routes.listing(db), holidays.between(db, days[0], days[-1])
        arranged = Arrangements(db, days[0], days[-1])
        going = {each: overview.routes_of(bank, db, each) for each in days}
        agencies = names.in_use(db, AGENCIES)
    bookings = [
        _going(each, on)
        for on in days
        for each in going[on]
        # A route with no schedule may go on any day, which books nobody until it is arranged.
        if each.route.schedule or each.run.standing or (each.route.id, on) in arranged.by_run
    ]
    booked = {(each.route.id, each.date) for each in bookings}
    for route in in_use:
        usual = route.schedule.dates(days[0], days[-1]) if route.schedule else ()
        for on in days:
            run = arranged.of(route.id, on)
            if (route.id, on) in booked or not (on in usual or run.goes is False):
                continue
            all_shut = arranged.left_out(route.id, on).issuperset(route.stops)
            if status := _why_not(run, is_holiday=on in days_off, all_shut=all_shut):
                bookings.append(Booking(route, on, status, moved_to=run.moved_to))
    bookings.sort(key=lambda each: (each.date, naturally(each.route.name)))
    shown = {route.id: route for route in (*(each.route for each in bookings), *in_use)}
    visited = {stop for route in in_use for stop in route.stops}
    return Week(
        days=days,
        holidays=days_off,
        routes=sorted(shown.values(), key=lambda route: naturally(route.name)),
        bookings=bookings,
        clashes=list(_clashes(bank, [each for each in bookings if each.date >= bank.today()])),
        unrouted={key: name for key, name in agencies.items() if key not in visited},
    )


def _going(each: RouteOfDay, day: date) -> Booking:
    stands_in = each.driver not in (None, each.route.driver)
    return Booking(each.route, day, "goes", each.driver, stands_in, len(each.run.stops))


def _why_not(run: Arrangement, *, is_holiday: bool, all_shut: bool) -> Status | None:
    """None for a past day on which the route did not yet have its schedule."""
    if run.goes is False:
        return "moved" if run.moved_to else "cancelled"
    return "holiday" if is_holiday else "no_stops" if all_shut else None


def _clashes(bank: FoodBank, bookings: Sequence[Booking]) -> Iterator[Clash]:
    """Two routes in a day are no clash if the first is known to be back before the next leaves."""
    sharing: dict[tuple[date, Literal["driver", "truck"], str], list[Route]] = defaultdict(list)
    for each in bookings:
        if each.driver:
            sharing[each.date, "driver", each.driver].append(each.route)
        if each.status == "goes" and each.route.truck:
            sharing[each.date, "truck", each.route.truck].append(each.route)
    for (day, kind, key), theirs in sharing.items():
        if len(theirs) > 1:
            out = {route.id: _hours_out(bank, route, day) for route in theirs}
            at_once = {
                route_id
                for one, other in combinations(out, 2)
                if out[one][0] < out[other][1] and out[other][0] < out[one][1]
                for route_id in (one, other)
            }
            if at_once:
                yield Clash(day, kind, key, [each for each in out if each in at_once])


def _hours_out(bank: FoodBank, route: Route, day: date) -> tuple[float, float]:
    times = timetables.of_run(bank, route, day)
    return times.start, times.returns or math.inf
