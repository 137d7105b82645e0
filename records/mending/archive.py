"""The archive: records that are out of use, and bringing them back. Call inside `FoodBank.edit`."""

from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import Connection, delete, select

from records.agenda import stand_ins
from records.errors import ConflictError
from records.network import (
    agencies,
    changes,
    donor_places,
    donors,
    drivers,
    merged,
    names,
    routes,
    trucks,
)
from records.network.routes import Route
from records.sorting import naturally
from records.storage import schema
from records.storage.register import AGENCIES, DONORS, DRIVERS, ROUTES, TRUCKS

_KEEPERS = {AGENCIES: agencies, DONORS: donors, DRIVERS: drivers, ROUTES: routes, TRUCKS: trucks}
REGISTERS = {register.noun: register for register in _KEEPERS}


@dataclass(frozen=True)
class Archived:
    kind: str  # a key of REGISTERS
    id: str
    name: str
    merged_into: str | None = None


def listing(db: Connection) -> list[Archived]:
    return [
        Archived(kind, row.id, row.name, getattr(row, "merged_into", None))
        for kind, register in REGISTERS.items()
        for row in sorted(
            db.execute(select(register.table).where(register.table.c.archived)),
            key=lambda row: naturally(row.name),
        )
    ]


def routes_using(db: Connection, kind: str, key: str) -> list[Route]:
    """The routes that keep an agency or a donor from being archived."""
    part = {"agency": "stops", "donor": "donors"}.get(kind)
    return [route for route in routes.listing(db) if key in getattr(route, part)] if part else []


def put_away(
    db: Connection, kind: str, key: str, today: date, *, from_routes: bool = False
) -> None:
    """Archive a record. `from_routes` first takes it off its routes, which else is a conflict."""
    record = REGISTERS[kind].get(db, key, archived_too=True)
    if record.archived:
        return
    taken_off = routes_using(db, kind, key) if from_routes else []
    for route in taken_off:
        _take_off(db, route, kind, key)
    _KEEPERS[REGISTERS[kind]].archive(db, key)
    if kind == "driver":
        stand_ins.relieve(db, key, today)
    if kind == "agency":
        added = schema.stop_changes.c
        db.execute(delete(schema.stop_changes).where(added.agency_id == key, added.date >= today))
    off = ", and took it off " + ", ".join(route.name for route in taken_off) if taken_off else ""
    changes.note(db, f"Archived the {kind} {record.name}{off}.")


def restore(db: Connection, kind: str, key: str) -> None:
    """A route comes back without whatever of it has been archived since."""
    register = REGISTERS[kind]
    record = register.get(db, key, archived_too=True)
    if not record.archived:
        return
    if kind == "agency" and record.merged_into:
        survivor = AGENCIES.get(db, record.merged_into, archived_too=True).name
        raise ConflictError(f"{record.name} was merged into {survivor}, which has its records.")
    if kind == "route":
        routes.save(db, _still_drivable(db, routes.get(db, key, archived_too=True)))
    else:
        register.change(db, key, archived=False)
    changes.note(db, f"Restored the {kind} {record.name}.")


def _take_off(db: Connection, route: Route, kind: str, key: str) -> None:
    if kind == "donor":
        routes.save(db, replace(route, donors=tuple(d for d in route.donors if d != key)))
    elif others := tuple(stop for stop in route.stops if stop != key):
        routes.save(db, replace(route, stops=others))
    else:
        routes.archive(db, route.id)
        changes.note(db, f"Archived the route {route.name}, which had no stop left.")


def _still_drivable(db: Connection, route: Route) -> Route:
    route = routes.after_merges(route, merged.survivors(db))
    open_agencies, open_donors = names.in_use(db, AGENCIES), names.in_use(db, DONORS)
    stops = tuple(stop for stop in route.stops if stop in open_agencies)
    if not stops:
        raise ConflictError(f"Every stop of {route.name} is archived. Restore one of them first.")
    places = donor_places.among(route.pickup_after, route.stops, stops)
    return replace(
        route,
        stops=stops,
        donors=tuple(donor for donor in route.donors if donor in open_donors),
        pickup_after={donor: stop for donor, stop in places.items() if donor in open_donors},
        driver=route.driver if route.driver in names.in_use(db, DRIVERS) else None,
    )
