"""An agency can be merged into another."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("agencies", sa.Column("merged_into", sa.Text()))
    op.create_index("ix_agencies_merged_into", "agencies", ["merged_into"])
