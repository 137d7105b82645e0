"""Published tables. A version, once published, never changes and is never deleted."""

import gzip
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any

import orjson
from sqlalchemy import Connection, Select, bindparam, func, insert, select, update

import policy_tables
from policy_tables import RouteTable
from records.advice import day_plans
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
        # A solved table holds its demands, and twenty categories of long lists would take 350 MB.
        document, *others = (_document_of(plan, name, unit) for name in plan.categories)
        for other in others:
            document["categories"] |= other["categories"]
        digest = hashlib.sha256(orjson.dumps(document)).hexdigest()
        return cls(plan.route_id, plan.revision, document, digest)


def get(db: Connection, route_id: str, version: int) -> Published:
    query = select(_tables.version, _tables.digest, _tables.gzipped, _tables.published_at)
    row = db.execute(query.where(_tables.route_id == route_id, _tables.version == version)).first()
    if row is None:
        raise NotFoundError(f"The route '{route_id}' has no table of version {version}.")
    return Published(*row)


def current(bank: FoodBank, route_id: str, day: date | None = None) -> Published:
    """The table for the route as it is now or, where that differs, for its run on one day.

    Whatever no worker has solved yet is solved and published here, so that nobody waits for one.
    """
    while True:
        with bank.snapshot() as db:
            version = ROUTES.get(db, route_id).table_version
            if version and not day:
                return get(db, route_id, version)
            plan = day_plans.get(db, route_id, day) if day else plans.get(db, route_id)
            for_day = day if day and plan.tag != plans.get(db, route_id).tag else None
            if version and not for_day:
                return get(db, route_id, version)
        draft = Draft.solve(plan, bank.unit)
        with bank.read() as db:
            version = _unchanged(db, [draft], for_day).get(route_id) if for_day else None
        # There is no version if the route changed during the solve.
        if version := version or publish(bank, [draft], for_day).get(route_id):
            with bank.read() as db:
                return get(db, route_id, version)


def publish(bank: FoodBank, drafts: Sequence[Draft], day: date | None = None) -> dict[str, int]:
    """Publish drafts, all or none, and return each route's version.

    A draft like the last table keeps that version. One whose plan has since changed is dropped.
    """
    with bank.write() as db:
        revisions = _lock_routes(db, [draft.route_id for draft in drafts])
        fresh = [draft for draft in drafts if draft.plan_revision == revisions.get(draft.route_id)]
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


def _document_of(plan: Plan, category: str, unit: str) -> dict[str, Any]:
    return RouteTable(
        route=plan.route_id,
        version=0,
        unit=unit,
        increment=plan.increment,
        stops=tuple(plan.stops),
        categories={category: policy_tables.solve(plan.demands(category))},
        donors=plan.pickup_after,
        donations={category: plan.donations_by_donor(category)},
    ).to_dict()


def _lock_routes(db: Connection, route_ids: Sequence[str]) -> dict[str, int]:
    query = select(_routes.id, _routes.plan_revision).where(_routes.id.in_(route_ids))
    # The weaker lock lets drivers go on storing events, whose foreign key shares the row.
    locked = query.order_by(_routes.id).with_for_update(key_share=True)
    return {row.id: row.plan_revision for row in db.execute(locked)}


def _newest(drafts: Sequence[Draft]) -> Select[str, int]:
    newest = select(_tables.route_id, func.max(_tables.version).label("version"))
    of_routes = _tables.route_id.in_([draft.route_id for draft in drafts])
    return newest.where(of_routes).group_by(_tables.route_id)


def _unchanged(db: Connection, drafts: Sequence[Draft], day: date | None) -> dict[str, int]:
    """The version of each draft that is just like the last table published for the day."""
    for_day = _newest(drafts).where(_tables.date == day).subquery()
    last = select(_tables.route_id, _tables.digest, _tables.version).join(
        for_day, (for_day.c.route_id == _tables.route_id) & (for_day.c.version == _tables.version)
    )
    digests = {draft.route_id: draft.digest for draft in drafts}
    return {key: version for key, digest, version in db.execute(last) if digest == digests[key]}


def _store(db: Connection, drafts: Sequence[Draft], day: date | None) -> dict[str, int]:
    last = schema.last_versions
    removed = select(last).where(last.c.route_id.in_([draft.route_id for draft in drafts]))
    highest = {row.route_id: row.version for row in db.execute(removed)}
    highest |= dict(db.execute(_newest(drafts)).all())
    versions, rows = _unchanged(db, drafts, day), []
    for draft in drafts:
        if draft.route_id not in versions:
            versions[draft.route_id] = highest.get(draft.route_id, 0) + 1
            rows.append(_row(draft, versions[draft.route_id], day))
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
