"""Connections to PostgreSQL that give up on a frozen server, but never on a slow query.

A frozen server still accepts packets, so no network timeout fires, and it cannot enforce a timeout
of its own. From one connection it looks just like a long query. So after a silence we open a second
connection: a server that is only busy answers there.
"""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen
from psycopg.errors import ConnectionTimeout
from sqlalchemy import URL, Engine, create_engine, event

from records.storage.turns import Turns

SILENCE_SECONDS = 2
CONNECT_SECONDS = 3

Result = TypeVar("Result")

_OPTIONS = {
    "autocommit": True,
    "connect_timeout": CONNECT_SECONDS,
    "client_encoding": "utf8",  # Without it, a SQL_ASCII database gives bytes for text.
    # These end a connection whose packets go unanswered, as after a failover.
    "keepalives_idle": 5,
    "keepalives_interval": 1,
    "tcp_user_timeout": 8_000,
}
# A pooler such as PgBouncer gives its clients a made-up process id.
_SET_IF_DIRECT = "SELECT set_config('lock_timeout', %s, false) WHERE pg_backend_pid() = %s"


def engine(url: URL, *, lock_wait: float, **options: Any) -> Engine:
    # The ping replaces a connection that the server closed while it was idle.
    made = create_engine(url, pool_pre_ping=True, **options)
    event.listen(made, "do_connect", _Connector(lock_wait).connect)
    return made


class _Connection(psycopg.Connection[Any]):
    """Calls `check_server` whenever it has waited a while and heard nothing."""

    check_server: Callable[[], None]

    def wait(self, gen: PQGen[Result], *args: Any, **kwargs: Any) -> Result:
        try:
            return super().wait(self._watched(gen), *args, **kwargs)
        except ConnectionTimeout:
            self.pgconn.finish()
            raise

    def _watched(self, steps: PQGen[Result]) -> PQGen[Result]:
        """psycopg resumes these steps ten times a second, whether or not the socket is ready."""
        heard_at = time.monotonic()
        try:
            wanted = next(steps)
            while True:
                if is_ready := (yield wanted):
                    heard_at = time.monotonic()
                elif time.monotonic() - heard_at > SILENCE_SECONDS:
                    self.check_server()
                    heard_at = time.monotonic()
                wanted = steps.send(is_ready)
        except StopIteration as end:
            result: Result = end.value
            return result


class _Connector:
    def __init__(self, lock_wait: float) -> None:
        self._lock_wait = lock_wait
        self._is_frozen = False
        self._trials = Turns(at_once=1, room=1)

    def connect(self, _dialect: Any, _record: Any, _args: Any, given: dict[str, Any]) -> Any:
        options = _OPTIONS | given
        if not self._is_frozen:
            return self._open(options)
        # One thread tries the server again. If all did, queued requests would wait in relays.
        with self._trials.take(deadline=time.monotonic() + CONNECT_SECONDS):
            return self._open(options)

    def _open(self, options: dict[str, Any]) -> _Connection:
        try:
            connection = _Connection.connect(**options)
            # A pooler lets us in by itself, so only an answer shows that the server is alive.
            connection.check_server = _give_up
            values = f"{self._lock_wait}s", connection.info.backend_pid
            is_direct = connection.execute(_SET_IF_DIRECT, values).fetchone()
        except ConnectionTimeout:
            self._is_frozen = True
            raise
        self._is_frozen = False
        if not is_direct:
            # The next statement may reach another of the pooler's connections.
            connection.prepare_threshold = None
        connection.check_server = lambda: self._check(options)
        return connection

    def _check(self, options: dict[str, Any]) -> None:
        try:
            self._open(options).close()
        except ConnectionTimeout:
            raise
        except psycopg.OperationalError:
            pass  # A refusal, such as "too many clients", is a sign of life too.


def _give_up() -> None:
    raise ConnectionTimeout("the server does not answer")
