"""Browsers that a dispatcher has signed in.

Everything that the servers share is in the database, and so in every backup. A cookie therefore
proves nothing by its signature. It holds a secret of its own, of which only a digest is stored.
"""

import secrets
from datetime import UTC, datetime, timedelta

from sqlalchemy import Connection, bindparam, delete, insert, select

from records.network import tokens
from records.network.tokens import Caller
from records.storage import schema

LIFETIME = timedelta(days=30)

_sign_ins = schema.sign_ins.c
_TOKEN = select(_sign_ins.token_digest).where(
    _sign_ins.digest == bindparam("digest"), _sign_ins.expires_at > bindparam("now")
)


def begin(db: Connection, token_secret: str) -> str:
    """Returns the secret for the cookie, which is good for as long as the token is."""
    secret, now = secrets.token_urlsafe(32), datetime.now(UTC)
    db.execute(delete(schema.sign_ins).where(_sign_ins.expires_at <= now))
    digests = {"digest": tokens.digest(secret), "token_digest": tokens.digest(token_secret)}
    db.execute(insert(schema.sign_ins), {**digests, "expires_at": now + LIFETIME})
    return secret


def caller(db: Connection, secret: str) -> Caller | None:
    token_digest = db.scalar(_TOKEN, {"digest": tokens.digest(secret), "now": datetime.now(UTC)})
    return tokens.caller(db, token_digest) if token_digest else None


def end(db: Connection, secret: str) -> None:
    db.execute(delete(schema.sign_ins).where(_sign_ins.digest == tokens.digest(secret)))
