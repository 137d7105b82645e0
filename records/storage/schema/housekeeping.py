"""What the servers and workers share."""

from sqlalchemy import (
    Column,
    Date,
    Index,
    Integer,
    Table,
    Text,
)

from records.storage.schema.parts import Instant, Json, metadata

installation = Table(
    "installation",
    metadata,
    Column("id", Text, primary_key=True),
    Column("cookie_key", Text, nullable=False),
    # What every amount is counted in. Null in an older database until it is first opened.
    Column("unit", Text),
)

# One random value that every edit replaces, so that a phone can ask cheaply if anything is new.
edition = Table("edition", metadata, Column("id", Text, primary_key=True))

jobs = Table(
    "jobs",
    metadata,
    Column("id", Text, primary_key=True),
    Column("part", Integer, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),
    Column("arguments", Json, nullable=False),
    Column("status", Text, nullable=False),
    Column("done", Integer, nullable=False, default=0),
    Column("total", Integer, nullable=False),
    Column("attempts", Integer, nullable=False, default=0),
    Column("error", Text),
    Column("result", Json),
    Column("created_at", Instant, nullable=False),
    Column("touched_at", Instant, nullable=False),
    Index(None, "status", "created_at"),
)

# A message is worded only as it is sent, so that the link in it is stored nowhere.
reminders = Table(
    "reminders",
    metadata,
    Column("date", Date, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("subject", Text, primary_key=True),
    Column("attempts", Integer, nullable=False, default=0),
    Column("next_try_at", Instant),
    Column("sent_at", Instant),
    Column("error", Text),
)
