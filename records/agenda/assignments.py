"""What a phone needs for the coming days, apart from the tables."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import Connection

from records.agenda import calls, due, stand_ins
from records.agenda.arrangements import Arrangements
from records.network import agencies, donors, routes
from records.network.agencies import Agency
from records.network.donors import Donor
from records.network.plans import KnownDemands
from records.network.routes import Route

DAYS_AHEAD = 7


@dataclass(frozen=True)
class Day:
    date: date
    known_demands: KnownDemands


@dataclass(frozen=True)
class Assignment:
    id: str
    name: str
    stops: list[Agency]
    donors: list[Donor]
    days: list[Day]


def horizon(today: date) -> tuple[date, date]:
    """The coming days: those whose tables are solved at night and kept on phones."""
    return today, today + timedelta(days=DAYS_AHEAD - 1)


def assignments(
    db: Connection, driver_id: str | None, today: date, *, after: str = "", limit: int | None = None
) -> list[Assignment]:
    """A driver's routes, own or covered, with the days they drive them. For None, every route."""
    first, last = horizon(today)
    covered = stand_ins.routes_covered_by(db, driver_id, first, last) if driver_id else ()
    theirs = routes.listing(db, driver=driver_id, also=covered, after=after, limit=limit)
    days = days_driven(db, theirs, driver_id, first, last)
    phoned = calls.of_runs(db, days.keys(), first, last)
    stops = agencies.by_id(db, {stop for route in theirs for stop in route.stops})
    pickups = donors.by_id(db, {donor for route in theirs for donor in route.donors})
    return [
        Assignment(
            id=route.id,
            name=route.name,
            stops=[stops[agency_id] for agency_id in route.stops],
            donors=[pickups[donor_id] for donor_id in route.donors],
            days=[Day(day, phoned.get((route.id, day), {})) for day in days[route.id]],
        )
        for route in theirs
    ]


def days_driven(
    db: Connection, driven: Collection[Route], driver_id: str | None, first: date, last: date
) -> dict[str, list[date]]:
    """For each route, the days on which it is due with this driver, or for None with any."""
    days = due.days(db, driven, first, last)
    arranged = Arrangements(db, first, last, days.keys())
    return {
        route.id: [
            day
            for day in sorted(days[route.id])
            if driver_id in (None, arranged.of(route.id, day).stand_in or route.driver)
        ]
        for route in driven
    }
