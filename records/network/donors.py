"""Donors: where a truck picks up."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import Connection

from records.errors import ConflictError
from records.storage import schema
from records.storage.register import DONORS, Outcome, Record


@dataclass(frozen=True)
class Donor:
    id: str
    name: str
    address: str = ""
    phone: str = ""
    notes: str = ""
    revision: int = 0


def get(db: Connection, donor_id: str) -> Donor:
    return _from_row(DONORS.get(db, donor_id))


def listing(db: Connection, *, after: str = "", limit: int | None = None) -> list[Donor]:
    return [_from_row(row) for row in DONORS.rows(db, after=after, limit=limit)]


def by_id(db: Connection, donor_ids: Collection[str]) -> dict[str, Donor]:
    """Those of the donors that exist, archived or not."""
    return {row.id: _from_row(row) for row in DONORS.some(db, donor_ids)}


def save(db: Connection, donor: Donor, *, if_revision: int | None = None) -> Outcome:
    values = {name: getattr(donor, name) for name in ("name", "address", "phone", "notes")}
    return DONORS.put(db, donor.id, values, if_revision=if_revision)


def archive(db: Connection, donor_id: str) -> None:
    routes = db.execute(schema.routes.select().where(~schema.routes.c.archived))
    if names := sorted(route.name for route in routes if donor_id in route.donors):
        raise ConflictError(f"Take '{donor_id}' off these routes first: {', '.join(names)}.")
    DONORS.archive(db, donor_id)


def _from_row(row: Record) -> Donor:
    return Donor(row.id, row.name, row.address, row.phone, row.notes, row.revision)
