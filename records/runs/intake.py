"""Storing events. Phones, programs and dispatchers all write through this one intake."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from functools import cached_property
from typing import Any, Literal

from sqlalchemy import Connection, insert, select, update

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.network import merged, plans
from records.runs import event_rows, store
from records.runs.events import (
    KINDS,
    AtAgency,
    Delivery,
    Event,
    Finish,
    Loss,
    Pickup,
    after_merges,
    field_names,
)
from records.runs.lineup import Lineup
from records.storage import schema
from records.storage.register import AGENCIES

_events, _runs = schema.events.c, schema.runs.c
_EMPTY_ROW = dict.fromkeys(name for kind in KINDS.values() for name in field_names(kind))


@dataclass(frozen=True)
class Receipt:
    id: str | None
    status: Literal["stored", "duplicate", "rejected"]
    detail: str | None = None


def record(bank: FoodBank, route_id: str, day: date, events: Sequence[Event]) -> list[Receipt]:
    """Store a run's new events, in order. When this returns, they are on disk.

    Nothing is refused for disagreeing with the plan: the fold flags that.
    """
    with opened(bank, route_id, day) as (intake,):
        return intake.take(events)


@contextmanager
def opened(bank: FoodBank, route_id: str, *days: date) -> Iterator[list["Intake"]]:
    """One transaction on a route's runs. Writers take turns, so events are stored in order."""
    with bank.write(*(f"run {route_id} {day}" for day in days)) as db:
        yield [Intake(bank, db, route_id, day) for day in days]


def hold_as_they_are(db: Connection, route_ids: Sequence[str]) -> None:
    """Let no later edit of these routes reach their runs under way."""
    query = select(schema.runs).where(_runs.route_id.in_(route_ids), ~_runs.settled)
    under_way = db.execute(query.where(_runs.day_ends_at > datetime.now(UTC))).all()
    lineups = store.lineups(
        db, {(row.date, row.route_id): row for row in under_way}, merged.survivors(db)
    )
    for (day, route_id), lineup in lineups.items():
        set_lineup(db, route_id, day, lineup, settled=True)


def set_lineup(db: Connection, route_id: str, day: date, lineup: Lineup, **more: Any) -> None:
    """A run that has not begun has no line-up of its own, and is left as it is."""
    this_run = update(schema.runs).where(_runs.route_id == route_id, _runs.date == day)
    db.execute(this_run.values(_columns_of(lineup) | more))


class Intake:
    """The way into one run, inside a transaction that holds the run's lock."""

    def __init__(self, bank: FoodBank, db: Connection, route_id: str, day: date) -> None:
        self.bank, self.db, self.route_id, self.day = bank, db, route_id, day
        self._this_run = _runs.route_id == route_id, _runs.date == day
        self._survivors = merged.survivors(db)

    def take(self, events: Sequence[Event], *, lineup: Lineup | None = None) -> list[Receipt]:
        """Sort events into new, duplicate and rejected. A `lineup` replaces the run's own."""
        known = self._stored([event.id for event in events])
        named = {event.agency for event in events if isinstance(event, AtAgency)}
        existing = AGENCIES.existing(self.db, named) if named else set()
        receipts, new = [], []
        for event in events:
            try:
                if old := known.get(event.id):
                    _check_same(after_merges(event, self._survivors), old)
                else:
                    new.append(known.setdefault(event.id, self._completed(event, existing)))
                receipts.append(Receipt(event.id, "duplicate" if old else "stored"))
            except InvalidError as error:
                receipts.append(Receipt(event.id, "rejected", str(error)))
        if new:
            self._keep_lineup(new, lineup)
            self.db.execute(insert(schema.events), [self._row(event) for event in new])
        return receipts

    def accept_flag(self, code: str, event_id: str, *, accepted: bool) -> None:
        listed = self.db.scalar(select(_runs.accepted).where(*self._this_run)) or []
        others = [each for each in listed if each != [code, event_id]]
        now = [*others, [code, event_id]] if accepted else others
        self.db.execute(update(schema.runs).where(*self._this_run).values(accepted=now))

    def _stored(self, ids: Sequence[str]) -> dict[str, Event]:
        of_run = _events.date == self.day, _events.route_id == self.route_id
        found = event_rows.by_run(self.db, self._survivors, *of_run, _events.id.in_(ids))
        return {event.id: event for _, events in found for event in events}

    def _completed(self, event: Event, existing: set[str]) -> Event:
        if isinstance(event, AtAgency) and event.agency not in existing:
            raise InvalidError.at("agency", f"There has never been an agency '{event.agency}'.")
        if isinstance(event, Pickup | Delivery | Loss) and not event.category:
            event = replace(event, category=plans.choose_category(None, self._categories))
        return replace(event, too_early=self.day > self.bank.today())

    @cached_property
    def _categories(self) -> list[str]:
        return plans.categories(self.db, self.route_id)

    def _keep_lineup(self, new: Sequence[Event], lineup: Lineup | None) -> None:
        row = self.db.execute(select(schema.runs).where(*self._this_run)).first()
        if lineup is None and not store.is_settled(row):
            (lineup,) = store.lineups(
                self.db, {(self.day, self.route_id): row}, self._survivors
            ).values()
            if row is None:  # whoever's phone begins a run is its driver
                lineup = replace(lineup, driver=new[0].driver or lineup.driver)
        values = (_columns_of(lineup) if lineup else {}) | {
            "settled": bool(row and row.settled) or any(isinstance(e, Finish) for e in new),
            "event_count": (row.event_count if row else 0) + len(new),
            "touched_at": datetime.now(UTC),
        }
        if row:
            self.db.execute(update(schema.runs).where(*self._this_run), values)
        else:
            key = {"route_id": self.route_id, "date": self.day}
            ends = {"day_ends_at": self.bank.end_of(self.day)}
            self.db.execute(insert(schema.runs), key | ends | values)

    def _row(self, event: Event) -> dict[str, Any]:
        fields = _EMPTY_ROW | vars(event)
        fields["agency"] = fields.pop("recorded_as") or fields["agency"]
        return fields | {
            "route_id": self.route_id,
            "date": self.day,
            "kind": event.kind,
            "category": event.category or None,
            "at": event.at.isoformat(),
            "received_at": datetime.now(UTC),
        }


def _check_same(sent: Event, stored: Event) -> None:
    if replace(sent, category=sent.category or stored.category) != stored:
        raise InvalidError.at("id", "Another event has this id. Use a new one.")


def _columns_of(lineup: Lineup) -> dict[str, Any]:
    return {
        "driver_id": lineup.driver,
        "usual": lineup.usual,
        "pickup_after": lineup.pickup_after,
        "dropped": sorted(lineup.dropped),
    }
