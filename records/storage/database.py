"""Reads and transactions that behave alike on SQLite and PostgreSQL."""

import logging
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Any

from sqlalchemy import ClauseElement, Connection, exc, text

from records.errors import UnavailableError
from records.storage import direct, engines

log = logging.getLogger(__name__)

_LOCK = text("SELECT pg_advisory_xact_lock(key) FROM unnest(CAST(:keys AS bigint[])) AS key")


class Database:
    def __init__(self, url: str) -> None:
        self.engine = engines.create(url)
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        # SQLite makes a waiting writer sleep and poll. Threads that queue here wake at once.
        self._writer = threading.Lock() if self.is_sqlite else nullcontext()
        self._spare: list[direct.Reader] = []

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
    def write(self, *locks: str) -> Iterator[Connection]:
        """A transaction that is on disk when the block ends, or is undone if the block raises.

        Writers that name the same lock take turns. On SQLite all writers do.
        """
        with self._writer, self.read() as db:
            db.exec_driver_sql("BEGIN IMMEDIATE" if self.is_sqlite else "BEGIN")
            if locks and not self.is_sqlite:
                # Every writer takes its locks in the same order, so none can deadlock another.
                db.execute(_LOCK, {"keys": sorted(zlib.crc32(name.encode()) for name in locks)})
            yield db
            db.commit()

    def read_directly(self, query: ClauseElement, **values: str | None) -> list[Any]:
        """Rows of text and integers, past SQLAlchemy's layers, for what every request asks."""
        reader = None
        try:
            reader = self._take_spare()
            rows = reader.rows(query, values)
        except (self.engine.dialect.loaded_dbapi.Error, exc.TimeoutError) as error:
            if reader:
                reader.connection.close()
            self.close()  # whatever cut this connection has cut the others
            raise _unavailable(error) from error
        self._spare.append(reader)
        return rows

    def close(self) -> None:
        """Drop the idle connections. The next use opens new ones."""
        with suppress(IndexError):
            while True:
                self._spare.pop().connection.close()
        self.engine.dispose()

    def _take_spare(self) -> direct.Reader:
        with suppress(IndexError):
            return self._spare.pop()
        return direct.connect(self.engine)


def _unavailable(cause: object) -> UnavailableError:
    log.warning("The database is unavailable: %s", cause)
    return UnavailableError("The database is out of reach, busy or full. Try again shortly.")
