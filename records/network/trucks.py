"""Trucks: the days on which each goes out, and what it can do in one."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from sqlalchemy import Connection, select

from records.errors import InvalidError
from records.network import names
from records.schedules.words import WEEKDAYS
from records.storage import schema
from records.storage.register import ROUTES, TRUCKS, Outcome, Record

USUAL_START = 8 * 60

_DETAILS = ("name", "capacity", "start", "shift_hours", "most_stops")


@dataclass(frozen=True)
class Truck:
    id: str
    name: str
    days: tuple[str, ...] = ("MO", "TU", "WE", "TH", "FR")
    capacity: float | None = None  # in the food bank's unit, for all categories together
    start: int = USUAL_START  # when it leaves the depot, in minutes after midnight
    shift_hours: float = 10  # the longest that it may be out
    most_stops: int | None = None
    revision: int = 0  # `save` ignores it


def get(db: Connection, truck_id: str) -> Truck:
    return _from_row(TRUCKS.get(db, truck_id))


def listing(db: Connection, *, after: str = "", limit: int | None = None) -> list[Truck]:
    return [_from_row(row) for row in TRUCKS.rows(db, after=after, limit=limit)]


def by_id(db: Connection, truck_ids: Collection[str]) -> dict[str, Truck]:
    """Those of the trucks that exist, archived or not."""
    return {row.id: _from_row(row) for row in TRUCKS.some(db, truck_ids)}


def save(db: Connection, truck: Truck, *, if_revision: int | None = None) -> Outcome:
    """Create, replace or restore a truck. Call it inside `FoodBank.edit`."""
    days = [day for day in WEEKDAYS if day in truck.days]
    if not days:
        raise InvalidError.at("days", "Choose at least one day.")
    if truck.capacity == 0:
        raise InvalidError.at("capacity", "A truck holds more than 0. Give none for no limit.")
    values = {name: getattr(truck, name) for name in _DETAILS}
    return TRUCKS.put(db, truck.id, values | {"days": days}, if_revision=if_revision)


def add_alike(db: Connection, truck: Truck, count: int) -> None:
    """Add trucks like this one, as "Van 1", "Van 2" and so on. A single one keeps its name."""
    taken = names.in_use(db, TRUCKS).values()
    for name in [truck.name] if count == 1 else names.numbered(truck.name, taken, count):
        save(db, replace(truck, id=names.new_id(db, TRUCKS, name), name=name))


def archive(db: Connection, truck_id: str) -> None:
    """Its routes go on, with no truck named."""
    TRUCKS.archive(db, truck_id)
    routes = schema.routes.c
    for route_id in db.scalars(select(routes.id).where(routes.truck_id == truck_id)).all():
        ROUTES.change(db, route_id, truck_id=None)


def _from_row(row: Record) -> Truck:
    details = {name: getattr(row, name) for name in _DETAILS}
    return Truck(row.id, days=tuple(row.days), revision=row.revision, **details)
