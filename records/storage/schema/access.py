"""Who may come in."""

from sqlalchemy import (
    Column,
    ForeignKey,
    Table,
    Text,
)

from records.storage.schema.parts import Instant, metadata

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
