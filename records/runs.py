"""Storing and reading runs. Phones, programs and dispatchers all write through `append`."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from datetime import UTC, date, datetime
from functools import cached_property
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, bindparam, insert, select

from records import plans, routes, schema
from records.database import Database
from records.errors import InvalidError
from records.event import Event
from records.register import AGENCIES, ROUTES, Record
from records.run import Run, fold

_events = schema.events.c
_FIELDS = [field.name for field in fields(Event)]
_OF_RUN = (_events.date == bindparam("date"), _events.route_id == bindparam("route_id"))
_INSERT = insert(schema.events)
_WITH_IDS = select(schema.events).where(*_OF_RUN, _events.id.in_(bindparam("ids", expanding=True)))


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
    """Store the events that are new, in order. When this returns, they are on disk.

    Nothing is refused for disagreeing with the plan: the fold flags that.
    """
    return database.group_commit.run(
        lock_name(route_id, day), lambda db: append_within(db, route_id, day, events, driver=driver)
    )


def append_within(
    db: Connection, route_id: str, day: date, events: Sequence[Event], *, driver: str | None
) -> list[Receipt]:
    """`append`, as part of a larger transaction."""
    if not ROUTES.existing(db, [route_id]):
        raise ROUTES.missing(route_id)
    run = {"route_id": route_id, "date": day}
    rows = db.execute(_WITH_IDS, {**run, "ids": [event.id for event in events]})
    intake = _Intake(db, route_id, events, stored=map(_from_row, rows))
    receipts = [intake.take(event) for event in events]
    if intake.new:
        added = {**run, "driver": driver, "received_at": datetime.now(UTC)}
        db.execute(_INSERT, [_to_row(event) | added for event in intake.new])
    return receipts


class _Intake:
    """Sorts one batch into new, duplicate and rejected events, reading only what it needs to."""

    def __init__(
        self, db: Connection, route_id: str, batch: Sequence[Event], stored: Iterable[Event]
    ) -> None:
        self._db, self._route_id, self._batch = db, route_id, batch
        self._known = {event.id: event for event in stored}
        self.new: list[Event] = []

    def take(self, event: Event) -> Receipt:
        if old := self._known.get(event.id):
            if replace(event, category=event.category or old.category) == old:
                return Receipt(event.id, "duplicate")
            return Receipt(event.id, "rejected", "id: Another event has this id. Use a new one.")
        try:
            self._known[event.id] = event = self._completed(event)
        except InvalidError as error:
            return Receipt(event.id, "rejected", str(error))
        self.new.append(event)
        return Receipt(event.id, "stored")

    def _completed(self, event: Event) -> Event:
        if event.agency and event.agency not in self._agencies:
            raise InvalidError.at("agency", f"There has never been an agency '{event.agency}'.")
        if event.amount is not None and event.category is None:
            return replace(event, category=plans.choose_category(None, self._categories))
        if event.kind == "finish":
            route = routes.get(self._db, self._route_id, archived_too=True)
            return replace(event, stops=route.stops)
        return event

    @cached_property
    def _agencies(self) -> Collection[str]:
        named = {event.agency for event in self._batch if event.agency}
        return AGENCIES.existing(self._db, named)

    @cached_property
    def _categories(self) -> list[str]:
        return plans.categories(self._db, self._route_id)


def _to_row(event: Event) -> dict[str, Any]:
    return {name: getattr(event, name) for name in _FIELDS} | {"at": event.at.isoformat()}


def _from_row(row: Record) -> Event:
    values = {name: getattr(row, name) for name in _FIELDS}
    values["at"] = datetime.fromisoformat(row.at)
    return Event(**values)
