"""A route's plan: everything that its table depends on, and nothing else."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, TypeAlias

import orjson
from sqlalchemy import Connection, select, update

from policy_tables import Demand
from records.errors import InvalidError
from records.limits import MAX_CATEGORIES
from records.network import demands, donor_places
from records.network.donor_places import PickupAfter
from records.storage import jobs, schema
from records.storage.register import AGENCIES, DONORS, ROUTES, Record

KnownDemands: TypeAlias = Mapping[str, Mapping[str, float]]  # category → agency → request

_NOTHING = Demand.fixed(0).to_dict()
_routes, _stops, _agencies = schema.routes.c, schema.stops.c, schema.agencies.c
_JOINED = schema.routes.join(schema.stops).join(schema.agencies)


@dataclass(frozen=True)
class Plan:
    route_id: str
    revision: int
    increment: float
    # Agency → category → distribution, in route order. Kept as stored, since advice reads one
    # category of up to twenty.
    stops: Mapping[str, Mapping[str, Any]]
    # Only donors that have a place are counted on. The others are part of the first load.
    pickup_after: PickupAfter = field(default_factory=dict)
    gives: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by donor, as `stops`

    @property
    def tag(self) -> str:
        """The same for two plans of a route just when their tables would be alike."""
        content = orjson.dumps([self.increment, self.stops, self.pickup_after, self.gives])
        return hashlib.sha256(content).hexdigest()[:16]

    @property
    def categories(self) -> list[str]:
        return sorted({category for asked in self.stops.values() for category in asked})

    def demands(self, category: str, order: Sequence[str] | None = None) -> list[Demand]:
        """An agency without the category asks for none of it."""
        stored = (self.stops[agency].get(category, _NOTHING) for agency in order or self.stops)
        return [demands.load({category: distribution})[category] for distribution in stored]

    def donations(
        self,
        category: str,
        order: Sequence[str] | None = None,
        donors: Collection[str] | None = None,
    ) -> list[tuple[int, Demand]]:
        """What the donors usually give, each with the position of the stop that it follows.

        Off the planned order, a donor whose place has been passed is taken to come next.
        """
        stops = list(self.stops)
        order = order or stops
        places = donor_places.among(self.pickup_after, stops, order)
        return [
            (order.index(places.get(donor, order[0])), donation)
            for donor, donation in self.donations_by_donor(category).items()
            if donors is None or donor in donors
        ]

    def donations_by_donor(self, category: str) -> dict[str, Demand]:
        giving = (donor for donor, gives in self.gives.items() if category in gives)
        return {donor: Demand.from_dict(self.gives[donor][category]) for donor in giving}

    def knowing(self, known: KnownDemands) -> "Plan":
        """This plan with phoned-in requests in place of distributions."""
        stops = {agency: dict(asked) for agency, asked in self.stops.items()}
        for category in known.keys() & self.categories:
            for agency in known[category].keys() & stops:
                stops[agency][category] = Demand.fixed(known[category][agency]).to_dict()
        return replace(self, stops=stops)


def get(db: Connection, route_id: str, *, archived_too: bool = False) -> Plan:
    found = by_route(db, [route_id], archived_too=archived_too)
    if not found:
        ROUTES.get(db, route_id)  # says whether it is unknown or archived
    return found[route_id]


def by_route(
    db: Connection, route_ids: Collection[str], *, archived_too: bool = False
) -> dict[str, Plan]:
    """The revision is read with the stops and before the donors, so no plan is older than it."""
    query = (
        select(_routes.id, _routes.plan_revision, _routes.increment, _routes.pickup_after)
        .add_columns(_stops.agency_id, _agencies.demand, _agencies.learned, _agencies.pinned)
        .select_from(_JOINED)
        .where(_routes.id.in_(route_ids), *[] if archived_too else [~_routes.archived])
        .order_by(_routes.id, _stops.position)
    )
    grouped = groupby(db.execute(query).all(), lambda row: row.id)
    return {route_id: _from_rows(db, list(rows)) for route_id, rows in grouped}


def with_stops(db: Connection, plan: Plan, stops: Sequence[str], pickup_after: PickupAfter) -> Plan:
    """The plan for a run that makes other stops than its route does."""
    known = dict(plan.stops)
    if others := set(stops) - known.keys():
        known |= {row.id: _asks(row) for row in AGENCIES.some(db, others)}
    gives = plan.gives if pickup_after == plan.pickup_after else _gives(db, pickup_after)
    visited = {stop: known[stop] for stop in stops}
    return replace(plan, stops=visited, pickup_after=pickup_after, gives=gives)


def _from_rows(db: Connection, rows: Sequence[Record]) -> Plan:
    route, stops = rows[0], {row.agency_id: _asks(row) for row in rows}
    places = route.pickup_after
    return Plan(route.id, route.plan_revision, route.increment, stops, places, _gives(db, places))


def _asks(agency: Record) -> dict[str, Any]:
    return demands.believed(agency.demand, agency.learned, pinned=agency.pinned)


def _gives(db: Connection, donor_ids: Collection[str]) -> dict[str, dict[str, Any]]:
    found = {row.id: row for row in DONORS.some(db, donor_ids)} if donor_ids else {}
    return {donor: found[donor].donation | found[donor].learned for donor in donor_ids}


def categories(db: Connection, route_id: str) -> list[str]:
    """The categories of a route, archived or not."""
    asked = db.scalars(select(_agencies.demand).select_from(_JOINED).where(_routes.id == route_id))
    return sorted({category for demand in asked for category in demand})


def choose_category(named: str | None, among: Collection[str]) -> str:
    """The category that a request means. It may name none when there is only one."""
    if named is None and len(among) == 1:
        return next(iter(among))
    if named is None or named not in among:
        cause = f"This route has no category '{named}'." if named else "Name a category."
        raise InvalidError.at("category", f"{cause} Its categories are: {', '.join(among)}.")
    return named


def check_categories(db: Connection, route_ids: Collection[str], field: str) -> None:
    for route_id in route_ids:
        if (count := len(categories(db, route_id))) > MAX_CATEGORIES:
            raise InvalidError.at(
                field,
                f"The route '{route_id}' would have {count} categories. "
                f"The limit is {MAX_CATEGORIES}.",
            )


def visiting(db: Connection, agency_ids: Collection[str]) -> Sequence[str]:
    """The routes in use that stop at any of these agencies."""
    query = select(_routes.id).join(schema.stops).distinct()
    return db.scalars(query.where(_stops.agency_id.in_(agency_ids), ~_routes.archived)).all()


def counting_on(db: Connection, donor_ids: Collection[str]) -> list[str]:
    """The routes in use on which any of these donors has a place."""
    query = select(_routes.id, _routes.pickup_after).where(_routes.pickup_after != {})
    rows = db.execute(query.where(~_routes.archived))
    return [row.id for row in rows if row.pickup_after.keys() & donor_ids]


def mark_changed(db: Connection, route_ids: Collection[str]) -> None:
    """From this commit on, the routes' published tables no longer answer."""
    db.execute(
        update(schema.routes)
        .where(_routes.id.in_(route_ids))
        .values(plan_revision=_routes.plan_revision + 1, table_version=None, job_id=None)
    )


def queue_changed(db: Connection) -> None:
    """Queue one job for all the routes that this transaction marked as changed."""
    unqueued = _routes.job_id.is_(None)
    if route_ids := db.scalars(select(_routes.id).where(unqueued).order_by(_routes.id)).all():
        job_id = jobs.add_for_routes(db, jobs.Kind.UPDATE, route_ids)
        db.execute(update(schema.routes).where(unqueued).values(job_id=job_id))
