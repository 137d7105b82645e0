"""Reads and transactions that behave alike on SQLite and PostgreSQL.

Connections are in autocommit, so a read is one statement and a write says BEGIN. A read never waits
for a writer, and a write gives up on a lock well before a phone gives up on the request.
"""

import logging
import sqlite3
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url, text

from records.errors import InvalidError, UnavailableError
from records.storage.turns import NoTurnError, Turns

log = logging.getLogger(__name__)

LOCK_WAIT_SECONDS = 8
MOST_STUCK_WRITERS = 6  # well under a web process's threads, so that the rest go on reading

# The number of threads bounds the connections, so nobody waits for one.
_ENGINE = {"pool_size": 8, "max_overflow": -1, "pool_use_lifo": True, "hide_parameters": True}
_LOCK = text("SELECT pg_advisory_xact_lock(key) FROM unnest(CAST(:keys AS bigint[])) AS key")


def sqlite_url(file: Path) -> str:
    return URL.create("sqlite", database=str(file)).render_as_string()


class Database:
    def __init__(self, url: str) -> None:
        self.engine = _engine(url)
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        # SQLite takes one writer, and makes the others sleep and poll. Here they wake at once.
        at_once = 1 if self.is_sqlite else MOST_STUCK_WRITERS
        self._writers = Turns(at_once=at_once, room=MOST_STUCK_WRITERS)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection on which each statement sees what is committed when it starts."""
        try:
            with self.engine.connect() as db:
                yield db
        except (exc.OperationalError, exc.InterfaceError, NoTurnError) as error:
            raise _unavailable(error) from error

    @contextmanager
    def snapshot(self) -> Iterator[Connection]:
        """A connection that sees one moment throughout, and holds up no writer."""
        with self.read() as db:
            db.exec_driver_sql(
                "BEGIN" if self.is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ"
            )
            yield db

    @contextmanager
    def write(self, *locks: str, wait: float | None = None) -> Iterator[Connection]:
        """A transaction that is on disk when the block ends, or is undone if the block raises.

        Writers that name the same lock take turns. On SQLite all writers do. `wait` is how many
        seconds to wait for a turn, in place of the usual. The block itself may take any time.
        """
        deadline = time.monotonic() + (wait or LOCK_WAIT_SECONDS)
        try:
            with self._writers.take(deadline=deadline), self.read() as db:
                self._begin(db, locks, deadline)
                yield db
                db.commit()
        except NoTurnError as error:
            raise _unavailable(error) from error

    def close(self) -> None:
        """Drop the idle connections. The next use opens new ones."""
        self.engine.dispose()

    def _begin(self, db: Connection, locks: Sequence[str], deadline: float) -> None:
        if self.is_sqlite:
            db.exec_driver_sql(f"PRAGMA busy_timeout = {_milliseconds_to(deadline)}")
            try:
                db.exec_driver_sql("BEGIN IMMEDIATE")
            finally:
                db.exec_driver_sql(f"PRAGMA busy_timeout = {1000 * LOCK_WAIT_SECONDS}")
            return
        db.exec_driver_sql(f"BEGIN; SET LOCAL lock_timeout = {_milliseconds_to(deadline)}")
        if locks:
            # Every writer takes its locks in the same order, so none can deadlock another.
            db.execute(_LOCK, {"keys": sorted(zlib.crc32(name.encode()) for name in locks)})
            # Each lock is given the whole timeout, so the next one would be waited for afresh.
            db.exec_driver_sql(f"SET LOCAL lock_timeout = {_milliseconds_to(deadline)}")


def _milliseconds_to(deadline: float) -> int:
    return max(1, round(1000 * (deadline - time.monotonic())))  # to PostgreSQL, 0 is for ever


def _engine(text: str) -> Engine:
    url = _parse(text)
    if url.drivername != "sqlite":
        from records.storage import postgresql  # Its driver is large, and SQLite needs none of it.

        return postgresql.engine(url, lock_wait=LOCK_WAIT_SECONDS, **_ENGINE)
    options = {"isolation_level": None, "timeout": LOCK_WAIT_SECONDS}
    engine = create_engine(url, connect_args=options, **_ENGINE)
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


def _unavailable(error: Exception) -> UnavailableError:
    log.warning("The database is unavailable: %s", getattr(error, "orig", error))
    return UnavailableError("The database is out of reach, busy or full. Try again shortly.")
