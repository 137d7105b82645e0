"""Closures: spans of dates in which no truck stops at an agency."""

import uuid
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection, delete, insert, select

from records.errors import InvalidError, NotFoundError
from records.network import changes
from records.storage import schema
from records.storage.register import AGENCIES

_closures = schema.closures.c


@dataclass(frozen=True)
class Closure:
    id: str
    agency_id: str
    first: date
    last: date  # included
    note: str
    by_agency: bool = False  # entered on its own page, where it can also be taken back


def between(
    db: Connection,
    first: date = date.min,
    last: date = date.max,
    agency_ids: Collection[str] | None = None,
) -> list[Closure]:
    """Those that touch the dates, earliest first."""
    query = select(schema.closures).where(_closures.first <= last, _closures.last >= first)
    if agency_ids is not None:
        query = query.where(_closures.agency_id.in_(agency_ids))
    return [Closure(*row) for row in db.execute(query.order_by(_closures.first, _closures.id))]


def add(
    db: Connection,
    agency_id: str,
    first: date,
    last: date,
    note: str = "",
    *,
    by_agency: bool = False,
) -> Closure:
    """Adding the same dates again changes nothing."""
    agency = AGENCIES.get(db, agency_id)
    if last < first:
        raise InvalidError.at("to", "The last date is before the first.")
    for known in between(db, first, last, [agency_id]):
        if (known.first, known.last) == (first, last):
            return known
    closure = Closure(uuid.uuid4().hex, agency_id, first, last, note, by_agency)
    db.execute(insert(schema.closures), vars(closure))
    changes.note(db, f"Closed {agency.name} {_dates(closure)}.")
    return closure


def remove(db: Connection, agency_id: str, closure_id: str) -> None:
    agency = AGENCIES.get(db, agency_id, archived_too=True)
    known = {closure.id: closure for closure in between(db, agency_ids=[agency_id])}
    if closure_id not in known:
        raise NotFoundError(f"{agency.name} has no such closure. It may be removed already.")
    db.execute(delete(schema.closures).where(_closures.id == closure_id))
    changes.note(db, f"Opened {agency.name} again {_dates(known[closure_id])}.")


def _dates(closure: Closure) -> str:
    first, last = closure.first, closure.last
    return f"on {first}" if first == last else f"from {first} to {last}"
