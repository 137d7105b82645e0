"""Merging two records of one agency.

Routes, history and arrangements move to the one that stays. Runs are not rewritten: what was
recorded under the old id, or still will be by a phone, is read as the survivor's.
"""

from collections import defaultdict
from dataclasses import replace

from sqlalchemy import Column, Connection, Table, delete, select, update

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.learning import refit, sums
from records.network import agencies, changes, links, merged, plans, routes
from records.network.agencies import Agency
from records.runs import intake, store
from records.storage import schema
from records.storage.register import AGENCIES, Outcome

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
        _forget_one_sided_changes(db, agency_id, into)
        for route in routes.by_id(db, plans.visiting(db, [agency_id])).values():
            routes.save(db, routes.after_merges(route, {agency_id: into}))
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


def save_agency(
    bank: FoodBank, agency: Agency, *, if_revision: int | None = None
) -> tuple[str, Outcome]:
    """Save an agency and fit its history afresh. Returns the id that it went to.

    A program may go on sending one that was merged away. As with a sheet's row, its survivor gets
    only what is new, so that the duplicate neither comes back nor undoes the survivor's edits.
    """
    with bank.edit() as db:
        into = merged.survivor(db, agency.id)
        if into == agency.id:
            outcome = agencies.save(db, agency, if_revision=if_revision)
        else:
            stored = agencies.by_id(db, [agency.id, into])
            edited = _with_news(stored[into], stored[agency.id], agency)
            outcome = agencies.save(db, edited, if_revision=if_revision)
            if outcome is not Outcome.UNCHANGED:
                changes.note(db, f"Gave {edited.name} what was saved under {agency.name}.")
    refit.refit(bank, [into])
    return into, outcome


def _with_news(survivor: Agency, old: Agency, sent: Agency) -> Agency:
    news = {
        name: value
        for name, value in vars(sent).items()
        if value not in (None, "", getattr(old, name)) and name not in _NOT_INHERITED
    }
    demand = {name: each for name, each in sent.demand.items() if each != old.demand.get(name)}
    return replace(survivor, demand={**survivor.demand, **demand}, **news)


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


def _forget_one_sided_changes(db: Connection, old: str, into: str) -> None:
    """On a run that has both, adding or dropping just one says nothing of the merged agency."""
    table = schema.stop_changes
    of_either = table.c.agency_id.in_([old, into])
    made: dict[store.RunKey, list[bool]] = defaultdict(list)
    for row in db.execute(select(table).where(of_either)):
        made[row.date, row.route_id].append(row.visited)
    for (day, route_id), visited in made.items():
        lineup = store.get(db, route_id, day).lineup
        if lineup.usual.keys() >= {old, into} and visited not in ([True] * 2, [False] * 2):
            intake.set_lineup(db, route_id, day, lineup)  # so that a run that was driven keeps it
            db.execute(delete(table).filter_by(route_id=route_id, date=day).where(of_either))


def _move_rows(db: Connection, table: Table, column: Column[str], old: str, into: str) -> None:
    """Where both agencies have a row for the same thing, the survivor's stands."""
    if column.primary_key:
        twin = table.alias().c
        same = (twin[key.name] == key for key in table.primary_key if key is not column)
        has_twin = select(twin[column.name]).where(twin[column.name] == into, *same).exists()
        db.execute(delete(table).where(column == old, has_twin))
    db.execute(update(table).where(column == old).values({column.name: into}))
