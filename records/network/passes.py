"""What a token may reach, read afresh on every request so that a revocation bites at once."""

from typing import NamedTuple

from sqlalchemy import bindparam, select

from records.storage import schema
from records.storage.database import Database

_tokens, _routes = schema.tokens.c, schema.routes.c


class Pass(NamedTuple):
    token_id: str
    driver: str | None  # None for a dispatcher
    # These describe the route that was asked about. They come along to save a query.
    route_id: str | None  # None if there is no such route
    usual_driver: str | None
    table_version: int | None

    @property
    def has_route(self) -> bool:
        """Whether the route is theirs on every date, as all are a dispatcher's."""
        return self.driver in (None, self.usual_driver)


_LOOK_UP = (
    select(_tokens.id, _tokens.driver_id, _routes.id, _routes.driver_id, _routes.table_version)
    .join_from(schema.tokens, schema.routes, _routes.id == bindparam("route_id"), isouter=True)
    .where(_tokens.digest == bindparam("digest"), _tokens.revoked_at.is_(None))
)


def find(database: Database, digest: str, route_id: str | None) -> Pass | None:
    rows = database.read_directly(_LOOK_UP, digest=digest, route_id=route_id)
    return Pass(*rows[0]) if rows else None
