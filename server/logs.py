"""Logs are JSON, one object to a line. No header, query or body goes in, so no secret does."""

import logging
from contextvars import ContextVar
from datetime import UTC, datetime

import orjson

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


def configure() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter())
    logging.basicConfig(level=logging.INFO, handlers=[handler])
    logging.getLogger("alembic").setLevel(logging.WARNING)


class _Formatter(logging.Formatter):
    """A record may bring fields of its own, as `extra={"facts": {...}}`."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.now(UTC),
            "level": record.levelname.lower(),
            "message": record.getMessage().encode(errors="replace").decode(),
            "logger": record.name,
            "request_id": request_id.get(),
            **getattr(record, "facts", {}),
            "exception": record.exc_info and self.formatException(record.exc_info),
        }
        known = {name: fact for name, fact in line.items() if fact is not None}
        return orjson.dumps(known).decode()
