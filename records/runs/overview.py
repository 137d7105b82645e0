"""One day across all routes. Every query here is by date, so years of runs cost it nothing."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection, select

from records.agenda import due, stand_ins
from records.network import routes
from records.network.routes import Route
from records.runs import store
from records.runs.fold import Run, fold
from records.storage import schema


@dataclass(frozen=True)
class Outing:
    """A route that goes out on the day, or may."""

    route: Route
    driver: str | None
    run: Run

    @property
    def stops_done(self) -> int:
        return len(self.run.stops) - len(self.run.remaining)


def lowest_fill_rate(run: Run) -> float | None:
    """Over all categories. None before the first delivery."""
    served = (cargo for cargo in run.categories.values() if cargo.visits)
    return min((cargo.min_fill_rate for cargo in served), default=None)


def outings(db: Connection, day: date) -> list[Outing]:
    """Those with flags first, then those on the road, those yet to start, and those finished."""
    recorded = {route_id: run for (_, route_id), run in store.between(db, day, day).items()}
    in_use = routes.listing(db)
    days = due.days(db, in_use, day, day)
    going = {route.id: route for route in in_use if days[route.id]}
    going |= routes.by_id(db, recorded.keys() - going.keys())
    covering = stand_ins.stand_ins_on(db, day, going)
    found = [
        Outing(route, covering.get(key, route.driver), recorded.get(key) or fold(route.stops, []))
        for key, route in going.items()
    ]
    return sorted(found, key=_urgency)


def failures(db: Connection) -> list[Route]:
    """The routes in use whose last solve failed."""
    columns = schema.routes.c
    failing = db.scalars(select(columns.id).where(columns.failure.is_not(None), ~columns.archived))
    return sorted(routes.by_id(db, failing.all()).values(), key=lambda route: route.name)


def driven(db: Connection, route_id: str, first: date, last: date) -> dict[date, Run]:
    """One route's runs that have events, latest first."""
    events = schema.events.c
    stored = store.events_by_run(db, events.date.between(first, last), events.route_id == route_id)
    stops = routes.get(db, route_id).stops
    return {day: fold(stops, stored[day, key]) for day, key in sorted(stored, reverse=True)}


@dataclass(frozen=True)
class Readiness:
    """How far a new food bank has come toward its first run."""

    agencies: bool
    routes: bool
    drivers: bool
    phones: bool
    runs: bool

    @property
    def is_set_up(self) -> bool:
        """A food bank that works from paper has runs, and may never have a phone."""
        return self.routes and (self.runs or (self.drivers and self.phones))


def readiness(db: Connection) -> Readiness:
    in_use = select(schema.routes).where(~schema.routes.c.archived)
    queries = [
        select(schema.agencies).where(~schema.agencies.c.archived),
        in_use,
        in_use.where(schema.routes.c.driver_id.is_not(None)),
        select(schema.tokens).where(schema.tokens.c.driver_id.is_not(None)),
        select(schema.events),
    ]
    return Readiness(*(bool(db.scalar(select(query.exists()))) for query in queries))


def _urgency(outing: Outing) -> tuple[bool, bool, bool, str]:
    run = outing.run
    return not run.flags, run.finished, not run.standing, outing.route.name.casefold()
