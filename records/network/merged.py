"""Which agencies have been merged into which."""

from sqlalchemy import Connection, select

from records.storage import schema

_agencies = schema.agencies.c
_MERGED = select(_agencies.id, _agencies.merged_into).where(
    _agencies.merged_into > "",  # unlike "is not null", this reads only the index
    _agencies.archived,
)


def survivors(db: Connection) -> dict[str, str]:
    """For each id that was merged away, the agency that now has its records."""
    return dict(db.execute(_MERGED).all())


def survivor(db: Connection, agency_id: str) -> str:
    """The id itself, unless it was merged away."""
    return survivors(db).get(agency_id, agency_id)
