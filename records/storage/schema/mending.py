"""What was imported or mended, and what it takes to undo that."""

from sqlalchemy import (
    Boolean,
    Column,
    Date,
    Double,
    ForeignKey,
    Integer,
    Table,
    Text,
)

from records.storage.schema.parts import Instant, Json, metadata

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

# What dispatchers have mended or arranged, in words.
changes = Table(
    "changes",
    metadata,
    Column("id", Text, primary_key=True),
    Column("at", Instant, nullable=False),
    Column("author", Text),
    Column("summary", Text, nullable=False),
)
