"""An agency's answers. Call each inside `FoodBank.edit`, so that phones notice."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from sqlalchemy import Connection

from records.agenda import closures, stated
from records.asking import track_records, visits
from records.errors import ConflictError, InvalidError
from records.languages import _
from records.learning import trust
from records.learning.trust import Trust
from records.network import agencies, changes
from records.runs import store
from records.storage.register import ROUTES


def state(
    db: Connection, route_id: str, day: date, agency_id: str, requests: Mapping[str | None, float]
) -> None:
    """Note what the agency will ask for, by category, in place of what it said before."""
    _check_is_to_come(db, route_id, day, agency_id)
    believed = agencies.get(db, agency_id).believed
    earned = track_records.trust_in(db, agency_id, day)
    for named, amount in requests.items():
        category = _category(named, list(believed))
        usual = believed[category]
        counted = trust.counted(amount, usual, earned.get(category, Trust()))
        stated.put(
            db, route_id, day, agency_id, category, amount=amount, usual=usual, counted=counted
        )


def withdraw(db: Connection, route_id: str, day: date, agency_id: str, named: str | None) -> None:
    """Once the truck has been, a stated request is part of the track record, and stays."""
    _check_is_to_come(db, route_id, day, agency_id)
    category = _category(named, list(agencies.get(db, agency_id).demand))
    stated.remove(db, route_id, day, agency_id, category)


def check_is_open(db: Connection, agency_id: str, route_id: str, day: date, today: date) -> None:
    """An agency answers only for the visits on its page, which may have been open for days."""
    coming = visits.coming(db, agency_id, today)
    if any((visit.date, visit.route.id) == (day, route_id) for visit in coming):
        return
    if day < today:
        raise ConflictError(_("Thank you, but that day has passed, so nothing was changed."))
    if any(route.id == route_id for route in visits.routes_of(db, agency_id, today)):
        run = store.get(db, route_id, day)
        if agency_id in run.reached or run.is_over:
            raise _has_been()
    raise ConflictError(_("Thank you, but that visit is no longer planned. Nothing was changed."))


def close(db: Connection, agency_id: str, route_id: str, day: date, today: date) -> None:
    """No truck stops on that day. Saying so twice changes nothing."""
    if not closures.between(db, day, day, [agency_id]):
        check_is_open(db, agency_id, route_id, day, today)
        closures.add(db, agency_id, day, day, "Said so on its own page.", by_agency=True)


def reopen(db: Connection, agency_id: str, day: date, today: date) -> None:
    """Take back a closure of the agency's own. One that a dispatcher entered stays."""
    if day < today:
        raise ConflictError(_("Thank you, but that day has passed, so nothing was changed."))
    theirs = [(day, route.id) for route in visits.routes_of(db, agency_id, day)]
    begun = [run for run in store.some(db, theirs).values() if run.standing]
    if begun and all(run.is_over for run in begun):
        raise _has_been()
    for closure in closures.between(db, day, day, [agency_id]):
        if closure.by_agency:
            closures.remove(db, agency_id, closure.id)


def set_reminders(db: Connection, agency_id: str, *, wanted: bool) -> None:
    agency = agencies.get(db, agency_id)
    if agency.reminders != wanted:
        agencies.save(db, replace(agency, reminders=wanted))
        changes.note(db, f"{agency.name} turned its reminders {'on' if wanted else 'off'}.")


def _check_is_to_come(db: Connection, route_id: str, day: date, agency_id: str) -> None:
    ROUTES.get(db, route_id)
    run = store.get(db, route_id, day)
    if agency_id not in run.stops:
        raise InvalidError.at("agency", f"'{agency_id}' is not a stop on this run.")
    if agency_id in run.reached or run.finished:
        raise _has_been()


def _has_been() -> ConflictError:
    return ConflictError(
        _("Thank you, but the truck has already been that day, so nothing was changed.")
    )


def _category(named: str | None, asked: list[str]) -> str:
    if named is None and len(asked) == 1:
        return asked[0]
    if named is None or named not in asked:
        raise InvalidError.at("category", f"Name one that the agency asks for: {', '.join(asked)}.")
    return named
