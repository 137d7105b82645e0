"""The trace that mending and arranging leave: what was done, in words, when and by whom."""

import uuid
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import Connection, insert, select

from records.storage import schema

author: ContextVar[str | None] = ContextVar("author", default=None)
"""The id of the token that is making this request. None on the command line."""

_changes = schema.changes.c


@dataclass(frozen=True)
class Change:
    id: str
    at: datetime
    by: str | None  # the label of the author's token
    summary: str


def note(db: Connection, summary: str) -> None:
    """Call it in the transaction that makes the change, with a sentence for a dispatcher."""
    now = datetime.now(UTC)
    # Ids fall as time passes, so that a listing by id has the latest first.
    key = f"{2**60 - int(now.timestamp() * 1e6):x}-{uuid.uuid4().hex[:8]}"
    row = {"id": key, "at": now, "author": author.get(), "summary": summary}
    db.execute(insert(schema.changes), row)


def listing(db: Connection, *, after: str = "", limit: int | None = None) -> list[Change]:
    """Latest first."""
    query = (
        select(_changes.id, _changes.at, schema.tokens.c.label, _changes.summary)
        .outerjoin(schema.tokens, schema.tokens.c.id == _changes.author)
        .where(_changes.id > after)
    )
    return [Change(*row) for row in db.execute(query.order_by(_changes.id).limit(limit))]
