"""The food bank's own name and address, and the place at which every route starts and ends."""

from dataclasses import dataclass

from sqlalchemy import Connection

from records.errors import InvalidError
from records.places import zips
from records.places.points import Location, Point
from records.storage import schema
from records.storage.register import Outcome, Register

_FOOD_BANK = Register("food bank", schema.food_bank)
_KEY = "ours"
_DETAILS = ("name", "address", "phone", "latitude", "longitude")


@dataclass(frozen=True)
class Depot:
    name: str = ""
    address: str = ""
    phone: str = ""
    latitude: float | None = None
    longitude: float | None = None
    revision: int = 0  # `save` ignores it

    @property
    def location(self) -> Location | None:
        return zips.locate(self.latitude, self.longitude, self.address)


def get(db: Connection) -> Depot:
    """It is blank until it has been saved."""
    row = _FOOD_BANK.find(db, _KEY)
    if row is None:
        return Depot()
    return Depot(revision=row.revision, **{name: getattr(row, name) for name in _DETAILS})


def save(db: Connection, depot: Depot, *, if_revision: int | None = None) -> Outcome:
    if (depot.latitude is None) != (depot.longitude is None):
        lacking = "latitude" if depot.latitude is None else "longitude"
        raise InvalidError.at(lacking, "Give both a latitude and a longitude, or neither.")
    if depot.latitude is not None and depot.longitude is not None:
        try:
            Point(depot.latitude, depot.longitude).check()
        except ValueError as error:
            raise InvalidError.at("latitude", str(error)) from None
    values = {name: getattr(depot, name) for name in _DETAILS}
    return _FOOD_BANK.put(db, _KEY, values, if_revision=if_revision)
