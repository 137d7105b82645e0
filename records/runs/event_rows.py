"""Events out of their rows. A report reads years of them, so this is written for speed."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from itertools import groupby
from operator import itemgetter
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, null, select

from records.runs.events import KINDS, Event, after_merges, field_names
from records.storage import schema
from records.storage.register import Record

_events = schema.events.c
_COLUMNS: dict[str, ColumnElement[Any]] = {
    "kind": _events.kind,
    "date": _events.date,
    "route_id": _events.route_id,
    **{name: _events.get(name, null()) for kind in KINDS.values() for name in field_names(kind)},
    "category": func.coalesce(_events.category, ""),
}
QUERY = select(*_COLUMNS.values())

_run_of = itemgetter(1, 2)
# For each kind: its class, the names of its fields, and what picks their values out of a row.
_READERS = {
    name: (kind, field_names(kind), itemgetter(*map([*_COLUMNS].index, field_names(kind))))
    for name, kind in KINDS.items()
}


def by_run(
    db: Connection, survivors: Mapping[str, str], *where: ColumnElement[bool]
) -> Iterator[tuple[tuple[date, str], list[Event]]]:
    """The latest run first, and each run's events in the order in which they were stored."""
    order = _events.date.desc(), _events.route_id.desc(), _events.sequence
    for key, rows in groupby(db.execute(QUERY.where(*where).order_by(*order)), _run_of):
        events = list(map(event_in, rows))
        yield key, [after_merges(event, survivors) for event in events] if survivors else events


def event_in(row: Record) -> Event:
    """Filled in as `pickle` would, since calling a frozen class costs more than reading the row."""
    kind, names, values_in = _READERS[row[0]]
    event = object.__new__(kind)
    fields = vars(event)
    fields.update(zip(names, values_in(row[:])))  # noqa: B905
    fields["at"] = datetime.fromisoformat(fields["at"])
    return event
