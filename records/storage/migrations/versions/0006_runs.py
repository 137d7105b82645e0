"""Each run keeps its own driver, stops and categories, and events say more."""

import json
from datetime import datetime, time, timedelta
from itertools import groupby
from typing import Any

import sqlalchemy as sa
from alembic import op

from policy_tables import Demand

revision = "0006"
down_revision = "0005"

# The food bank's time zone is not known here, so these allow for any.
_MOST_AHEAD_OF_UTC = timedelta(hours=14)
_LATEST_END_OF_DAY = timedelta(days=1, hours=12)

_EVENTS = sa.text(
    "SELECT route_id, date, kind, category, driver, stops, received_at, sequence FROM events "
    "WHERE route_id = :route ORDER BY date, sequence"
).columns(date=sa.Date, received_at=sa.DateTime)


def upgrade() -> None:
    runs = op.create_table(
        "runs",
        sa.Column("route_id", sa.Text(), sa.ForeignKey("routes.id"), primary_key=True),
        sa.Column("date", sa.Date(), primary_key=True),
        sa.Column("driver_id", sa.Text(), sa.ForeignKey("drivers.id")),
        sa.Column("usual", sa.Text(), nullable=False),
        sa.Column("pickup_after", sa.Text(), nullable=False, server_default="{}"),
        sa.Column("dropped", sa.Text(), nullable=False, server_default="[]"),
        sa.Column("settled", sa.Boolean(), nullable=False),
        sa.Column("day_ends_at", sa.DateTime(), nullable=False),
        sa.Column("accepted", sa.Text(), nullable=False, server_default="[]"),
        sa.Column("event_count", sa.Integer(), nullable=False),
        sa.Column("touched_at", sa.DateTime(), nullable=False),
    )
    op.create_index("ix_runs_date", "runs", ["date"])
    op.create_index("ix_runs_driver_id_date", "runs", ["driver_id", "date"])
    for name in ("reason", "received_by", "temperature_unit", "note", "phone"):
        op.add_column("events", sa.Column(name, sa.Text()))
    op.add_column("events", sa.Column("top_up", sa.Boolean()))
    op.add_column("events", sa.Column("temperature", sa.Double()))
    op.add_column(
        "events", sa.Column("too_early", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.create_index("ix_events_donor_date", "events", ["donor", "date"])
    _fill(runs)
    op.drop_column("events", "stops")
    # The next solve adds to each table what a phone needs in order to solve for itself.
    op.execute("UPDATE routes SET table_version = NULL, job_id = NULL WHERE NOT archived")


def _fill(runs: sa.Table) -> None:
    db = op.get_bind()
    usual = {row.id: _usual(row) for row in db.execute(sa.text("SELECT * FROM agencies"))}
    of_route = sa.text("SELECT agency_id FROM stops WHERE route_id = :route ORDER BY position")
    mark = sa.text("UPDATE events SET too_early = TRUE WHERE sequence = :sequence")
    for route in db.execute(sa.text("SELECT id, driver_id FROM routes")).all():
        stops = db.scalars(of_route, {"route": route.id}).all()
        events = db.execute(_EVENTS, {"route": route.id}).all()
        by_date = groupby(events, lambda event: event.date)
        if rows := [_run(list(each), stops, route.driver_id, usual) for _, each in by_date]:
            db.execute(runs.insert(), rows)
        for event in events:
            if event.date > (event.received_at + _MOST_AHEAD_OF_UTC).date():
                db.execute(mark, {"sequence": event.sequence})


def _usual(agency: Any) -> dict[str, float]:
    entered, learned = json.loads(agency.demand), json.loads(agency.learned)
    believed = entered if agency.pinned else {k: learned.get(k, v) for k, v in entered.items()}
    return {name: round(Demand.from_dict(each).mean, 3) for name, each in believed.items()}


def _run(
    events: list[Any], stops: Any, driver: str | None, usual: dict[str, dict[str, float]]
) -> dict[str, Any]:
    """A finish recorded the stops of its day. A finished run had the categories that it names."""
    at_finish = [json.loads(event.stops) for event in events if event.stops]
    named = {event.category for event in events if event.category} if at_finish else None
    asked = {
        stop: {name: mean for name, mean in usual[stop].items() if not named or name in named}
        for stop in (at_finish[-1] if at_finish else stops)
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
