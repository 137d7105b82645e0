"""One day across all routes. Every query here is by date, so years of runs cost it nothing."""

from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import Connection, select

from records.agenda import due
from records.agenda.arrangements import Arrangements
from records.food_bank import FoodBank
from records.network import routes, terms
from records.network.routes import Route
from records.runs import store
from records.runs.fold import Run
from records.sorting import naturally
from records.storage import schema


@dataclass(frozen=True)
class RouteOfDay:
    """A route that goes out on the day, or went, with its run."""

    route: Route
    driver: str | None
    run: Run

    @property
    def stops_done(self) -> int:
        return len(self.run.stops) - len(self.run.remaining)


def routes_of(bank: FoodBank, db: Connection, day: date) -> list[RouteOfDay]:
    """Those with something wrong first, then on the road, yet to start, and finished."""
    begun = {key[1]: run for key, run in store.between(db, day, day).items() if run.standing}
    in_use = _as_they_were(bank, db, day) if day < bank.today() else routes.listing(db)
    days, arranged = due.days(db, in_use, day, day), Arrangements(db, day, day)
    waiting = [route for route in in_use if days[route.id] and route.id not in begun]
    empty = store.some(db, [(day, route.id) for route in waiting])
    found = [
        RouteOfDay(route, arranged.of(route.id, day).stand_in or route.driver, empty[day, route.id])
        for route in waiting
    ]
    found += [
        RouteOfDay(route, begun[key].lineup.driver, begun[key])
        for key, route in routes.by_id(db, begun).items()
    ]
    return sorted(found, key=_urgency)


def under_way(db: Connection, route_id: str, today: date) -> Run | None:
    """Today's run, if an edit of the route would reach it on the road."""
    run = store.get(db, route_id, today)
    return run if run.standing and not run.finished else None


def failures(db: Connection) -> list[Route]:
    """The routes in use whose last solve failed."""
    columns = schema.routes.c
    failing = db.scalars(select(columns.id).where(columns.failure.is_not(None), ~columns.archived))
    found = routes.by_id(db, failing.all()).values()
    return sorted(found, key=lambda route: naturally(route.name))


def driven(db: Connection, route_id: str, first: date, last: date) -> dict[date, Run]:
    """One route's runs that have events, latest first."""
    found = store.between(db, first, last, [route_id])
    return {day: run for (day, _), run in reversed(found.items()) if run.standing}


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


def _as_they_were(bank: FoodBank, db: Connection, day: date) -> list[Route]:
    then = terms.as_at(db, bank.end_of(day))
    return [replace(route, **then[key]._asdict()) for key, route in routes.by_id(db, then).items()]


def _urgency(each: RouteOfDay) -> tuple[object, ...]:
    run = each.run
    return not run.needs_a_look, run.finished, not run.standing, naturally(each.route.name)
