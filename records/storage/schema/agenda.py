"""What is arranged for particular dates."""

from sqlalchemy import (
    Boolean,
    Column,
    Date,
    Double,
    ForeignKey,
    Index,
    Table,
    Text,
    false,
)

from records.storage.schema.parts import Json, metadata

holidays = Table(
    "holidays",
    metadata,
    Column("date", Date, primary_key=True),
    Column("name", Text, nullable=False),
)

closures = Table(
    "closures",
    metadata,
    Column("id", Text, primary_key=True),
    Column("agency_id", ForeignKey("agencies.id"), nullable=False),
    Column("first", Date, nullable=False),
    Column("last", Date, nullable=False),
    Column("note", Text, nullable=False),
    Column("by_agency", Boolean, nullable=False, server_default=false()),
    Index(None, "agency_id", "last"),
)

# A run that is cancelled or, with `goes`, one that goes out whatever the calendar says.
run_changes = Table(
    "run_changes",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("date", Date, primary_key=True),
    Column("goes", Boolean, nullable=False),
    Column("moved_to", Date),
)

# A stop that is dropped from one run or, with `visited`, added to it.
stop_changes = Table(
    "stop_changes",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("date", Date, primary_key=True),
    Column("agency_id", ForeignKey("agencies.id"), primary_key=True),
    Column("visited", Boolean, nullable=False),
    Column("after", ForeignKey("agencies.id")),
)

stand_ins = Table(
    "stand_ins",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("date", Date, primary_key=True),
    Column("driver_id", ForeignKey("drivers.id"), nullable=False),
    Index(None, "driver_id", "date"),
)

calls = Table(
    "calls",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("date", Date, primary_key=True),
    Column("category", Text, primary_key=True),
    Column("agency_id", ForeignKey("agencies.id"), primary_key=True),
    Column("demand", Double, nullable=False),
)

# What agencies said that they would ask for.
stated_requests = Table(
    "stated_requests",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("date", Date, primary_key=True),
    Column("category", Text, primary_key=True),
    Column("agency_id", ForeignKey("agencies.id"), primary_key=True),
    Column("amount", Double, nullable=False),
    # The mean that the agency's history gave at the time, which the statement has to beat.
    Column("usual", Double, nullable=False),
    # The distribution that the run is planned with.
    Column("counted", Json, nullable=False),
    Index(None, "agency_id", "date"),
)
