"""Merging two records of one agency.

Routes, history and arrangements move to the one that stays. Runs are not rewritten: what was
recorded under the old id, or still will be by a phone, is read as the survivor's.
"""

from collections.abc import Mapping
from dataclasses import replace

from sqlalchemy import Column, Connection, Table, delete, select, update

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.learning import refit, sums
from records.network import agencies, changes, donor_places, links, merged, plans, routes
from records.network.agencies import Agency
from records.network.routes import Route
from records.storage import schema
from records.storage.register import AGENCIES

_LEFT_IN_PLACE = (schema.events, schema.estimates, schema.stops, schema.replaced_history)
_NOT_INHERITED = ("id", "name", "demand", "learned", "pinned", "revision")


def merge(bank: FoodBank, agency_id: str, into: str) -> None:
    """Merging the same two again changes nothing."""
    with bank.edit() as db:
        if merged.survivors(db).get(agency_id) == into:
            return
        old = agencies.by_id(db, [AGENCIES.get(db, agency_id, archived_too=True).id])[agency_id]
        _check(db, old, into)
        survivor = agencies.get(db, into)
        agencies.save(db, _completed(survivor, old))
        for route in routes.by_id(db, plans.visiting(db, [agency_id])).values():
            routes.save(db, with_stops_merged(route, {agency_id: into}))
        sums.join(db, agency_id, into)
        # Whoever holds the old record's link was never given the survivor's page.
        links.retire(db, agency_id)
        for table in schema.metadata.sorted_tables:
            for column in table.columns:
                if column.references(schema.agencies.c.id) and table not in _LEFT_IN_PLACE:
                    _move_rows(db, table, column, agency_id, into)
        earlier = update(schema.agencies).where(schema.agencies.c.merged_into == agency_id)
        db.execute(earlier.values(merged_into=into))
        AGENCIES.change(db, agency_id, archived=True, merged_into=into)
        changes.note(db, f"Merged {old.name} into {survivor.name}.")
    refit.refit(bank, [into])


def with_stops_merged(route: Route, survivors: Mapping[str, str]) -> Route:
    """On a route that stops at both agencies, the survivor keeps its own place."""
    kept = [stop for stop in route.stops if survivors.get(stop) not in route.stops]
    places = donor_places.among(route.pickup_after, route.stops, kept)
    return replace(
        route,
        stops=tuple(dict.fromkeys(survivors.get(stop, stop) for stop in kept)),
        pickup_after={donor: survivors.get(stop, stop) for donor, stop in places.items()},
    )


def _check(db: Connection, old: Agency, into: str) -> None:
    if into == old.id:
        raise InvalidError.at("into", "An agency cannot be merged into itself. Choose another.")
    if old.id in merged.survivors(db):
        raise InvalidError.at("into", f"{old.name} has already been merged into another agency.")
    if faults := AGENCIES.unknown(db, "into", [into]):
        raise InvalidError(faults)


def _completed(survivor: Agency, old: Agency) -> Agency:
    """The survivor keeps all that it has, and gains the details and categories that it lacks."""
    lacking = {
        name: getattr(old, name)
        for name, value in vars(survivor).items()
        if value in (None, "") and name not in _NOT_INHERITED
    }
    if old.email and old.email == lacking.get("email", survivor.email):
        lacking["reminders"] = survivor.reminders and old.reminders  # an opt-out goes with it
    return replace(survivor, demand={**old.demand, **survivor.demand}, **lacking)


def _move_rows(db: Connection, table: Table, column: Column[str], old: str, into: str) -> None:
    """Where both agencies have a row for the same thing, the survivor's stands."""
    if column.primary_key:
        twin = table.alias().c
        same = (twin[key.name] == key for key in table.primary_key if key is not column)
        has_twin = select(twin[column.name]).where(twin[column.name] == into, *same).exists()
        db.execute(delete(table).where(column == old, has_twin))
    db.execute(update(table).where(column == old).values({column.name: into}))
