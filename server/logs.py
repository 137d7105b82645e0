"""Logs are JSON, one object to a line. No header, query or body goes in, so no secret does."""

import logging
import sys
from contextlib import suppress
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

import orjson

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


def configure() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter())
    logging.basicConfig(level=logging.INFO, handlers=[handler])
    logging.getLogger("alembic").setLevel(logging.WARNING)


def write_request(**facts: Any) -> None:
    """Log a request. This goes round `logging`, which costs more than giving advice does."""
    with suppress(OSError):  # a full disk
        sys.stderr.write(_line("info", "request", facts) + "\n")


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        facts = {"logger": record.name, "request_id": request_id.get()}
        if record.exc_info:
            facts["exception"] = self.formatException(record.exc_info)
        message = record.getMessage().encode(errors="replace").decode()
        return _line(record.levelname.lower(), message, {k: v for k, v in facts.items() if v})


def _line(level: str, message: str, facts: dict[str, Any]) -> str:
    line = {"time": datetime.now(UTC), "level": level, "message": message, **facts}
    return orjson.dumps(line).decode()
