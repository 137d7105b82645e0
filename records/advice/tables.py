"""Published tables. A version, once published, never changes and is never deleted."""

import gzip
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any

import orjson
from sqlalchemy import Connection, bindparam, func, insert, select, update

import policy_tables
from policy_tables import RouteTable
from records.agenda import calls
from records.errors import NotFoundError
from records.food_bank import FoodBank
from records.network import plans
from records.network.plans import Plan
from records.storage import schema
from records.storage.register import ROUTES

_tables, _routes = schema.tables.c, schema.routes.c


@dataclass(frozen=True)
class Published:
    version: int
    digest: str
    gzipped: bytes
    published_at: datetime

    def read(self) -> RouteTable:
        return RouteTable.from_dict(orjson.loads(gzip.decompress(self.gzipped)))


@dataclass(frozen=True)
class Draft:
    """A solved table that has no version yet."""

    route_id: str
    plan_revision: int
    document: dict[str, Any]
    digest: str

    @classmethod
    def solve(cls, plan: Plan, unit: str) -> "Draft":
        solved = {name: policy_tables.solve(plan.demands(name)) for name in plan.categories}
        document = RouteTable(
            route=plan.route_id,
            version=0,
            unit=unit,
            increment=plan.increment,
            stops=tuple(plan.stops),
            categories=solved,
        ).to_dict()
        digest = hashlib.sha256(orjson.dumps(document)).hexdigest()
        return cls(plan.route_id, plan.revision, document, digest)


def get(db: Connection, route_id: str, version: int) -> Published:
    query = select(_tables.version, _tables.digest, _tables.gzipped, _tables.published_at)
    row = db.execute(query.where(_tables.route_id == route_id, _tables.version == version)).first()
    if row is None:
        raise NotFoundError(f"The route '{route_id}' has no table of version {version}.")
    return Published(*row)


def current(bank: FoodBank, route_id: str, day: date | None = None) -> Published:
    """The table for the route as it is now, with the day's phoned-in requests if it has any.

    Whatever no worker has solved yet is solved and published here, so that nobody waits for one.
    """
    while True:
        with bank.read() as db:
            version = ROUTES.get(db, route_id).table_version
            known = calls.get(db, route_id, day) if day else {}
            if version and not known:
                return get(db, route_id, version)
            plan = plans.get(db, route_id).knowing(known)
        versions = publish(bank, [Draft.solve(plan, bank.unit)], day if known else None)
        if route_id in versions:  # or else the route changed during the solve
            with bank.read() as db:
                return get(db, route_id, versions[route_id])


def publish(bank: FoodBank, drafts: Sequence[Draft], day: date | None = None) -> dict[str, int]:
    """Publish drafts, all or none, and return each route's version.

    A draft like the last table keeps that version. One whose plan has since changed is dropped.
    """
    with bank.write() as db:
        revisions = _lock_routes(db, [draft.route_id for draft in drafts])
        fresh = [draft for draft in drafts if draft.plan_revision == revisions[draft.route_id]]
        versions = _store(db, fresh, day)
        if versions and day is None:
            db.execute(
                update(schema.routes).where(_routes.id == bindparam("route_id")),
                [
                    {"route_id": route_id, "table_version": version, "failure": None}
                    for route_id, version in versions.items()
                ],
            )
    return versions


def record_failures(db: Connection, causes: Mapping[str, str]) -> None:
    """Keep why routes could not be solved, to show beside them until they can."""
    for route_id, cause in causes.items():
        db.execute(update(schema.routes).where(_routes.id == route_id).values(failure=cause))


def _lock_routes(db: Connection, route_ids: Sequence[str]) -> dict[str, int]:
    query = select(_routes.id, _routes.plan_revision).where(_routes.id.in_(route_ids))
    # The weaker lock lets drivers go on storing events, whose foreign key shares the row.
    locked = query.order_by(_routes.id).with_for_update(key_share=True)
    return {row.id: row.plan_revision for row in db.execute(locked)}


def _store(db: Connection, drafts: Sequence[Draft], day: date | None) -> dict[str, int]:
    route_ids = [draft.route_id for draft in drafts]
    newest = select(_tables.route_id, func.max(_tables.version).label("version"))
    newest = newest.where(_tables.route_id.in_(route_ids)).group_by(_tables.route_id)
    highest = {row.route_id: row.version for row in db.execute(newest)}
    for_day = newest.where(_tables.date == day).subquery()
    last = select(_tables.route_id, _tables.digest, _tables.version).join(
        for_day, (for_day.c.route_id == _tables.route_id) & (for_day.c.version == _tables.version)
    )
    unchanged = {(row.route_id, row.digest): row.version for row in db.execute(last)}

    versions, rows = {}, []
    for draft in drafts:
        version = unchanged.get((draft.route_id, draft.digest))
        if version is None:
            version = highest.get(draft.route_id, 0) + 1
            rows.append(_row(draft, version, day))
        versions[draft.route_id] = version
    if rows:
        db.execute(insert(schema.tables), rows)
    return versions


def _row(draft: Draft, version: int, day: date | None) -> dict[str, Any]:
    body = orjson.dumps(draft.document | {"version": version})
    return {
        "route_id": draft.route_id,
        "version": version,
        "date": day,
        "digest": draft.digest,
        "gzipped": gzip.compress(body, compresslevel=6, mtime=0),
        "published_at": datetime.now(UTC),
    }
