"""A dispatcher's changes to a run. Each is one more event, so the driver's record is never lost."""

import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import Any

from sqlalchemy import Connection

from records.errors import ConflictError, InvalidError, StaleError
from records.food_bank import FoodBank
from records.runs import store
from records.runs.events import Event
from records.runs.fold import Run


def standing_event(run: Run, event_id: str) -> Event:
    for event in run.standing:
        if event.id == event_id:
            return event
    raise ConflictError("This entry has since been corrected or removed. Look at the run again.")


def add(
    bank: FoodBank, route_id: str, day: date, entries: Sequence[Mapping[str, Any]], *, seen: int
) -> None:
    """Record all the entries, unless the run has grown past the `seen` events the typist saw."""
    with _amending(bank, route_id, day) as (db, run):
        if len(run.events) != seen:
            raise StaleError("More has been recorded on this run since you read it.")
        _store(db, route_id, day, [Event(_new_id(), bank.now(), **entry) for entry in entries])


def correct(bank: FoodBank, route_id: str, day: date, event_id: str, **changes: Any) -> None:
    with _amending(bank, route_id, day) as (db, run):
        old = standing_event(run, event_id)
        new = replace(old, **changes)
        if new.demand != old.demand:  # the advice answered another request
            new = replace(new, advised=None, policy_version=None)
        if new != old:
            _store(db, route_id, day, [replace(new, id=_new_id(), replaces=old.id)])


def remove(bank: FoodBank, route_id: str, day: date, event_id: str) -> None:
    """Void the event and every version that it corrects, or an earlier one would come back."""
    with _amending(bank, route_id, day) as (db, run):
        versions = {standing_event(run, event_id).id}
        for event in reversed(run.events):
            if event.id in versions and event.replaces:
                versions.add(event.replaces)
        for event in run.events:
            if event.replaces in versions:
                versions.add(event.id)
        voids = [
            Event(_new_id(), bank.now(), "void", event=event.id)
            for event in run.events
            if event.id in versions
        ]
        _store(db, route_id, day, voids)


@contextmanager
def _amending(bank: FoodBank, route_id: str, day: date) -> Iterator[tuple[Connection, Run]]:
    with bank.write(store.lock_name(route_id, day)) as db:
        yield db, store.get(db, route_id, day)


def _store(db: Connection, route_id: str, day: date, events: Sequence[Event]) -> None:
    (receipts,) = store.append_within(db, [store.Batch(route_id, day, events, driver=None)])
    for receipt in receipts:
        if receipt.detail:
            raise InvalidError.at("", receipt.detail)


def _new_id() -> str:
    return uuid.uuid4().hex
