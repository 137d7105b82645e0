"""From a database URL to an engine, set up for durable commits."""

import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, exc, make_url

from records.errors import InvalidError

LOCK_WAIT_SECONDS = 20
CONNECT_WAIT_SECONDS = 3


def sqlite_url(file: Path) -> str:
    return URL.create("sqlite", database=str(file)).render_as_string()


def create(text: str) -> Engine:
    """Its connections are in autocommit: a read is one round trip, and a write says BEGIN."""
    url = _parse(text)
    is_sqlite = url.drivername == "sqlite"
    engine = create_engine(
        url,
        connect_args={"isolation_level": None, "timeout": LOCK_WAIT_SECONDS}
        if is_sqlite
        else {"autocommit": True, "connect_timeout": CONNECT_WAIT_SECONDS},
        pool_size=4,
        max_overflow=16,
        hide_parameters=True,
    )
    if is_sqlite:
        event.listen(engine, "connect", _make_strict)
    return engine


def _parse(text: str) -> URL:
    with suppress(exc.ArgumentError, ValueError):
        url = make_url(text)
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
            return url.set(drivername="sqlite")
    raise InvalidError.at(
        "database URL", "Use sqlite:///path/to/file or postgresql://user:password@host/name."
    )


def _make_strict(connection: sqlite3.Connection, _record: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    # FULL syncs the log at every commit; fullfsync makes macOS really do so.
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA fullfsync = ON")
