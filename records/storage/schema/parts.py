"""What the tables are made of."""

from datetime import UTC, datetime
from typing import Any

import orjson
from sqlalchemy import (
    Boolean,
    Column,
    DateTime,
    Dialect,
    Double,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)


class Instant(TypeDecorator[datetime]):
    """An aware datetime, kept as UTC because SQLite has no time zones."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Json(TypeDecorator[Any]):
    """JSON kept as text. In a column declared JSON, SQLite would turn a bare `5` into a number."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> str | None:
        return None if value is None else orjson.dumps(value).decode()

    def process_result_value(self, value: str | None, dialect: Dialect) -> Any:
        return None if value is None else orjson.loads(value)


def register(name: str, *columns: Column[Any]) -> Table:
    """A table of named things that dispatchers edit and archive."""
    return Table(
        name,
        metadata,
        Column("id", Text, primary_key=True),
        Column("name", Text, nullable=False),
        *columns,
        Column("archived", Boolean, nullable=False, default=False),
        Column("revision", Integer, nullable=False, default=1),
    )


def site() -> list[Column[Any]]:
    """What there is to know of a place at which a truck stops."""
    return [
        *(Column(name, Text, nullable=False) for name in ("address", "phone", "notes")),
        Column("latitude", Double),
        Column("longitude", Double),
        Column("town", Text, nullable=False, server_default=""),
        Column("hours", Text),
        Column("stop_minutes", Integer),
    ]
