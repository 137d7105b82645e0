"""Tokens: one secret for each dispatcher's program or browser, and for each driver's phone.

Only a digest is stored. A secret is 256 random bits, so a fast hash is enough.
"""

import hashlib
import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, delete, insert, select, update

from records.errors import ConflictError, InvalidError, NotFoundError, UnavailableError
from records.storage import schema
from records.storage.database import Database
from records.storage.register import DRIVERS, Record

ADMIN = "admin"
HEARD_WITHIN = timedelta(minutes=5)

_tokens, _routes = schema.tokens.c, schema.routes.c
_IN_FORCE = select(schema.tokens).where(_tokens.revoked_at.is_(None))
# Every request runs this, so it is built once.
_CALLER = (
    select(_tokens.id, _tokens.driver_id, _routes.id, _routes.driver_id, _routes.table_version)
    .add_columns(_tokens.heard_at)
    .join_from(schema.tokens, schema.routes, _routes.id == bindparam("route_id"), isouter=True)
    .where(_tokens.digest == bindparam("digest"), _tokens.revoked_at.is_(None))
)


@dataclass(frozen=True)
class Token:
    id: str
    label: str
    driver: str | None  # None for a dispatcher
    created_at: datetime
    heard_at: datetime | None = None  # for a phone, to within HEARD_WITHIN

    @property
    def role(self) -> str:
        return "driver" if self.driver else "dispatcher"


class Caller(NamedTuple):
    """Whoever sent a request, and what they may reach."""

    token_id: str
    driver: str | None  # None for a dispatcher
    # These describe the route that was asked about. They come along to save a query.
    route_id: str | None  # None if there is no such route
    usual_driver: str | None
    table_version: int | None
    heard_at: datetime | None

    @property
    def has_route(self) -> bool:
        """Whether the route is theirs on every date, as all are a dispatcher's."""
        return self.driver in (None, self.usual_driver)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def caller(db: Connection, token_digest: str, route_id: str | None = None) -> Caller | None:
    """Read afresh on every request, so that a revocation bites at once."""
    row = db.execute(_CALLER, {"digest": token_digest, "route_id": route_id}).first()
    return Caller(*row) if row else None


def note_heard(database: Database, phone: Caller) -> None:
    """Keep when a driver's phone last spoke. This is not worth making the phone wait for."""
    now = datetime.now(UTC)
    if phone.driver and (phone.heard_at is None or now - phone.heard_at > HEARD_WITHIN):
        with suppress(UnavailableError), database.write(wait=0.02) as db:
            db.execute(update(schema.tokens).where(_tokens.id == phone.token_id), {"heard_at": now})


def phones_by_driver(db: Connection) -> dict[str, list[Token]]:
    found: dict[str, list[Token]] = {}
    for token in listing(db):
        if token.driver:
            found.setdefault(token.driver, []).append(token)
    return found


def issue(db: Connection, *, label: str, driver: str | None = None) -> tuple[Token, str]:
    """A new token and its secret, which cannot be read back later."""
    if driver and (faults := DRIVERS.unknown(db, "driver", [driver])):
        raise InvalidError(faults)
    secret = "fs_" + secrets.token_urlsafe(32)
    return _store(db, secrets.token_hex(8), secret, label, driver), secret


def listing(
    db: Connection, *, driver: str | None = None, after: str = "", limit: int | None = None
) -> list[Token]:
    query = _IN_FORCE.where(_tokens.id > after).order_by(_tokens.id).limit(limit)
    if driver:
        query = query.where(_tokens.driver_id == driver)
    return [_from_row(row) for row in db.execute(query)]


def revoke(db: Connection, token_id: str) -> None:
    if db.scalar(select(_tokens.id).where(_tokens.id == token_id)) is None:
        raise NotFoundError(f"There is no token '{token_id}'.")
    if _dispatchers(db) == [token_id]:
        raise ConflictError("This is the last dispatcher token. Make another before revoking it.")
    in_force = update(schema.tokens).where(_tokens.id == token_id, _tokens.revoked_at.is_(None))
    db.execute(in_force.values(revoked_at=datetime.now(UTC)))


def ensure_admin(db: Connection, configured: str | None) -> str | None:
    """See to it that a dispatcher can get in. Returns the secret if one had to be made.

    A newly configured secret replaces the one before it. One that was revoked stays revoked.
    """
    if configured is None:
        return None if _dispatchers(db) else issue(db, label="Made at first start")[1]
    if db.scalar(select(_tokens.id).where(_tokens.digest == digest(configured))) is None:
        db.execute(delete(schema.tokens).where(_tokens.id == ADMIN))
        _store(db, ADMIN, configured, "FAIRSTOP_ADMIN_TOKEN", None)
    return None


def _dispatchers(db: Connection) -> list[str]:
    return [row.id for row in db.execute(_IN_FORCE.where(_tokens.driver_id.is_(None)))]


def _store(db: Connection, token_id: str, secret: str, label: str, driver: str | None) -> Token:
    token = Token(token_id, label, driver, datetime.now(UTC))
    row = {"id": token_id, "label": label, "driver_id": driver, "created_at": token.created_at}
    db.execute(insert(schema.tokens), {**row, "digest": digest(secret)})
    return token


def _from_row(row: Record) -> Token:
    return Token(row.id, row.label, row.driver_id, row.created_at, row.heard_at)
