"""Routes from a sheet, with the drivers and donors that it names or describes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from sqlalchemy import Connection

from records.errors import Fault, InvalidError
from records.food_bank import FoodBank
from records.imports import journal, jumps
from records.imports.mentions import Mentioned
from records.imports.stored import is_same_text, with_details
from records.imports.summary import PreviewRow, Summary, outcome_of
from records.network import agencies, donor_places, donors, drivers, routes
from records.network.donors import Donor
from records.network.drivers import Driver
from records.network.routes import Route
from records.schedules.rule import Schedule
from records.schedules.words import in_words
from records.sheets.cells import quoted
from records.sheets.known import Known
from records.sheets.routes import RouteRow, routes_in
from records.sheets.sheet import Sheet
from records.storage.register import DONORS, DRIVERS, ROUTES, Outcome


def take(bank: FoodBank, sheet: Sheet, known: Known, filename: str, *, dry_run: bool) -> Summary:
    with bank.snapshot() as db:
        stored = {route.id: route for route in routes.listing(db)}
        its_drivers = Mentioned(db, DRIVERS, drivers.by_id, Driver, sheet)
        its_donors = Mentioned(db, DONORS, donors.by_id, Donor, sheet)
    rows = routes_in(
        sheet,
        unit=bank.unit,
        names={route.id: route.name for route in stored.values()},
        agencies=known.agencies,
        donors=its_donors.directory,
        drivers=its_drivers.directory,
        donations={key: donor.donation for key, donor in its_donors.stored.items()},
    )
    with bank.read() as db:
        archived = ROUTES.some(db, [row.id for row in rows if row.id not in stored])
        _check(db, sheet, rows, stored)
    # An archived route starts afresh: the driver and donors that it had may be gone.
    afresh = {old.id: Route(old.id, old.name, (), revision=old.revision) for old in archived}
    sheet.warnings += [f"The archived {quoted(old.name)} is restored." for old in archived]
    merged = [
        _merged(row, stored.get(row.id) or afresh.get(row.id), its_drivers, its_donors)
        for row in rows
    ]
    sheet.warnings += its_drivers.warnings() + its_donors.warnings()
    sheet.warnings += _doubts(merged, stored, its_donors, bank.unit)
    outcomes = {new.id: outcome_of(stored.get(new.id), new) for new in merged}
    changed = {new.id: new for new in merged if outcomes[new.id] != Outcome.UNCHANGED}
    preview = _preview(merged, known.agencies.names, its_drivers, its_donors)
    summary = Summary.of(sheet, Counter(outcomes.values()), preview)
    if dry_run:
        return summary
    touched = {ROUTES: [*changed], DRIVERS: [*its_drivers.changed], DONORS: [*its_donors.changed]}
    with journal.recording(bank, summary, filename, touched) as (db, import_id):
        for driver in its_drivers.changed.values():
            drivers.save(db, driver, if_revision=driver.revision)
        for donor in its_donors.changed.values():
            donors.save(db, donor, if_revision=donor.revision)
        for route in changed.values():
            routes.save(db, route, if_revision=route.revision)
    return replace(summary, id=import_id)


def _check(
    db: Connection, sheet: Sheet, rows: Sequence[RouteRow], stored: Mapping[str, Route]
) -> None:
    """Saving would refuse these too, but a preview has to, and with the row."""
    lacking = agencies.without_estimate(db, {stop for row in rows for stop in row.stops})
    faults = [
        Fault(sheet.header("stops"), agencies.estimate_needed(lacking[stop]), row.number)
        for row in rows
        for stop in row.stops
        if stop in lacking
    ]
    for row in rows:
        old = stored[row.id].schedule if row.id in stored else None
        is_new = row.schedule and not (old and old.parts == row.schedule.parts)
        if is_new and row.schedule and (breach := row.schedule.breach()):
            faults.append(Fault(sheet.header("schedule"), breach, row.number))
    if faults:
        raise InvalidError(faults)


def _merged(
    row: RouteRow, old: Route | None, drivers: Mentioned[Driver], donors: Mentioned[Donor]
) -> Route:
    old = old or Route(row.id, row.name, ())
    driver = drivers.find(row.driver) if row.driver else None
    if driver and row.driver_phone and not is_same_text(driver.phone, row.driver_phone):
        drivers.change(replace(driver, phone=row.driver_phone))
    ids = {}
    for mention, said in row.donors.items():
        donor = donors.find(mention)
        ids[mention] = donor.id
        if said:
            donation = {**donor.donation, **said.donation}
            donors.change(with_details(donor, {**said.details, "donation": donation}))
    on_route = tuple(dict.fromkeys(ids.values())) or old.donors
    # A donor that the sheet does not put among the stops keeps the place that it had.
    places = donor_places.among(old.pickup_after, old.stops, row.stops)
    said_places = places | {ids[mention]: agency for mention, agency in row.pickup_after.items()}
    placed = {key: agency for key, agency in said_places.items() if agency and key in on_route}
    return replace(
        old,
        name=old.name if is_same_text(old.name, row.name) else row.name,
        stops=row.stops,
        driver=driver.id if driver else old.driver,
        donors=_in_stored_order(on_route, old.donors, placed),
        pickup_after=placed,
        typical_supply=old.typical_supply if row.load is None else row.load,
        increment=row.increment or old.increment,
        schedule=_with_exceptions(row.schedule, old.schedule),
    )


def _in_stored_order(
    new: tuple[str, ...], old: tuple[str, ...], places: Mapping[str, str]
) -> tuple[str, ...]:
    """The order of a route's donors matters only between those that share a place."""

    def by_place(donor_ids: tuple[str, ...]) -> list[str]:
        return sorted(donor_ids, key=lambda key: places.get(key, ""))

    return old if by_place(old) == by_place(new) else new


def _with_exceptions(new: Schedule | None, old: Schedule | None) -> Schedule | None:
    """A sheet seldom names holidays and extra days, so those that were entered stay."""
    if not (new and old):
        return new or old
    start = new.start or (old.start if new.parts == old.parts else None)
    return Schedule(new.rule, start, new.skipped | old.skipped, new.extra | old.extra)


def _doubts(
    merged: Sequence[Route], stored: Mapping[str, Route], donors: Mentioned[Donor], unit: str
) -> list[str]:
    loads = [
        (new.name, stored[new.id].typical_supply, new.typical_supply)
        for new in merged
        if new.id in stored
    ]
    placed = {key: donors.get(key) for route in merged for key in route.pickup_after}
    donations = (
        (new.name, donors.stored[key].donation, new.donation)
        for key, new in donors.changed.items()
        if key in donors.stored
    )
    return [
        *(
            jumps.warning(f"The typical load of {quoted(name)}", old, new, unit)
            for name, old, new in loads
            if isinstance(old, float | int) and isinstance(new, float) and jumps.is_jump(old, new)
        ),
        *jumps.warnings(donations, unit),
        *(
            f"{quoted(donor.name)} has no usual donation, so advice does not count on it yet."
            for donor in placed.values()
            if not donor.believed
        ),
    ]


def _preview(
    merged: Iterable[Route],
    agency_names: Mapping[str, str],
    drivers: Mentioned[Driver],
    donors: Mentioned[Donor],
) -> Iterator[PreviewRow]:
    for route in merged:
        load, places = route.typical_supply, route.pickup_after
        yield {
            "id": route.id,
            "name": route.name,
            "stops": "; ".join(agency_names[agency] for agency in route.stops),
            "driver": route.driver and drivers.get(route.driver).name,
            "donors": "; ".join(
                donors.get(key).name
                + (f" (after {agency_names[places[key]]})" if key in places else "")
                for key in route.donors
            ),
            "load": "by category" if isinstance(load, Mapping) else load,
            "increment": route.increment,
            "schedule": in_words(route.schedule),
        }
