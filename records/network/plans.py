"""A route's plan: everything that its table depends on, and nothing else."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, TypeAlias

from sqlalchemy import Connection, select, update

from policy_tables import Demand
from records.errors import InvalidError
from records.limits import MAX_CATEGORIES
from records.network import demands
from records.storage import jobs, schema
from records.storage.register import ROUTES, Record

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

    @property
    def categories(self) -> list[str]:
        return sorted({category for asked in self.stops.values() for category in asked})

    def demands(self, category: str, order: Sequence[str] | None = None) -> list[Demand]:
        """An agency without the category asks for none of it."""
        stored = (self.stops[agency].get(category, _NOTHING) for agency in order or self.stops)
        return [demands.load({category: distribution})[category] for distribution in stored]

    def knowing(self, known: KnownDemands) -> "Plan":
        """This plan with phoned-in requests in place of distributions."""
        stops = {agency: dict(asked) for agency, asked in self.stops.items()}
        for category in known.keys() & self.categories:
            for agency in known[category].keys() & stops:
                stops[agency][category] = Demand.fixed(known[category][agency]).to_dict()
        return replace(self, stops=stops)


def get(db: Connection, route_id: str) -> Plan:
    found = by_route(db, [route_id])
    if not found:
        ROUTES.get(db, route_id)  # says whether it is unknown or archived
    return found[route_id]


def by_route(db: Connection, route_ids: Collection[str]) -> dict[str, Plan]:
    """The plans of the routes in use, read in one statement so that each matches its revision."""
    query = (
        select(_routes.id, _routes.plan_revision, _routes.increment, _stops.agency_id)
        .add_columns(_agencies.demand, _agencies.learned, _agencies.pinned)
        .select_from(_JOINED)
        .where(_routes.id.in_(route_ids), ~_routes.archived)
        .order_by(_routes.id, _stops.position)
    )
    grouped = groupby(db.execute(query), lambda row: row.id)
    return {route_id: _from_rows(list(rows)) for route_id, rows in grouped}


def _from_rows(rows: Sequence[Record]) -> Plan:
    stops = {
        row.agency_id: demands.believed(row.demand, row.learned, pinned=row.pinned) for row in rows
    }
    return Plan(rows[0].id, rows[0].plan_revision, rows[0].increment, stops)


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
