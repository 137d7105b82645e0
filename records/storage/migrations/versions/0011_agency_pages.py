"""Agencies' own pages: their links, how to reach them, and what they state there."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    for name in ("email", "language"):
        op.add_column("agencies", sa.Column(name, sa.Text(), nullable=False, server_default=""))
    op.add_column(
        "agencies", sa.Column("reminders", sa.Boolean(), nullable=False, server_default=sa.true())
    )
    op.add_column(
        "closures", sa.Column("by_agency", sa.Boolean(), nullable=False, server_default=sa.false())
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
