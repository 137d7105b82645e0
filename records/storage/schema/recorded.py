"""What happened on the road."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Date,
    Double,
    ForeignKey,
    Index,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    false,
)

from records.storage.schema.parts import Instant, Json, metadata

# A run that has events, with its own line-up.
runs = Table(
    "runs",
    metadata,
    Column("route_id", ForeignKey("routes.id"), primary_key=True),
    Column("date", Date, primary_key=True, index=True),
    Column("driver_id", ForeignKey("drivers.id")),
    Column("usual", Json, nullable=False),
    Column("pickup_after", Json, nullable=False, server_default="{}"),
    Column("dropped", Json, nullable=False, server_default="[]"),
    # Edits of the route reach the line-up until it is settled or its day ends.
    Column("settled", Boolean, nullable=False),
    Column("day_ends_at", Instant, nullable=False),
    # The flags that a dispatcher has marked as fine, each a code and an event's id.
    Column("accepted", Json, nullable=False, server_default="[]"),
    # These two let a phone's refresh tell that nothing is new without reading any event.
    Column("event_count", Integer, nullable=False),
    Column("touched_at", Instant, nullable=False),
    Index(None, "driver_id", "date"),
)

events = Table(
    "events",
    metadata,
    Column("sequence", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("route_id", ForeignKey("routes.id"), nullable=False),
    Column("date", Date, nullable=False),
    Column("id", Text, nullable=False),
    # ISO 8601 text, which keeps the offset that the phone sent.
    Column("at", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("category", Text),
    Column("amount", Double),
    Column("agency", ForeignKey("agencies.id")),
    Column("demand", Double),
    Column("advised", Double),
    Column("policy_version", Integer),
    Column("donor", Text),
    Column("event", Text),
    Column("replaces", Text),
    Column("driver", ForeignKey("drivers.id")),
    Column("reason", Text),
    Column("top_up", Boolean),
    Column("received_by", Text),
    Column("temperature", Double),
    Column("temperature_unit", Text),
    Column("note", Text),
    Column("phone", Text),
    Column("too_early", Boolean, nullable=False, server_default=false()),
    Column("received_at", Instant, nullable=False),
    UniqueConstraint("date", "route_id", "id"),
    Index(None, "agency", "date"),
    Index(None, "donor", "date"),
)
