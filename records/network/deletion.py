"""Deleting a record that should never have been added, if nothing has come to depend on it."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime

from sqlalchemy import Connection, delete, func, insert, select

from records.network import merged
from records.storage import schema
from records.storage.register import AGENCIES, DONORS, DRIVERS, ROUTES, Register

# The tables that are part of a record, and go with it.
_PARTS = {
    AGENCIES: [schema.estimates.c.agency_id],
    ROUTES: [schema.stops.c.route_id, schema.route_terms.c.route_id, schema.tables.c.route_id],
}
_USES = {
    "agencies": "has had another merged into it",
    "history": "has past requests",
    "replaced_history": "has past requests",
    "removed_visits": "has past requests",
    "events": "has been on a run",
    "runs": "has been on a run",
    "route_terms": "has had a route",
    "routes": "has had a route",
    "stops": "has been on a route",
    "tokens": "has been given a phone",
    "agency_links": "has been given a link to its page",
    "calls": "has phoned-in requests",
}


def routes_with(db: Connection, register: Register) -> dict[str, list[str]]:
    """For each agency, donor or driver, the names of the routes in use that have them."""
    found = defaultdict(list)
    routes = schema.routes.c
    if register is AGENCIES:
        query = select(schema.stops.c.agency_id, routes.name).join(schema.routes)
        for agency_id, name in db.execute(query.where(~routes.archived)):
            found[agency_id].append(name)
    elif register in (DONORS, DRIVERS):
        for route in ROUTES.rows(db):
            for key in route.donors if register is DONORS else [route.driver_id]:
                found[key].append(route.name)
    return dict(found)


def on_routes(names: Collection[str]) -> str:
    return f"is on the route{'s' * (len(names) > 1)} {', '.join(names)}"


def uses(
    db: Connection, register: Register, keys: Collection[str], since: datetime
) -> dict[str, str]:
    """Of the records, all added since then, those that something refers to, with words for what."""
    found: dict[str, str] = {}
    parts = {column.table for column in _PARTS.get(register, [])}
    referring = [
        key.parent
        for table in schema.metadata.tables.values()
        for key in table.foreign_keys
        if key.column.table is register.table and table not in parts
    ]
    # The rest are named in text or JSON, where no foreign key shows them.
    unkeyed = {DONORS: [schema.events.c.donor], AGENCIES: [schema.agencies.c.merged_into]}
    for column in referring + unkeyed.get(register, []):
        use = _USES.get(column.table.name, f"has {column.table.name.replace('_', ' ')}")
        found |= dict.fromkeys(db.scalars(select(column).where(column.in_(keys)).distinct()), use)
    if register in (AGENCIES, DONORS):
        runs = schema.runs.c
        named = runs.usual if register is AGENCIES else runs.pickup_after
        for lineup in db.scalars(select(named).where(runs.touched_at >= since)):
            found |= dict.fromkeys(lineup, _USES["runs"])
    if register is DONORS:
        for donors in db.scalars(select(schema.routes.c.donors)):
            found |= dict.fromkeys(donors, _USES["stops"])
    if register is AGENCIES:  # phones and sheets may still know the survivor by this id
        found |= dict.fromkeys(merged.survivors(db), "was merged into another")
    found |= {key: on_routes(on) for key, on in routes_with(db, register).items()}
    return {key: found[key] for key in keys if key in found}


def remove(db: Connection, register: Register, keys: Collection[str]) -> None:
    if register is ROUTES:
        _keep_last_versions(db, keys)
    for column in [*_PARTS.get(register, []), register.table.c.id]:
        db.execute(delete(column.table).where(column.in_(keys)))


def _keep_last_versions(db: Connection, route_ids: Collection[str]) -> None:
    """Servers and phones keep tables by route and version, so no version may be used twice."""
    tables, last = schema.tables.c, schema.last_versions
    theirs = tables.route_id.in_(route_ids)
    db.execute(delete(last).where(last.c.route_id.in_(select(tables.route_id).where(theirs))))
    newest = select(tables.route_id, func.max(tables.version)).where(theirs)
    db.execute(insert(last).from_select(last.c.keys(), newest.group_by(tables.route_id)))
