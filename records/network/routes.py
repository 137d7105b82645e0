"""Routes: agencies in the order that a truck visits them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy import Connection, delete, insert, select

from records.errors import Fault, InvalidError
from records.limits import MAX_STOPS
from records.network import agencies, donor_places, merged, plans, terms
from records.network.donor_places import PickupAfter
from records.schedules.rule import Schedule
from records.sorting import naturally
from records.storage import jobs, schema
from records.storage.register import AGENCIES, DONORS, DRIVERS, ROUTES, TRUCKS, Outcome, Record


@dataclass(frozen=True)
class Route:
    id: str
    name: str
    stops: tuple[str, ...]
    increment: float = 1
    typical_supply: float | Mapping[str, float] | None = None  # for every category, or for each
    donors: tuple[str, ...] = ()
    driver: str | None = None
    schedule: Schedule | None = None  # without one, the route can be driven on any day
    pickup_after: PickupAfter = field(default_factory=dict)
    truck: str | None = None
    start: int | None = None  # in minutes after midnight; by default, when its truck leaves
    # `save` ignores the rest.
    revision: int = 0
    policy_version: int | None = None  # None until the latest change has been solved
    job: str | None = None
    failure: str | None = None

    def typical_load(self, category: str) -> float | None:
        if isinstance(self.typical_supply, Mapping):
            return self.typical_supply.get(category)
        return self.typical_supply


def get(db: Connection, route_id: str, *, archived_too: bool = False) -> Route:
    return _with_stops(db, [ROUTES.get(db, route_id, archived_too=archived_too)])[0]


def listing(
    db: Connection,
    *,
    driver: str | None = None,
    also: Collection[str] = (),
    after: str = "",
    limit: int | None = None,
) -> list[Route]:
    """All routes or, given a `driver`, those they usually drive and those named in `also`.

    A page of them, which has a `limit`, is in order of id. The whole list is in order of name.
    """
    columns = schema.routes.c
    theirs = [(columns.driver_id == driver) | columns.id.in_(also)] if driver else []
    found = _with_stops(db, ROUTES.rows(db, *theirs, after=after, limit=limit))
    return found if limit else sorted(found, key=lambda route: naturally(route.name))


def by_id(db: Connection, route_ids: Collection[str]) -> dict[str, Route]:
    """Those of the routes that exist, archived or not."""
    return {route.id: route for route in _with_stops(db, ROUTES.some(db, route_ids))}


def ids(db: Connection, *, scheduled_only: bool = False) -> Sequence[str]:
    columns = schema.routes.c
    query = select(columns.id).where(~columns.archived).order_by(columns.id)
    return db.scalars(query.where(columns.schedule.is_not(None)) if scheduled_only else query).all()


def save(db: Connection, route: Route, *, if_revision: int | None = None) -> Outcome:
    """Create, replace or restore a route. Call it inside `FoodBank.edit`."""
    stored = ROUTES.find(db, route.id)
    old = _with_stops(db, [stored])[0] if stored else Route(route.id, route.name, ())
    route = _with_donors_following(after_merges(route, merged.survivors(db)), old)
    if faults := _faults(db, route) + _schedule_faults(route.schedule, old.schedule):
        raise InvalidError(faults)
    places = donor_places.in_driving_order(route.pickup_after, route.stops, route.donors)
    stops_changed = old.stops != tuple(route.stops)
    values = {
        "name": route.name,
        "increment": route.increment,
        "typical_supply": route.typical_supply,
        "donors": list(route.donors),
        "pickup_after": places,
        "driver_id": route.driver,
        "truck_id": route.truck,
        "start": route.start,
        "schedule": route.schedule and str(route.schedule),
    }
    outcome = ROUTES.put(
        db, route.id, values, if_revision=if_revision, changed_elsewhere=stops_changed
    )
    if stops_changed:
        store_stops(db, route.id, route.stops)
    terms.note(db, route.id)
    donors_changed = list(old.pickup_after.items()) != list(places.items())
    is_restored = stored is not None and stored.archived
    if stops_changed or donors_changed or is_restored or old.increment != route.increment:
        plans.check_categories(db, [route.id], "stops")
        plans.mark_changed(db, [route.id])
    return outcome


def after_merges(route: Route, survivors: Mapping[str, str]) -> Route:
    """On a route that stops at both agencies, the survivor keeps its own place."""
    if survivors.keys().isdisjoint(route.stops):
        return route
    kept = [stop for stop in route.stops if survivors.get(stop) not in route.stops]
    places = dict(route.pickup_after)
    if set(places.values()) <= set(route.stops):
        places = donor_places.among(places, route.stops, kept)
    return replace(
        route,
        stops=tuple(dict.fromkeys(survivors.get(stop, stop) for stop in kept)),
        pickup_after={donor: survivors.get(stop, stop) for donor, stop in places.items()},
    )


def store_stops(db: Connection, route_id: str, stops: Sequence[str]) -> None:
    db.execute(delete(schema.stops).where(schema.stops.c.route_id == route_id))
    rows = [
        {"route_id": route_id, "agency_id": agency_id, "position": position}
        for position, agency_id in enumerate(stops)
    ]
    db.execute(insert(schema.stops), rows)


def archive(db: Connection, route_id: str) -> None:
    ROUTES.archive(db, route_id)
    terms.note(db, route_id)
    plans.mark_changed(db, [route_id])


def queue_solve(db: Connection, route_ids: Sequence[str]) -> str:
    """Have a worker solve these routes, changed or not. Returns the job's id."""
    return jobs.add_for_routes(db, jobs.Kind.SOLVE, route_ids)


def _with_donors_following(route: Route, old: Route) -> Route:
    """A place that the edit left as it was follows the stops and donors that the edit changed.

    A place that the edit gives is taken at its word, and puts its donor on the route.
    """
    given = {
        donor: agency
        for donor, agency in route.pickup_after.items()
        if old.pickup_after.get(donor) != agency
    }
    untouched = {
        donor: agency
        for donor, agency in route.pickup_after.items()
        if donor not in given and donor in route.donors
    }
    places = donor_places.among(untouched, old.stops, route.stops) | given
    donors = (*route.donors, *(donor for donor in given if donor not in route.donors))
    return replace(route, donors=donors, pickup_after=places)


def _faults(db: Connection, route: Route) -> list[Fault]:
    if not 1 <= len(route.stops) <= MAX_STOPS:
        return [Fault("stops", f"A route has 1 to {MAX_STOPS} stops, not {len(route.stops):,}.")]
    faults = [
        Fault("stops", f"'{agency_id}' appears {count} times. An agency stands once on a route.")
        for agency_id, count in Counter(route.stops).items()
        if count > 1
    ]
    faults += AGENCIES.unknown(db, "stops", route.stops)
    lacking = agencies.without_estimate(db, route.stops)
    faults += [Fault("stops", agencies.estimate_needed(name)) for name in lacking.values()]
    faults += DONORS.unknown(db, "donors", route.donors)
    faults += [
        Fault(
            "pickup_after", f"'{donor}' cannot come after '{agency}', which is not on this route."
        )
        for donor, agency in route.pickup_after.items()
        if agency not in route.stops
    ]
    if route.truck:
        faults += TRUCKS.unknown(db, "truck", [route.truck])
    if route.driver:
        faults += DRIVERS.unknown(db, "driver", [route.driver])
    return faults


def _schedule_faults(new: Schedule | None, old: Schedule | None) -> list[Fault]:
    """A rule that RFC 5545 forbids may stay on a route that has it, but cannot be entered."""
    breach = new.breach() if new and not (old and old.parts == new.parts) else None
    return [Fault("schedule", breach)] if breach else []


def _with_stops(db: Connection, rows: Sequence[Record]) -> list[Route]:
    stops: dict[str, list[str]] = defaultdict(list)
    query = select(schema.stops).where(schema.stops.c.route_id.in_([row.id for row in rows]))
    for stop in db.execute(query.order_by(schema.stops.c.position)):
        stops[stop.route_id].append(stop.agency_id)
    return [
        Route(
            id=row.id,
            name=row.name,
            stops=tuple(stops[row.id]),
            increment=row.increment,
            typical_supply=row.typical_supply,
            donors=tuple(row.donors),
            pickup_after=row.pickup_after,
            driver=row.driver_id,
            truck=row.truck_id,
            start=row.start,
            schedule=row.schedule and Schedule.from_stored(row.schedule),
            revision=row.revision,
            policy_version=row.table_version,
            job=row.job_id,
            failure=row.failure,
        )
        for row in rows
    ]
