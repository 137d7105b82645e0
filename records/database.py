"""Connections and transactions that behave alike on SQLite and PostgreSQL."""

import logging
import sqlite3
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from pathlib import Path
from typing import Any

from sqlalchemy import (
    URL,
    BigInteger,
    ClauseElement,
    Connection,
    Engine,
    PoolProxiedConnection,
    bindparam,
    create_engine,
    event,
    exc,
    func,
    make_url,
    select,
)
from sqlalchemy.dialects import sqlite
from sqlalchemy.dialects.postgresql import psycopg

from records.errors import InvalidError, UnavailableError
from records.group_commit import GroupCommit

log = logging.getLogger(__name__)

LOCK_WAIT_SECONDS = 20
CONNECT_WAIT_SECONDS = 3

_LOCK = select(func.pg_advisory_xact_lock(bindparam("key", type_=BigInteger)))


class Database:
    """Connections are in autocommit, so a read is one round trip and a write says BEGIN itself."""

    def __init__(self, url: str) -> None:
        self.engine = _create_engine(_parse(url))
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        # SQLite makes a waiting writer sleep and poll. Threads that queue here wake at once.
        self._writer = threading.Lock() if self.is_sqlite else nullcontext()
        self.group_commit = GroupCommit(self.write, self._take_lock)
        self._spare: list[PoolProxiedConnection] = []

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection on which each statement sees what is committed when it starts."""
        try:
            with self.engine.connect() as db:
                yield db
        except (exc.OperationalError, exc.InterfaceError, exc.TimeoutError) as error:
            raise _unavailable(getattr(error, "orig", error)) from error

    @contextmanager
    def snapshot(self) -> Iterator[Connection]:
        """A connection that sees one moment throughout, and holds up no writer."""
        with self.read() as db:
            db.exec_driver_sql(
                "BEGIN" if self.is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ"
            )
            yield db

    @contextmanager
    def write(self, lock: str | None = None) -> Iterator[Connection]:
        """A transaction that is on disk when the block ends, or is undone if the block raises.

        Writers that name the same `lock` take turns. On SQLite all writers do.
        """
        with self._writer, self.read() as db:
            db.exec_driver_sql("BEGIN IMMEDIATE" if self.is_sqlite else "BEGIN")
            if lock:
                self._take_lock(db, lock)
            yield db
            db.commit()

    def read_directly(self, query: ClauseElement, **values: object) -> list[Any]:
        """Rows of text and integers straight from the driver, at a tenth of the cost of `read`."""
        connection = None
        try:
            connection = self._take_spare()
            cursor = connection.cursor()
            cursor.execute(_as_text(query, self.is_sqlite), values)
            rows = list(cursor.fetchall())
        except (self.engine.dialect.loaded_dbapi.Error, exc.TimeoutError) as error:
            if connection:
                connection.invalidate()
            self.close()  # whatever cut this connection has cut the others
            raise _unavailable(error) from error
        self._spare.append(connection)
        return rows

    def close(self) -> None:
        """Drop the idle connections. The next use opens new ones."""
        spare, self._spare = self._spare, []
        for connection in spare:
            connection.invalidate()
        self.engine.dispose()

    def _take_spare(self) -> PoolProxiedConnection:
        with suppress(IndexError):
            return self._spare.pop()
        connection = self.engine.raw_connection()
        connection.detach()
        return connection

    def _take_lock(self, db: Connection, name: str) -> None:
        if not self.is_sqlite:
            db.execute(_LOCK, {"key": zlib.crc32(name.encode())})


def sqlite_url(file: Path) -> str:
    return URL.create("sqlite", database=str(file)).render_as_string()


@cache
def _as_text(query: ClauseElement, for_sqlite: bool) -> str:
    dialect = sqlite.dialect(paramstyle="named") if for_sqlite else psycopg.dialect()
    return str(query.compile(dialect=dialect))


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


def _create_engine(url: URL) -> Engine:
    is_sqlite = url.drivername == "sqlite"
    engine = create_engine(
        url,
        connect_args={"isolation_level": None, "timeout": LOCK_WAIT_SECONDS}
        if is_sqlite
        else {"autocommit": True, "connect_timeout": CONNECT_WAIT_SECONDS},
        pool_size=8,
        hide_parameters=True,
    )
    if is_sqlite:
        event.listen(engine, "connect", _make_strict)
    return engine


def _make_strict(connection: sqlite3.Connection, _record: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    # FULL syncs the log at every commit; fullfsync makes macOS really do so.
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA fullfsync = ON")


def _unavailable(cause: object) -> UnavailableError:
    log.warning("The database is unavailable: %s", cause)
    return UnavailableError("The database is out of reach, busy or full. Try again shortly.")
