"""Private links to agencies' own pages.

Only a digest is stored, and apart from the tokens', so that a link opens nothing else. An agency
has at most one lasting link. Each reminder carries one more, which expires.
"""

import secrets
from collections.abc import Collection, Sequence
from datetime import UTC, datetime, timedelta

from sqlalchemy import Connection, delete, insert, or_, select

from records.network.tokens import digest
from records.storage import schema
from records.storage.register import AGENCIES

PATH = "/my/"
PREFIX = "fsa_"  # lets a log tell a secret wherever it stands
BRIEF = timedelta(days=3)

_links, _agencies = schema.agency_links.c, schema.agencies.c


def issue(db: Connection, agency_id: str) -> str:
    """The secret of a new lasting link. If it replaces one, the reminders' links go too."""
    if made_at(db, [agency_id]):
        retire(db, agency_id)
    return _store(db, agency_id, None)


def issue_for(
    db: Connection, agency_ids: Sequence[str], *, replacing_before: datetime | None = None
) -> dict[str, str]:
    """New secrets for those of the agencies that have no lasting link, or one older than a time."""
    made = made_at(db)
    return {
        key: issue(db, key)
        for key in agency_ids
        if key not in made or (replacing_before and made[key] < replacing_before)
    }


def issue_brief(db: Connection, agency_id: str, lasts: timedelta = BRIEF) -> str:
    """The secret of a link that expires, and leaves the agency's other links as they are."""
    now = datetime.now(UTC)
    theirs = delete(schema.agency_links).where(_links.agency_id == agency_id)
    db.execute(theirs.where(_links.expires_at <= now))
    return _store(db, agency_id, now + lasts)


def retire(db: Connection, agency_id: str) -> None:
    """Every link of the agency stops working, those in reminders included."""
    AGENCIES.get(db, agency_id, archived_too=True)
    db.execute(delete(schema.agency_links).where(_links.agency_id == agency_id))


def address(site: str, secret: str) -> str:
    return f"{site.rstrip('/')}{PATH}{secret}"


def holder(db: Connection, secret: str) -> str | None:
    """The agency whose page the secret opens."""
    in_force = or_(_links.expires_at.is_(None), _links.expires_at > datetime.now(UTC))
    query = select(_links.agency_id).join(schema.agencies).where(in_force, ~_agencies.archived)
    found: str | None = db.scalar(query.where(_links.digest == digest(secret)))
    return found


def made_at(db: Connection, agency_ids: Collection[str] | None = None) -> dict[str, datetime]:
    """When each agency that has a lasting link was given it."""
    query = select(_links.agency_id, _links.created_at).where(_links.expires_at.is_(None))
    if agency_ids is not None:
        query = query.where(_links.agency_id.in_(agency_ids))
    return dict(db.execute(query).all())


def _store(db: Connection, agency_id: str, expires_at: datetime | None) -> str:
    AGENCIES.get(db, agency_id)
    # Hexadecimal, since mail programs leave a last hyphen or underscore out of a link.
    secret = PREFIX + secrets.token_hex(20)
    row = {"agency_id": agency_id, "created_at": datetime.now(UTC), "expires_at": expires_at}
    db.execute(insert(schema.agency_links), {**row, "digest": digest(secret)})
    return secret
