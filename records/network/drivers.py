"""Drivers. Their phones are tokens; who drives what on which date is in `records.agenda`."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import Connection, select

from records.network import names, terms, tokens
from records.storage import schema
from records.storage.register import DRIVERS, ROUTES, Outcome, Record


@dataclass(frozen=True)
class Driver:
    id: str
    name: str
    phone: str = ""
    revision: int = 0


def get(db: Connection, driver_id: str) -> Driver:
    return _from_row(DRIVERS.get(db, driver_id))


def listing(db: Connection, *, after: str = "", limit: int | None = None) -> list[Driver]:
    return [_from_row(row) for row in DRIVERS.rows(db, after=after, limit=limit)]


def by_id(db: Connection, driver_ids: Collection[str]) -> dict[str, Driver]:
    """Those of the drivers that exist, archived or not."""
    return {row.id: _from_row(row) for row in DRIVERS.some(db, driver_ids)}


def save(db: Connection, driver: Driver, *, if_revision: int | None = None) -> Outcome:
    values = {"name": driver.name, "phone": driver.phone}
    return DRIVERS.put(db, driver.id, values, if_revision=if_revision)


def find_or_add(db: Connection, name: str) -> str:
    """The id of the driver with this name, who is added if there is none."""
    for key, known in names.in_use(db, DRIVERS).items():
        if known.casefold() == name.casefold():
            return key
    driver = Driver(names.new_id(db, DRIVERS, name), name)
    save(db, driver)
    return driver.id


def archive(db: Connection, driver_id: str) -> None:
    """Their phones stop working and their routes lose their driver. Past events keep them."""
    DRIVERS.archive(db, driver_id)
    for token in tokens.listing(db, driver=driver_id):
        tokens.revoke(db, token.id)
    driven = select(schema.routes.c.id).where(schema.routes.c.driver_id == driver_id)
    for route_id in db.scalars(driven).all():
        ROUTES.change(db, route_id, driver_id=None)
        terms.note(db, route_id)


def _from_row(row: Record) -> Driver:
    return Driver(row.id, row.name, row.phone, row.revision)
