"""Work out what the first schema did not keep: each route's terms, and each run's line-up."""

import gzip
import json
from collections.abc import Collection, Sequence
from datetime import datetime, time, timedelta
from functools import lru_cache, partial
from itertools import groupby
from typing import Any, NamedTuple

import sqlalchemy as sa
from alembic import op

from policy_tables import Demand

revision = "0003"
down_revision = "0002"

# The food bank's time zone is not known here, so these allow for any.
_MOST_AHEAD_OF_UTC = timedelta(hours=14)
_LATEST_END_OF_DAY = timedelta(days=1, hours=12)

# A route is taken to have been as it now is, since the first sign of it.
_FIRST_TERMS = """
    INSERT INTO route_terms (route_id, since, schedule, driver_id, archived)
    SELECT id, COALESCE(
        (SELECT min(published_at) FROM route_tables WHERE route_id = routes.id),
        (SELECT min(entered_at) FROM estimates)
    ), schedule, driver_id, archived
    FROM routes
"""
_EVENTS = sa.text(
    "SELECT route_id, date, kind, category, driver, stops, received_at, sequence FROM events "
    "WHERE route_id = :route ORDER BY date, sequence"
).columns(date=sa.Date, received_at=sa.DateTime)
_STOPS = sa.text("SELECT agency_id FROM stops WHERE route_id = :route ORDER BY position")
_VERSIONS = sa.text(
    "SELECT version, published_at FROM route_tables WHERE route_id = :route ORDER BY version DESC"
).columns(published_at=sa.DateTime)
_TABLE = sa.text("SELECT gzipped FROM route_tables WHERE route_id = :route AND version = :version")
_MARK_TOO_EARLY = sa.text("UPDATE events SET too_early = TRUE WHERE sequence = :sequence")

Usual = dict[str, dict[str, float]]


class _Plan(NamedTuple):
    stops: Sequence[str]
    categories: Collection[str] | None  # None where no table tells


def upgrade() -> None:
    op.execute(_FIRST_TERMS)
    db = op.get_bind()
    runs = sa.Table("runs", sa.MetaData(), autoload_with=db, resolve_fks=False)
    usual = {row.id: _usual(row) for row in db.execute(sa.text("SELECT * FROM agencies"))}
    for route in db.execute(sa.text("SELECT id, driver_id FROM routes")).all():
        events = db.execute(_EVENTS, {"route": route.id}).all()
        if events:
            db.execute(runs.insert(), _runs(db, route, events, usual))
        for event in events:
            if event.date > (event.received_at + _MOST_AHEAD_OF_UTC).date():
                db.execute(_MARK_TOO_EARLY, {"sequence": event.sequence})
    op.drop_column("events", "stops")
    # The next solve adds to each table what a phone needs in order to solve for itself.
    op.execute("UPDATE routes SET table_version = NULL, job_id = NULL WHERE NOT archived")


def _usual(agency: Any) -> dict[str, float]:
    entered, learned = json.loads(agency.demand), json.loads(agency.learned)
    believed = entered if agency.pinned else {k: learned.get(k, v) for k, v in entered.items()}
    return {name: round(Demand.from_dict(each).mean, 3) for name, each in believed.items()}


def _runs(
    db: sa.Connection, route: Any, events: Sequence[Any], usual: Usual
) -> list[dict[str, Any]]:
    """A run had the plan of the newest table that there was when its first event arrived.

    The route as it is now would blame old runs for starving stops that were added since.
    """
    as_now = _Plan(db.scalars(_STOPS, {"route": route.id}).all(), None)
    versions = db.execute(_VERSIONS, {"route": route.id}).all()
    plan_of = lru_cache(maxsize=1)(partial(_plan, db, route.id))
    rows = []
    for _, each in groupby(events, lambda event: event.date):
        of_day = list(each)
        began = of_day[0].received_at
        version = next((row.version for row in versions if row.published_at <= began), None)
        rows.append(_run(of_day, plan_of(version) if version else as_now, route.driver_id, usual))
    return rows


def _plan(db: sa.Connection, route_id: str, version: int) -> _Plan:
    table = json.loads(gzip.decompress(db.scalar(_TABLE, {"route": route_id, "version": version})))
    return _Plan(table["stops"], table["categories"].keys())


def _run(events: list[Any], plan: _Plan, driver: str | None, usual: Usual) -> dict[str, Any]:
    """A finish recorded the stops of its day, which is surer than any table."""
    at_finish = [json.loads(event.stops) for event in events if event.stops]
    named = {event.category for event in events if event.category}
    is_known = plan.categories is not None or (at_finish and named)
    had = named.union(plan.categories or ())
    asked = {
        stop: {name: mean for name, mean in usual[stop].items() if not is_known or name in had}
        for stop in (at_finish[-1] if at_finish else plan.stops)
    }
    return {
        "route_id": events[0].route_id,
        "date": events[0].date,
        "driver_id": next((event.driver for event in events if event.driver), driver),
        "usual": json.dumps(asked),
        "settled": bool(at_finish),
        "day_ends_at": datetime.combine(events[0].date, time()) + _LATEST_END_OF_DAY,
        "event_count": len(events),
        "touched_at": events[-1].received_at,
    }
