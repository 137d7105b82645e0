"""Changes to a route for one date only. Call each inside `FoodBank.edit`."""

from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, delete, insert, select, update

from records.agenda import due, holidays
from records.agenda.arrangements import Arrangements
from records.errors import ConflictError, InvalidError
from records.limits import MAX_STOPS
from records.network import agencies, changes, routes
from records.storage import schema
from records.storage.register import AGENCIES

_GOES_WITH_A_RUN = (schema.stand_ins, schema.calls, schema.stated_requests, schema.stop_changes)


def cancel(db: Connection, route_id: str, day: date) -> None:
    route = routes.get(db, route_id)
    _replace(db, schema.run_changes, {"route_id": route_id, "date": day}, goes=False)
    changes.note(db, f"Cancelled {route.name} on {day}.")


def reinstate(db: Connection, route_id: str, day: date) -> None:
    """Have the run go out on this date after all. One that was moved comes back, unless begun."""
    route = routes.get(db, route_id)
    moved_to = Arrangements(db, day, day, [route_id]).of(route_id, day).moved_to
    if moved_to and not _has_events(db, route_id, moved_to):
        _carry(db, route_id, moved_to, day)
        _replace(db, schema.run_changes, {"route_id": route_id, "date": moved_to})
    _put_on(db, route, day)
    changes.note(db, f"Put {route.name} on for {day}.")


def move(db: Connection, route_id: str, day: date, to: date) -> None:
    """The run takes its stand-in, the requests made ahead and its changes of stops along."""
    route = routes.get(db, route_id)
    if route.schedule and due.days(db, [route], to, to)[route_id]:
        raise ConflictError(f"{route.name} already goes out on {to}. Cancel this run instead.")
    _carry(db, route_id, day, to)
    # A run that is moved again still belongs to its first date, and only that date can recall it.
    first_date = update(schema.run_changes).filter_by(route_id=route_id, moved_to=day)
    was_moved = db.execute(first_date.values(moved_to=to)).rowcount
    key = {"route_id": route_id, "date": day}
    _replace(db, schema.run_changes, key, goes=False, moved_to=None if was_moved else to)
    _put_on(db, route, to)
    changes.note(db, f"Moved {route.name} from {day} to {to}.")


def add_stop(db: Connection, route_id: str, day: date, agency_id: str, after: str | None) -> None:
    """Stop at an agency on this date, behind `after` or else first. A dropped stop comes back."""
    route, agency = routes.get(db, route_id), AGENCIES.get(db, agency_id)
    arranged = Arrangements(db, day, day, [route_id])
    stops = {*route.stops, *arranged.of(route_id, day).added}
    if agency_id in arranged.closed_on(day):
        raise ConflictError(f"{agency.name} is closed on {day}. Remove its closure first.")
    if not agency.demand:
        raise ConflictError(agencies.estimate_needed(agency.name))
    if after and (after == agency_id or after not in stops):
        raise InvalidError.at("after", f"'{after}' is not another stop on this run.")
    if len(stops | {agency_id}) > MAX_STOPS:
        raise InvalidError.at("agency", f"A run has at most {MAX_STOPS} stops.")
    key = {"route_id": route_id, "date": day, "agency_id": agency_id}
    if agency_id in route.stops:
        _replace(db, schema.stop_changes, key)
    else:
        _replace(db, schema.stop_changes, key, visited=True, after=after)
    changes.note(db, f"Added {agency.name} to {route.name} for {day}.")


def drop_stop(db: Connection, route_id: str, day: date, agency_id: str) -> None:
    route, agency = routes.get(db, route_id), AGENCIES.get(db, agency_id, archived_too=True)
    key = {"route_id": route_id, "date": day, "agency_id": agency_id}
    added = Arrangements(db, day, day, [route_id]).of(route_id, day).added
    if agency_id in added and agency_id not in route.stops:
        _replace(db, schema.stop_changes, key)
    else:
        _replace(db, schema.stop_changes, key, visited=False)
    changes.note(db, f"Dropped {agency.name} from {route.name} for {day}.")


def _put_on(db: Connection, route: routes.Route, day: date) -> None:
    """Keep a change only where the calendar says otherwise, so a later holiday still counts."""
    key = {"route_id": route.id, "date": day}
    if route.schedule and route.schedule.dates(day, day) and not holidays.between(db, day, day):
        _replace(db, schema.run_changes, key)
    else:
        _replace(db, schema.run_changes, key, goes=True)


def _has_events(db: Connection, route_id: str, day: date) -> bool:
    return db.scalar(select(schema.runs.c.date).filter_by(route_id=route_id, date=day)) is not None


def _carry(db: Connection, route_id: str, day: date, to: date) -> None:
    """What was arranged for the one date takes the place of what was for the other."""
    for table in _GOES_WITH_A_RUN:
        old, new = (_matching(table, {"route_id": route_id, "date": each}) for each in (day, to))
        if db.scalar(select(select(table).where(*old).exists())):
            db.execute(delete(table).where(*new))
            db.execute(update(table).where(*old).values(date=to))


def _replace(db: Connection, table: Table, key: dict[str, Any], **values: Any) -> None:
    """Delete the row with this key and, if there are values, write it anew."""
    db.execute(delete(table).where(*_matching(table, key)))
    if values:
        db.execute(insert(table), key | values)


def _matching(table: Table, key: dict[str, Any]) -> list[ColumnElement[bool]]:
    return [table.c[name] == value for name, value in key.items()]
