"""The SQL tables. A change here needs a migration in `migrations/versions`."""

from datetime import UTC, datetime
from typing import Any

import orjson
from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Date,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
    false,
    true,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)


class Instant(TypeDecorator[datetime]):
    """An aware datetime, kept as UTC because SQLite has no time zones."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Json(TypeDecorator[Any]):
    """JSON kept as text. In a column declared JSON, SQLite would turn a bare `5` into a number."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> str | None:
        return None if value is None else orjson.dumps(value).decode()

    def process_result_value(self, value: str | None, dialect: Dialect) -> Any:
        return None if value is None else orjson.loads(value)


def _register(name: str, *columns: Column[Any]) -> Table:
    """A table of named things that dispatchers edit and archive."""
    return Table(
        name,
        metadata,
        Column("id", Text, primary_key=True),
        Column("name", Text, nullable=False),
        *columns,
        Column("archived", Boolean, nullable=False, default=False),
        Column("revision", Integer, nullable=False, default=1),
    )


def _site() -> list[Column[Any]]:
    """What there is to know of a place at which a truck stops."""
    return [
        *(Column(name, Text, nullable=False) for name in ("address", "phone", "notes")),
        Column("latitude", Double),
        Column("longitude", Double),
        Column("town", Text, nullable=False, server_default=""),
        Column("hours", Text),
        Column("stop_minutes", Integer),
    ]


# One row: the food bank itself, whose coordinates are its depot's.
food_bank = _register(
    "food_bank",
    Column("address", Text, nullable=False),
    Column("phone", Text, nullable=False),
    Column("latitude", Double),
    Column("longitude", Double),
)

# Standard texts that the food bank has rewritten.
wordings = _register("wordings", Column("text", Text, nullable=False))

trucks = _register(
    "trucks",
    Column("days", Json, nullable=False),
    Column("capacity", Double),
    # Times of day are minutes after midnight.
    Column("start", Integer, nullable=False),
    Column("shift_hours", Double, nullable=False),
    Column("most_stops", Integer),
)


agencies = _register(
    "agencies",
    *_site(),
    Column("demand", Json, nullable=False),
    Column("learned", Json, nullable=False, default={}),
    Column("pinned", Boolean, nullable=False),
    # Events keep the id that they were recorded with, and are read as this agency's.
    Column("merged_into", Text, index=True),
    Column("email", Text, nullable=False, server_default=""),
    Column("language", Text, nullable=False, server_default=""),
    Column("reminders", Boolean, nullable=False, server_default=true()),
)

# Links to agencies' own pages. Only the agency has the secret whose digest is here.
agency_links = Table(
    "agency_links",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("agency_id", ForeignKey("agencies.id"), nullable=False, index=True),
    Column("created_at", Instant, nullable=False),
    # Null for the lasting link.
    Column("expires_at", Instant),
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

donors = _register(
    "donors",
    *_site(),
    Column("donation", Json, nullable=False, server_default="{}"),
    Column("learned", Json, nullable=False, server_default="{}"),
)

drivers = _register("drivers", Column("phone", Text, nullable=False))

routes = _register(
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

# A day's food by category, and the part of it that each route's truck is to take.
loading_sheets = Table(
    "loading_sheets",
    metadata,
    Column("date", Date, primary_key=True),
    Column("food", Json, nullable=False),
    Column("loads", Json, nullable=False),
    Column("saved_at", Instant, nullable=False),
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

history = Table(
    "history",
    metadata,
    Column("agency_id", ForeignKey("agencies.id"), primary_key=True),
    Column("category", Text, primary_key=True),
    Column("date", Date, primary_key=True),
    Column("amount", Double, nullable=False),
    # True where the sheet held what was handed over, which can be less than what was asked.
    Column("delivered", Boolean, nullable=False),
    # The import that wrote the row. It has no foreign key, which would slow a long sheet.
    Column("import_id", Text),
)

# The rows of history that an import wrote over, which come back if it is undone.
replaced_history = Table(
    "replaced_history",
    metadata,
    Column("replaced_by", Text, primary_key=True),
    Column("agency_id", ForeignKey("agencies.id"), primary_key=True),
    Column("category", Text, primary_key=True),
    Column("date", Date, primary_key=True),
    Column("amount", Double, nullable=False),
    Column("delivered", Boolean, nullable=False),
    Column("import_id", Text),
)

# Visits, imported or recorded, that nothing is to be learned from.
removed_visits = Table(
    "removed_visits",
    metadata,
    Column("agency_id", ForeignKey("agencies.id"), primary_key=True),
    Column("category", Text, primary_key=True),
    Column("date", Date, primary_key=True),
)

imports = Table(
    "imports",
    metadata,
    Column("id", Text, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("filename", Text, nullable=False),
    Column("at", Instant, nullable=False),
    Column("created", Integer, nullable=False),
    Column("updated", Integer, nullable=False),
    Column("unchanged", Integer, nullable=False),
    # Each record that the import changed, before and after.
    Column("edits", Json, nullable=False),
    # What was learned of each agency or donor before and after, where that differs.
    Column("fits", Json),
    Column("undone_at", Instant),
)

# The last table of a route whose import was undone. A new route with its id counts on from there.
last_versions = Table(
    "last_versions",
    metadata,
    Column("route_id", Text, primary_key=True),
    Column("version", Integer, nullable=False),
)

# What dispatchers have mended or arranged, in words.
changes = Table(
    "changes",
    metadata,
    Column("id", Text, primary_key=True),
    Column("at", Instant, nullable=False),
    Column("author", Text),
    Column("summary", Text, nullable=False),
)

# One random value that every edit replaces, so that a phone can ask cheaply if anything is new.
edition = Table("edition", metadata, Column("id", Text, primary_key=True))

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

tokens = Table(
    "tokens",
    metadata,
    Column("id", Text, primary_key=True),
    Column("digest", Text, nullable=False, unique=True),
    Column("label", Text, nullable=False),
    # Null for a dispatcher.
    Column("driver_id", ForeignKey("drivers.id"), index=True),
    Column("created_at", Instant, nullable=False),
    Column("revoked_at", Instant),
    Column("heard_at", Instant),
)

# Browsers that are signed in. Only the browser has the secret whose digest is here.
sign_ins = Table(
    "sign_ins",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("token_digest", Text, nullable=False),
    Column("expires_at", Instant, nullable=False),
)

installation = Table(
    "installation",
    metadata,
    Column("id", Text, primary_key=True),
    Column("cookie_key", Text, nullable=False),
    # What every amount is counted in. Null in an older database until it is first opened.
    Column("unit", Text),
)
