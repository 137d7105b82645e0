"""A dispatcher's changes to a run. Each is one more event, so the driver's record is never lost."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from sqlalchemy import Connection

from records.agenda import one_date
from records.errors import ConflictError, InvalidError, NotFoundError, StaleError
from records.food_bank import FoodBank
from records.network import changes
from records.runs import intake, store
from records.runs.events import AtAgency, Delivery, Event, Void, from_fields
from records.runs.flags import FLAGS
from records.runs.fold import Run
from records.runs.intake import Intake
from records.runs.lineup import Lineup
from records.storage.register import ROUTES


def standing_event(run: Run, event_id: str) -> Event:
    for event in run.standing:
        if event.id == event_id:
            return event
    raise ConflictError("This entry has since been corrected or removed. Look at the run again.")


def add(
    bank: FoodBank, route_id: str, day: date, typed: Sequence[Mapping[str, Any]], *, seen: int
) -> None:
    """Record all that was typed, unless the run has grown past the `seen` events the typist saw."""
    check_has_come(bank, day, "")
    with intake.opened(bank, route_id, day) as (into,):
        if len(_run(into).events) != seen:
            raise StaleError("More has been recorded on this run since you read it.")
        _store(into, [from_fields({"id": _new_id(), "at": bank.now(), **each}) for each in typed])


def correct(bank: FoodBank, route_id: str, day: date, event_id: str, **values: Any) -> None:
    with intake.opened(bank, route_id, day) as (into,):
        old = standing_event(_run(into), event_id)
        new = replace(old, **values)
        if isinstance(new, Delivery) and isinstance(old, Delivery) and new.demand != old.demand:
            new = replace(new, advised=None, policy_version=None)  # it answered another request
        if isinstance(new, AtAgency) and isinstance(old, AtAgency) and new.agency != old.agency:
            new = replace(new, recorded_as=None)
        if new != old:
            _store(into, [replace(new, id=_new_id(), replaces=old.id, driver=None, phone=None)])


def remove(bank: FoodBank, route_id: str, day: date, event_id: str) -> None:
    with intake.opened(bank, route_id, day) as (into,):
        run = _run(into)
        _store(into, _voids(bank, run, [standing_event(run, event_id)]))


def move(bank: FoodBank, route_id: str, day: date, to: date) -> None:
    """Move a run to another date: what was recorded on it or, if nothing was, the trip itself."""
    if to == day:
        raise InvalidError.at("to", "This is the date that the run has. Choose another.")
    with bank.read() as db:
        is_begun = bool(store.get(db, route_id, day).standing)
    if is_begun:
        return _move_events(bank, route_id, day, to)
    with bank.edit() as db:
        _check_is_free(db, route_id, to)
        return one_date.move(db, route_id, day, to)


def cancel(bank: FoodBank, route_id: str, day: date) -> None:
    with bank.edit() as db:
        if store.get(db, route_id, day).standing:
            raise ConflictError("This run has begun. Finish it, or remove its entries first.")
        one_date.cancel(db, route_id, day)


def mark_flag(
    bank: FoodBank, route_id: str, day: date, code: str, event_id: str, *, is_fine: bool
) -> None:
    with intake.opened(bank, route_id, day) as (into,):
        run = _run(into)
        if (code, event_id) not in {flag[:2] for flag in (*run.flags, *run.accepted_flags)}:
            raise NotFoundError("This entry has no such flag. It may have been corrected.")
        into.accept_flag(code, event_id, accepted=is_fine)
        verdict = "Marked as fine" if is_fine else "Flagged again"
        changes.note(into.db, f"{verdict} on {_name(into.db, route_id)}, {day}: {FLAGS[code]}")


def check_has_come(bank: FoodBank, day: date, field: str) -> None:
    if day > bank.today():
        raise InvalidError.at(field, f"{day} has not come yet. Check the date.")


def _move_events(bank: FoodBank, route_id: str, day: date, to: date) -> None:
    """The events are copied to the new date, and voided on the old one."""
    check_has_come(bank, to, "to")
    with intake.opened(bank, route_id, day, to) as (source, target):
        run = _run(source)
        _check_is_free(target.db, route_id, to)
        copies = [replace(event, id=_new_id(), replaces=None) for event in run.standing]
        _store(target, copies, lineup=run.lineup)
        _store(source, _voids(bank, run, run.standing))
        name = _name(source.db, route_id)
        changes.note(source.db, f"Moved the entries of {name} from {day} to {to}.")


def _check_is_free(db: Connection, route_id: str, day: date) -> None:
    if store.get(db, route_id, day).standing:
        name = _name(db, route_id)
        raise ConflictError(f"{name} already has entries on {day}. Move those first.")


def _voids(bank: FoodBank, run: Run, events: Sequence[Event]) -> list[Event]:
    """For these events and every version that they correct, or an earlier one would come back."""
    versions = {event.id for event in events}
    for event in reversed(run.events):
        if event.id in versions and event.replaces:
            versions.add(event.replaces)
    for event in run.events:
        if event.replaces in versions:
            versions.add(event.id)
    undone = (event.id for event in run.events if event.id in versions)
    return [Void(id=_new_id(), at=bank.now(), event=event_id) for event_id in undone]


def _run(into: Intake) -> Run:
    return store.get(into.db, into.route_id, into.day)


def _name(db: Connection, route_id: str) -> str:
    return str(ROUTES.get(db, route_id, archived_too=True).name)


def _store(into: Intake, events: Sequence[Event], *, lineup: Lineup | None = None) -> None:
    for receipt in into.take(events, lineup=lineup):
        if receipt.detail:
            raise InvalidError.at("", receipt.detail)


def _new_id() -> str:
    return uuid.uuid4().hex
