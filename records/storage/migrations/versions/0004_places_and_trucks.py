"""Places gain opening hours, and the food bank a depot, trucks and proposals for its routes."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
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


def _create_register(name: str, *columns: sa.Column[Any]) -> None:
    op.create_table(
        name,
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
        *columns,
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
    )
