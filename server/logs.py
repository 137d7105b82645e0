"""Logs are JSON, one object to a line. No header, query or body goes in, so no secret does."""

import io
import logging
import select
import sys
import threading
import time
from contextlib import suppress
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

import orjson

FLUSH_SECONDS = 0.1

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


def configure() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter())
    logging.basicConfig(level=logging.INFO, handlers=[handler])
    logging.getLogger("alembic").setLevel(logging.WARNING)


class RequestLog:
    """A line for each request. It goes round `logging`, and is written out in bunches, because
    either `logging` or a system call for each line would cost a good part of what advice does.
    """

    def __init__(self) -> None:
        # Writes of up to PIPE_BUF are never mixed with those of another process.
        stderr = io.FileIO(sys.stderr.fileno(), "w", closefd=False)
        self._lines = io.BufferedWriter(stderr, select.PIPE_BUF)
        threading.Thread(target=self._keep_flushing, daemon=True).start()

    def write(self, **facts: Any) -> None:
        with suppress(OSError):  # a full disk
            self._lines.write(_line("info", "request", facts) + b"\n")

    def _keep_flushing(self) -> None:
        while True:
            time.sleep(FLUSH_SECONDS)
            with suppress(OSError):
                self._lines.flush()


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        facts = {"logger": record.name, "request_id": request_id.get()}
        if record.exc_info:
            facts["exception"] = self.formatException(record.exc_info)
        message = record.getMessage().encode(errors="replace").decode()
        known = {name: fact for name, fact in facts.items() if fact}
        return _line(record.levelname.lower(), message, known).decode()


def _line(level: str, message: str, facts: dict[str, Any]) -> bytes:
    return orjson.dumps({"time": datetime.now(UTC), "level": level, "message": message, **facts})
