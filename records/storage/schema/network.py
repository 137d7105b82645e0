"""The food bank, the places that it visits, and who drives where."""

from sqlalchemy import (
    Boolean,
    Column,
    Date,
    Double,
    ForeignKey,
    Integer,
    LargeBinary,
    Table,
    Text,
    true,
)

from records.storage.schema.parts import Instant, Json, metadata, register, site

# One row: the food bank itself, whose coordinates are its depot's.
food_bank = register(
    "food_bank",
    Column("address", Text, nullable=False),
    Column("phone", Text, nullable=False),
    Column("latitude", Double),
    Column("longitude", Double),
)

# Standard texts that the food bank has rewritten.
wordings = register("wordings", Column("text", Text, nullable=False))

trucks = register(
    "trucks",
    Column("days", Json, nullable=False),
    Column("capacity", Double),
    # Times of day are minutes after midnight.
    Column("start", Integer, nullable=False),
    Column("shift_hours", Double, nullable=False),
    Column("most_stops", Integer),
)

agencies = register(
    "agencies",
    *site(),
    Column("demand", Json, nullable=False),
    Column("learned", Json, nullable=False, default={}),
    Column("pinned", Boolean, nullable=False),
    # Events keep the id that they were recorded with, and are read as this agency's.
    Column("merged_into", Text, index=True),
    Column("email", Text, nullable=False, server_default=""),
    Column("language", Text, nullable=False, server_default=""),
    Column("reminders", Boolean, nullable=False, server_default=true()),
)

# Each estimate that an agency has had, so that a replay can plan with the one of its day.
estimates = Table(
    "estimates",
    metadata,
    Column("agency_id", ForeignKey("agencies.id"), primary_key=True),
    Column("entered_at", Instant, primary_key=True),
    Column("demand", Json, nullable=False),
    Column("pinned", Boolean, nullable=False),
)

donors = register(
    "donors",
    *site(),
    Column("donation", Json, nullable=False, server_default="{}"),
    Column("learned", Json, nullable=False, server_default="{}"),
)

drivers = register("drivers", Column("phone", Text, nullable=False))

routes = register(
    "routes",
    Column("increment", Double, nullable=False),
    Column("typical_supply", Json),
    Column("donors", Json, nullable=False),
    Column("pickup_after", Json, nullable=False, server_default="{}"),
    Column("driver_id", ForeignKey("drivers.id"), index=True),
    Column("schedule", Text),
    Column("truck_id", Text),
    Column("start", Integer),
    # Rises with every change that affects the table, a change to one of its agencies included.
    Column("plan_revision", Integer, nullable=False, default=0),
    # The published table that matches the plan. Null from such a change until the next solve.
    Column("table_version", Integer),
    # The job that solves the plan. Null only inside the transaction that changes the plan.
    Column("job_id", Text, index=True),
    Column("failure", Text),
)

stops = Table(
    "stops",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("agency_id", ForeignKey("agencies.id"), primary_key=True, index=True),
    Column("position", Integer, nullable=False),
)

# When a route ran and who drove it, from each edit of those on, so that past days keep theirs.
route_terms = Table(
    "route_terms",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("since", Instant, primary_key=True),
    Column("schedule", Text),
    Column("driver_id", ForeignKey("drivers.id")),
    Column("archived", Boolean, nullable=False),
)

tables = Table(
    "route_tables",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("version", Integer, primary_key=True, autoincrement=False),
    # Set on a table that holds one date's phoned-in requests.
    Column("date", Date),
    Column("digest", Text, nullable=False),
    Column("gzipped", LargeBinary, nullable=False),
    Column("published_at", Instant, nullable=False),
)

# The last table of a route whose import was undone. A new route with its id counts on from there.
last_versions = Table(
    "last_versions",
    metadata,
    Column("route_id", Text, primary_key=True),
    Column("version", Integer, nullable=False),
)
