"""Routes from a sheet, with any drivers and donors that it is the first to name."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

from sqlalchemy import Connection

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.imports.summary import PreviewRow, Summary, outcome_of
from records.network import donors, drivers, routes
from records.network.donors import Donor
from records.network.drivers import Driver
from records.network.routes import Route
from records.schedules.rule import Schedule
from records.schedules.words import in_words
from records.sheets.cells import quoted
from records.sheets.identity import MAX_RECORDS
from records.sheets.names import Directory, id_in
from records.sheets.routes import RouteRow, routes_in
from records.sheets.sheet import Sheet
from records.storage.register import AGENCIES, DONORS, DRIVERS, ROUTES, Outcome, Register


class _Named:
    """The drivers or the donors: those stored, and those that the sheet adds."""

    def __init__(self, db: Connection, register: Register) -> None:
        self.register = register
        self.stored = _directory(db, register)
        self.new: dict[str, str] = {}

    def id_of(self, name: str) -> str:
        if found := self.stored.lookup(name):
            return found
        first = self.new.setdefault(id_ := id_in(name), name)
        noun = self.register.noun
        if first.casefold() != name.casefold():
            detail = f"{quoted(first)} and {quoted(name)} are too alike to be two {noun}s."
            raise InvalidError.at(noun, f"{detail} Spell them the same, or tell them apart.")
        if len(self.new) > MAX_RECORDS:
            raise InvalidError.at(noun, f"One sheet can add at most {MAX_RECORDS:,} {noun}s.")
        return id_

    def add(self, db: Connection, create: Callable[[str, str], object]) -> None:
        for id_, name in self.new.items():
            if self.register.find(db, id_):  # archived: it comes back with its details
                self.register.put(db, id_, {"name": name})
            else:
                create(id_, name)

    def name_of(self, id_: str) -> str:
        return self.new.get(id_) or self.stored.names.get(id_, id_)

    @property
    def warnings(self) -> list[str]:
        return [f"The {self.register.noun} {quoted(name)} is new." for name in self.new.values()]


def take(bank: FoodBank, sheet: Sheet, *, dry_run: bool) -> Summary:
    with bank.snapshot() as db:
        stored = {route.id: route for route in routes.listing(db)}
        stops = _directory(db, AGENCIES)
        named_drivers, named_donors = _Named(db, DRIVERS), _Named(db, DONORS)
    rows = routes_in(
        sheet,
        unit=bank.unit,
        names={route.id: route.name for route in stored.values()},
        agencies=stops,
        donors=named_donors.stored,
        drivers=named_drivers.stored,
    )
    with bank.read() as db:
        archived = ROUTES.some(db, [row.id for row in rows if row.id not in stored])
    # An archived route starts afresh: the driver and donors that it had may be gone.
    afresh = {old.id: Route(old.id, old.name, (), revision=old.revision) for old in archived}
    sheet.warnings += [f"The archived {quoted(old.name)} is restored." for old in archived]
    merged = [
        _merged(row, stored.get(row.id) or afresh.get(row.id), named_drivers, named_donors)
        for row in rows
    ]
    sheet.warnings += named_drivers.warnings + named_donors.warnings
    outcomes = {new.id: outcome_of(stored.get(new.id), new) for new in merged}
    changed = [new for new in merged if outcomes[new.id] != Outcome.UNCHANGED]
    if changed and not dry_run:
        with bank.edit() as db:
            named_drivers.add(db, lambda id_, name: drivers.save(db, Driver(id_, name)))
            named_donors.add(db, lambda id_, name: donors.save(db, Donor(id_, name)))
            for route in changed:
                routes.save(db, route, if_revision=route.revision)
    preview = _preview(merged, stops.names, named_drivers, named_donors)
    return Summary.of(sheet, Counter(outcomes.values()), preview, dry_run=dry_run)


def _directory(db: Connection, register: Register) -> Directory:
    return Directory(register.noun, {row.id: row.name for row in register.rows(db)})


def _merged(row: RouteRow, old: Route | None, drivers: _Named, donors: _Named) -> Route:
    old = old or Route(row.id, row.name, ())
    return replace(
        old,
        name=row.name,
        stops=row.stops,
        driver=drivers.id_of(row.driver) if row.driver else old.driver,
        donors=tuple(dict.fromkeys(map(donors.id_of, row.donors))) if row.donors else old.donors,
        typical_supply=old.typical_supply if row.load is None else row.load,
        increment=row.increment or old.increment,
        schedule=_with_exceptions(row.schedule, old.schedule),
    )


def _with_exceptions(new: Schedule | None, old: Schedule | None) -> Schedule | None:
    """Words cannot name a holiday or an extra day, so those that were entered stay."""
    if not (new and old):
        return new or old
    start = new.start or (old.start if new.parts == old.parts else None)
    return Schedule(new.rule, start, new.skipped | old.skipped, new.extra | old.extra)


def _preview(
    merged: Iterable[Route], agency_names: Mapping[str, str], drivers: _Named, donors: _Named
) -> Iterator[PreviewRow]:
    for route in merged:
        load = route.typical_supply
        yield {
            "id": route.id,
            "name": route.name,
            "stops": "; ".join(agency_names[agency] for agency in route.stops),
            "driver": route.driver and drivers.name_of(route.driver),
            "donors": "; ".join(map(donors.name_of, route.donors)),
            "load": "by category" if isinstance(load, Mapping) else load,
            "increment": route.increment,
            "schedule": in_words(route.schedule),
        }
