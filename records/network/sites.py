"""What agencies and donors share: each is a site at which a truck stops."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from sqlalchemy import Connection, select

from records.errors import InvalidError
from records.places import zips
from records.places.hours import Hours
from records.places.points import Location
from records.storage.register import Record, Register

USUAL_STOP_MINUTES = 20


@dataclass(frozen=True, kw_only=True)
class Site:
    address: str = ""
    phone: str = ""
    notes: str = ""
    latitude: float | None = None
    longitude: float | None = None
    town: str = ""
    hours: Hours | None = None  # without them, it can take a truck at any time
    stop_minutes: int | None = None

    @property
    def location(self) -> Location | None:
        return zips.locate(self.latitude, self.longitude, self.address)

    @property
    def known_town(self) -> str:
        return self.town or zips.town_in(self.address)


def dump(site: Site) -> dict[str, Any]:
    values = {field.name: getattr(site, field.name) for field in fields(Site)}
    return values | {"hours": site.hours and str(site.hours)}


def load(row: Record) -> dict[str, Any]:
    return with_hours_read({field.name: getattr(row, field.name) for field in fields(Site)})


def with_hours_read(values: Mapping[str, Any]) -> dict[str, Any]:
    """A site's values, with any `hours` in words turned into `Hours`."""
    if "hours" not in values:
        return dict(values)
    try:
        return {**values, "hours": Hours.parse(values["hours"]) if values["hours"] else None}
    except ValueError as error:
        raise InvalidError.at("hours", str(error)) from None


def in_use(db: Connection, register: Register) -> dict[str, Site]:
    """Every agency or donor by id. This is quicker than a listing, which reads each demand."""
    columns = register.table.c
    query = select(columns.id, *(columns[field.name] for field in fields(Site)))
    return {row.id: Site(**load(row)) for row in db.execute(query.where(~columns.archived))}
