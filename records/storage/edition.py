"""A random value that every edit replaces, so that a phone can ask cheaply if anything is new."""

import secrets

from sqlalchemy import Connection, delete, insert, select

from records.storage import schema

CURRENT = select(schema.edition.c.id).scalar_subquery()


def renew(db: Connection) -> None:
    db.execute(delete(schema.edition))
    db.execute(insert(schema.edition), {"id": secrets.token_hex(8)})
