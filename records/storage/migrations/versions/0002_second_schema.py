"""The second schema's tables and columns. The next migration fills them from older records."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _add_donors_as_stops()
    _add_calendar()
    _add_runs()
    _add_mending()
    _add_planning()
    _add_agency_pages()
    _add_housekeeping()


def _add_donors_as_stops() -> None:
    for table, column in [
        ("donors", "donation"),
        ("donors", "learned"),
        ("routes", "pickup_after"),
    ]:
        op.add_column(table, sa.Column(column, sa.Text(), nullable=False, server_default="{}"))


def _add_calendar() -> None:
    op.create_table(
        "route_terms",
        sa.Column("route_id", sa.Text(), sa.ForeignKey("routes.id"), primary_key=True),
        sa.Column("since", sa.DateTime(), primary_key=True),
        sa.Column("schedule", sa.Text()),
        sa.Column("driver_id", sa.Text(), sa.ForeignKey("drivers.id")),
        sa.Column("archived", sa.Boolean(), nullable=False),
    )
    op.create_table(
        "holidays",
        sa.Column("date", sa.Date(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
    )
    op.create_table(
        "closures",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("agency_id", sa.Text(), sa.ForeignKey("agencies.id"), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("by_agency", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
    op.create_index("ix_closures_agency_id_last", "closures", ["agency_id", "last"])
    op.create_table(
        "run_changes",
        sa.Column("route_id", sa.Text(), sa.ForeignKey("routes.id"), primary_key=True),
        sa.Column("date", sa.Date(), primary_key=True),
        sa.Column("goes", sa.Boolean(), nullable=False),
        sa.Column("moved_to", sa.Date()),
    )
    op.create_table(
        "stop_changes",
        sa.Column("route_id", sa.Text(), sa.ForeignKey("routes.id"), primary_key=True),
        sa.Column("date", sa.Date(), primary_key=True),
        sa.Column("agency_id", sa.Text(), sa.ForeignKey("agencies.id"), primary_key=True),
        sa.Column("visited", sa.Boolean(), nullable=False),
        sa.Column("after", sa.Text(), sa.ForeignKey("agencies.id")),
    )


def _add_runs() -> None:
    op.create_table(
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


def _add_mending() -> None:
    op.create_table(
        "changes",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("author", sa.Text()),
        sa.Column("summary", sa.Text(), nullable=False),
    )
    op.add_column("agencies", sa.Column("merged_into", sa.Text()))
    op.create_index("ix_agencies_merged_into", "agencies", ["merged_into"])
    op.add_column("history", sa.Column("import_id", sa.Text()))
    op.create_table(
        "replaced_history",
        sa.Column("replaced_by", sa.Text(), primary_key=True),
        *_visit(),
        sa.Column("amount", sa.Double(), nullable=False),
        sa.Column("delivered", sa.Boolean(), nullable=False),
        sa.Column("import_id", sa.Text()),
    )
    op.create_table("removed_visits", *_visit())
    op.create_table(
        "imports",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("filename", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("created", sa.Integer(), nullable=False),
        sa.Column("updated", sa.Integer(), nullable=False),
        sa.Column("unchanged", sa.Integer(), nullable=False),
        sa.Column("edits", sa.Text(), nullable=False),
        sa.Column("fits", sa.Text()),
        sa.Column("undone_at", sa.DateTime()),
    )
    op.create_table(
        "last_versions",
        sa.Column("route_id", sa.Text(), primary_key=True),
        sa.Column("version", sa.Integer(), nullable=False),
    )


def _add_planning() -> None:
    for table in "agencies", "donors":
        op.add_column(table, sa.Column("town", sa.Text(), nullable=False, server_default=""))
        op.add_column(table, sa.Column("hours", sa.Text()))
        op.add_column(table, sa.Column("stop_minutes", sa.Integer()))
    op.add_column("donors", sa.Column("latitude", sa.Double()))
    op.add_column("donors", sa.Column("longitude", sa.Double()))
    op.add_column("routes", sa.Column("truck_id", sa.Text()))
    op.add_column("routes", sa.Column("start", sa.Integer()))
    _create_register(
        "food_bank",
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("phone", sa.Text(), nullable=False),
        sa.Column("latitude", sa.Double()),
        sa.Column("longitude", sa.Double()),
    )
    _create_register(
        "trucks",
        sa.Column("days", sa.Text(), nullable=False),
        sa.Column("capacity", sa.Double()),
        sa.Column("start", sa.Integer(), nullable=False),
        sa.Column("shift_hours", sa.Double(), nullable=False),
        sa.Column("most_stops", sa.Integer()),
    )
    op.create_table(
        "proposals",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("supply", sa.Text(), nullable=False),
        sa.Column("equal_loads", sa.Boolean(), nullable=False),
        sa.Column("pins", sa.Text(), nullable=False),
        sa.Column("plans", sa.Text()),
        sa.Column("applied", sa.Integer()),
        sa.Column("edits", sa.Text()),
    )
    op.create_table(
        "loading_sheets",
        sa.Column("date", sa.Date(), primary_key=True),
        sa.Column("food", sa.Text(), nullable=False),
        sa.Column("loads", sa.Text(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
    )


def _add_agency_pages() -> None:
    for name in ("email", "language"):
        op.add_column("agencies", sa.Column(name, sa.Text(), nullable=False, server_default=""))
    op.add_column(
        "agencies", sa.Column("reminders", sa.Boolean(), nullable=False, server_default=sa.true())
    )
    op.create_table(
        "agency_links",
        sa.Column("digest", sa.Text(), primary_key=True),
        sa.Column("agency_id", sa.Text(), sa.ForeignKey("agencies.id"), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("expires_at", sa.DateTime()),
    )
    op.create_index("ix_agency_links_agency_id", "agency_links", ["agency_id"])
    op.create_table(
        "stated_requests",
        sa.Column("route_id", sa.Text(), sa.ForeignKey("routes.id"), primary_key=True),
        sa.Column("date", sa.Date(), primary_key=True),
        sa.Column("category", sa.Text(), primary_key=True),
        sa.Column("agency_id", sa.Text(), sa.ForeignKey("agencies.id"), primary_key=True),
        sa.Column("amount", sa.Double(), nullable=False),
        sa.Column("usual", sa.Double(), nullable=False),
        sa.Column("counted", sa.Text(), nullable=False),
    )
    op.create_index("ix_stated_requests_agency_id_date", "stated_requests", ["agency_id", "date"])
    op.create_table(
        "reminders",
        sa.Column("date", sa.Date(), primary_key=True),
        sa.Column("kind", sa.Text(), primary_key=True),
        sa.Column("subject", sa.Text(), primary_key=True),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("next_try_at", sa.DateTime()),
        sa.Column("sent_at", sa.DateTime()),
        sa.Column("error", sa.Text()),
    )


def _add_housekeeping() -> None:
    op.add_column("installation", sa.Column("unit", sa.Text()))
    op.create_table(
        "sign_ins",
        sa.Column("digest", sa.Text(), primary_key=True),
        sa.Column("token_digest", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
    )
    op.add_column("tokens", sa.Column("heard_at", sa.DateTime()))
    op.create_table("edition", sa.Column("id", sa.Text(), primary_key=True))
    _create_register("wordings", sa.Column("text", sa.Text(), nullable=False))


def _create_register(name: str, *columns: sa.Column[Any]) -> None:
    op.create_table(
        name,
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
        *columns,
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
    )


def _visit() -> list[sa.Column[Any]]:
    return [
        sa.Column("agency_id", sa.Text(), sa.ForeignKey("agencies.id"), primary_key=True),
        sa.Column("category", sa.Text(), primary_key=True),
        sa.Column("date", sa.Date(), primary_key=True),
    ]
