"""Proposed routes and loads."""

from sqlalchemy import (
    Boolean,
    Column,
    Date,
    Integer,
    Table,
    Text,
)

from records.storage.schema.parts import Instant, Json, metadata

# What the planner was asked and the plans it gave, as a dispatcher has since rearranged them.
proposals = Table(
    "proposals",
    metadata,
    Column("id", Text, primary_key=True),
    Column("created_at", Instant, nullable=False),
    Column("revision", Integer, nullable=False, default=1),
    Column("supply", Json, nullable=False),
    Column("equal_loads", Boolean, nullable=False),
    Column("pins", Json, nullable=False),
    # Null until the job with the same id has ended well.
    Column("plans", Json),
    # The number of the plan that was applied, and each route before and after, for undoing it.
    Column("applied", Integer),
    Column("edits", Json),
)

# A day's food by category, and the part of it that each route's truck is to take.
loading_sheets = Table(
    "loading_sheets",
    metadata,
    Column("date", Date, primary_key=True),
    Column("food", Json, nullable=False),
    Column("loads", Json, nullable=False),
    Column("saved_at", Instant, nullable=False),
)
