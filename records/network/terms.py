"""When each route ran and who drove it, over time, so that an edit changes no day gone by."""

from collections.abc import Collection
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection, func, insert, select

from records.schedules.rule import Schedule
from records.storage import schema
from records.storage.register import ROUTES

_terms = schema.route_terms.c
_COLUMNS = ("schedule", "driver_id", "archived")


class Terms(NamedTuple):
    schedule: Schedule | None
    driver: str | None


def note(db: Connection, route_id: str) -> None:
    """Keep the route's terms as they are now, if they have changed."""
    now = {name: getattr(ROUTES.find(db, route_id), name) for name in _COLUMNS}
    latest = select(*_terms[_COLUMNS]).where(_terms.route_id == route_id)
    last = db.execute(latest.order_by(_terms.since.desc())).first()
    if last is None or last._asdict() != now:
        row = {"route_id": route_id, "since": datetime.now(UTC), **now}
        db.execute(insert(schema.route_terms), row)


def as_at(db: Connection, moment: datetime, route_ids: Collection[str] = ()) -> dict[str, Terms]:
    """The routes that were in use just before `moment`, or those of them that are named."""
    latest = select(_terms.route_id, func.max(_terms.since).label("since"))
    latest = latest.where(_terms.since < moment).group_by(_terms.route_id)
    then = (latest.where(_terms.route_id.in_(route_ids)) if route_ids else latest).subquery()
    query = select(schema.route_terms).join(
        then, (then.c.route_id == _terms.route_id) & (then.c.since == _terms.since)
    )
    return {
        row.route_id: Terms(row.schedule and Schedule.from_stored(row.schedule), row.driver_id)
        for row in db.execute(query.where(~_terms.archived))
    }
