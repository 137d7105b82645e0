"""What a phone needs for the coming days, apart from the tables."""

from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import Connection

from records.agenda import calls, due, stand_ins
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
    covered = stand_ins.routes_covered_by(db, driver_id, *horizon(today)) if driver_id else ()
    theirs = routes.listing(db, driver=driver_id, also=covered, after=after, limit=limit)
    days = due.days(db, theirs, *horizon(today))
    return [_assignment(db, route, days[route.id], driver_id, today) for route in theirs]


def _assignment(
    db: Connection, route: Route, days: set[date], driver_id: str | None, today: date
) -> Assignment:
    first, last = horizon(today)
    covering = stand_ins.stand_ins(db, route.id, first, last)
    phoned = calls.between(db, route.id, first, last)
    stops, pickups = agencies.by_id(db, route.stops), donors.by_id(db, route.donors)
    return Assignment(
        id=route.id,
        name=route.name,
        stops=[stops[agency_id] for agency_id in route.stops],
        donors=[pickups[donor_id] for donor_id in route.donors],
        days=[
            Day(day, phoned.get(day, {}))
            for day in sorted(days)
            if driver_id in (None, covering.get(day, route.driver))
        ],
    )
