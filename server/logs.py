"""Logs are JSON, one object to a line.

No header, query or body goes in. The one secret that rides in a path, an agency's, is blotted out.
"""

import logging
import re
from contextvars import ContextVar
from datetime import UTC, datetime

import orjson

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

# Either mark is enough, so that a link which was mistyped in one of them is covered too.
_AGENCY_SECRET = re.compile(r"(?:(?<=/my/)|fsa_(?=[0-9a-f]{8}))[\w%.-]+", re.IGNORECASE)


def without_secrets(text: str) -> str:
    return _AGENCY_SECRET.sub("[secret]", text)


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
        return without_secrets(orjson.dumps(known).decode())
