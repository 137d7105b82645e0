"""An import can be undone, and a visit can be removed from an agency's history."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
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


def _visit() -> list[sa.Column[Any]]:
    return [
        sa.Column("agency_id", sa.Text(), sa.ForeignKey("agencies.id"), primary_key=True),
        sa.Column("category", sa.Text(), primary_key=True),
        sa.Column("date", sa.Date(), primary_key=True),
    ]
