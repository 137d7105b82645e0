"""Storing and reading runs. Phones, programs and dispatchers all write through one intake."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from datetime import UTC, date, datetime
from functools import cache, partial
from typing import Any, Literal, NamedTuple

from sqlalchemy import ColumnElement, Connection, bindparam, exc, insert, select

from records.errors import InvalidError
from records.network import plans, routes
from records.runs.events import Event
from records.runs.fold import Run, fold
from records.storage import schema
from records.storage.database import Database
from records.storage.register import AGENCIES, Record

_events = schema.events.c
_FIELDS = [field.name for field in fields(Event)]
_INSERT = insert(schema.events)
_AMONG = select(schema.events).where(
    _events.date.in_(bindparam("dates", expanding=True)),
    _events.route_id.in_(bindparam("routes", expanding=True)),
    _events.id.in_(bindparam("ids", expanding=True)),
)


class Batch(NamedTuple):
    route_id: str
    day: date
    events: Sequence[Event]
    driver: str | None


@dataclass(frozen=True)
class Receipt:
    id: str | None
    status: Literal["stored", "duplicate", "rejected"]
    detail: str | None = None


def get(db: Connection, route_id: str, day: date) -> Run:
    """A run on which nothing has happened yet is simply empty."""
    stops = routes.get(db, route_id, archived_too=True).stops
    stored = events_by_run(db, _events.date == day, _events.route_id == route_id)
    return fold(stops, stored.get((day, route_id), []))


def between(db: Connection, first: date, last: date) -> dict[tuple[date, str], Run]:
    """Every run with events from `first` to `last` inclusive, by date and route, oldest first."""
    stored = events_by_run(db, _events.date.between(first, last))
    driven = routes.by_id(db, {route_id for _, route_id in stored})
    return {key: fold(driven[key[1]].stops, stored[key]) for key in sorted(stored)}


def events_by_run(
    db: Connection, *where: ColumnElement[bool]
) -> dict[tuple[date, str], list[Event]]:
    stored = defaultdict(list)
    for row in db.execute(select(schema.events).where(*where).order_by(_events.sequence)):
        stored[row.date, row.route_id].append(_from_row(row))
    return dict(stored)


def lock_name(route_id: str, day: date) -> str:
    """Writers to one run take turns, so that events are stored in the order they commit."""
    return f"run {route_id} {day}"


def append(
    database: Database, route_id: str, day: date, events: Sequence[Event], *, driver: str | None
) -> list[Receipt]:
    """Store a route's new events, in order. When this returns, they are on disk.

    Nothing is refused for disagreeing with the plan: the fold flags that.
    """
    return append_all(database, [Batch(route_id, day, events, driver)])[0]


def append_all(database: Database, batches: Sequence[Batch]) -> list[list[Receipt]]:
    """`append` for several runs at once, in one transaction."""
    locks = [lock_name(batch.route_id, batch.day) for batch in batches]
    sent = [(batch, event) for batch in batches for event in batch.events]
    # Nearly always each event is new and its agency known, which the table's constraints check
    # anyway. Only when they object are the events looked into one by one.
    if sent and not any(_needs_category(event) or _needs_stops(event) for _, event in sent):
        with suppress(exc.IntegrityError), database.write(*locks) as db:
            db.execute(_INSERT, [_to_row(batch, event) for batch, event in sent])
            return [[Receipt(event.id, "stored") for event in batch.events] for batch in batches]
    with database.write(*locks) as db:
        return append_within(db, batches)


def append_within(db: Connection, batches: Sequence[Batch]) -> list[list[Receipt]]:
    """`append_all`, as part of a transaction that holds the runs' locks."""
    intake = _Intake(db, batches)
    receipts = [[intake.take(batch, event) for event in batch.events] for batch in batches]
    if intake.rows:
        db.execute(_INSERT, intake.rows)
    return receipts


class _Intake:
    """Sorts events into new, duplicate and rejected, with a few queries for all the batches."""

    def __init__(self, db: Connection, batches: Sequence[Batch]) -> None:
        self._db = db
        events = [event for batch in batches for event in batch.events]
        self._agencies = AGENCIES.existing(db, {event.agency for event in events if event.agency})
        self._categories = cache(partial(plans.categories, db))
        candidates = {
            "dates": list({batch.day for batch in batches}),
            "routes": list({batch.route_id for batch in batches}),
            "ids": [event.id for event in events],
        }
        stored = db.execute(_AMONG, candidates)
        self._known = {(row.route_id, row.date, row.id): _from_row(row) for row in stored}
        self.rows: list[dict[str, Any]] = []

    def take(self, batch: Batch, event: Event) -> Receipt:
        key = batch.route_id, batch.day, event.id
        if old := self._known.get(key):
            if replace(event, category=event.category or old.category) == old:
                return Receipt(event.id, "duplicate")
            return Receipt(event.id, "rejected", "id: Another event has this id. Use a new one.")
        try:
            self._known[key] = self._completed(batch.route_id, event)
        except InvalidError as error:
            return Receipt(event.id, "rejected", str(error))
        self.rows.append(_to_row(batch, self._known[key]))
        return Receipt(event.id, "stored")

    def _completed(self, route_id: str, event: Event) -> Event:
        if event.agency and event.agency not in self._agencies:
            raise InvalidError.at("agency", f"There has never been an agency '{event.agency}'.")
        if _needs_category(event):
            return replace(event, category=plans.choose_category(None, self._categories(route_id)))
        if _needs_stops(event):
            return replace(event, stops=routes.get(self._db, route_id, archived_too=True).stops)
        return event


def _needs_category(event: Event) -> bool:
    return event.amount is not None and event.category is None


def _needs_stops(event: Event) -> bool:
    return event.kind == "finish"


def _to_row(batch: Batch, event: Event) -> dict[str, Any]:
    return vars(event) | {
        "route_id": batch.route_id,
        "date": batch.day,
        "driver": batch.driver,
        "at": event.at.isoformat(),
        "received_at": datetime.now(UTC),
    }


def _from_row(row: Record) -> Event:
    values = {name: getattr(row, name) for name in _FIELDS}
    values["at"] = datetime.fromisoformat(row.at)
    return Event(**values)
