"""Connections that read past SQLAlchemy, for the query that every request makes.

They take text and give rows of text and integers, and that is all.
"""

import sqlite3
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeAlias

import psycopg
from psycopg.adapt import Transformer
from psycopg.pq import ExecStatus, Format
from psycopg.pq.abc import PGresult
from sqlalchemy import ClauseElement, Dialect, Engine
from sqlalchemy.dialects import postgresql, sqlite

Values: TypeAlias = Mapping[str, str | None]


class SQLiteReader:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection

    def rows(self, query: ClauseElement, values: Values) -> list[Any]:
        compiled = _compile(query, sqlite.dialect, "named")
        return self.connection.execute(str(compiled), values).fetchall()


class PostgreSQLReader:
    """Calls libpq itself, which lets go of the interpreter once for the whole round trip.

    A cursor does so at every step of it, and the swaps between threads halve their throughput.
    """

    def __init__(self, connection: psycopg.Connection) -> None:
        self.connection = connection
        self._loader = Transformer(connection)
        self._prepared: dict[ClauseElement, tuple[bytes, list[str]]] = {}

    def rows(self, query: ClauseElement, values: Values) -> list[Any]:
        name, parameters = self._prepared.get(query) or self._prepare(query)
        texts = [values[parameter] for parameter in parameters]
        given: list[Any] = [None if text is None else text.encode() for text in texts]
        # In the binary format a value has a length, where in the other a NUL would cut it short.
        result = self.connection.pgconn.exec_prepared(name, given, [Format.BINARY] * len(given))
        self._loader.set_pgresult(_checked(result))
        return self._loader.load_rows(0, result.ntuples, tuple)

    def _prepare(self, query: ClauseElement) -> tuple[bytes, list[str]]:
        name = b"direct_%d" % len(self._prepared)
        compiled = _compile(query, postgresql.dialect, "numeric_dollar")
        _checked(self.connection.pgconn.prepare(name, str(compiled).encode()))
        self._prepared[query] = name, compiled.positiontup
        return self._prepared[query]


Reader: TypeAlias = SQLiteReader | PostgreSQLReader


def connect(engine: Engine) -> Reader:
    pooled = engine.raw_connection()
    pooled.detach()
    connection: Any = pooled.dbapi_connection
    return (SQLiteReader if engine.dialect.name == "sqlite" else PostgreSQLReader)(connection)


@cache
def _compile(query: ClauseElement, dialect: Callable[..., Dialect], paramstyle: str) -> Any:
    return query.compile(dialect=dialect(paramstyle=paramstyle))


def _checked(result: PGresult) -> PGresult:
    if result.status not in (ExecStatus.COMMAND_OK, ExecStatus.TUPLES_OK):
        raise psycopg.OperationalError(result.error_message.decode(errors="replace"))
    return result
