"""Donors become stops, the calendar gains exceptions, and mending leaves a trace."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

# A route is taken to have been as it now is, since the first sign of it.
_FIRST_TERMS = """
    INSERT INTO route_terms (route_id, since, schedule, driver_id, archived)
    SELECT id, COALESCE(
        (SELECT min(published_at) FROM route_tables WHERE route_id = routes.id),
        (SELECT min(entered_at) FROM estimates)
    ), schedule, driver_id, archived
    FROM routes
"""


def upgrade() -> None:
    for table, column in [
        ("donors", "donation"),
        ("donors", "learned"),
        ("routes", "pickup_after"),
    ]:
        op.add_column(table, sa.Column(column, sa.Text(), nullable=False, server_default="{}"))
    op.create_table(
        "route_terms",
        sa.Column("route_id", sa.Text(), sa.ForeignKey("routes.id"), primary_key=True),
        sa.Column("since", sa.DateTime(), primary_key=True),
        sa.Column("schedule", sa.Text()),
        sa.Column("driver_id", sa.Text(), sa.ForeignKey("drivers.id")),
        sa.Column("archived", sa.Boolean(), nullable=False),
    )
    op.execute(_FIRST_TERMS)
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
    op.create_table(
        "changes",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("author", sa.Text()),
        sa.Column("summary", sa.Text(), nullable=False),
    )
    op.create_table("edition", sa.Column("id", sa.Text(), primary_key=True))
