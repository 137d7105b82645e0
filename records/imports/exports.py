"""Records going out again, as sheets that import back unchanged, and what happened on runs."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Literal, TypeAlias

from sqlalchemy import Connection

from policy_tables import Demand
from records.errors import InvalidError
from records.food_bank import FoodBank
from records.imports.entries import entry_rows
from records.learning import history
from records.network import agencies, donors, drivers, names, routes
from records.network.agencies import Agency
from records.network.donors import Donor
from records.network.routes import Route
from records.sheets import writer
from records.sheets.columns import OWN_ID
from records.sheets.schedules import schedule_in_words
from records.sheets.shapes import figures_of
from records.sheets.units import label
from records.sheets.writer import File, Value, plain
from records.sorting import naturally
from records.storage.register import AGENCIES

Kind: TypeAlias = Literal["agencies", "routes", "history", "entries"]
Format: TypeAlias = Literal["csv", "xlsx"]
Rows: TypeAlias = Iterator[list[Value]]

_AGENCIES_AT_ONCE = 50  # bounds how much history is held in memory
_SITE = {
    "address": "Address",
    "town": "Town",
    "phone": "Phone",
    "notes": "Notes",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "hours": "Opening hours",
    "stop_minutes": "Minutes at the stop",
}


def export(
    bank: FoodBank, kind: Kind, form: Format, first: date = date.min, last: date = date.max
) -> File:
    """The dates bound history and entries. Archived records are left out, except from entries."""
    if last < first:
        raise InvalidError.at("to", "The last date is before the first.")
    unit, stem = label(bank.unit), f"fairstop-{kind}-{bank.today()}"
    with bank.snapshot() as db:
        rows = {
            "agencies": _agencies(db, unit),
            "routes": _routes(db, unit),
            "history": _history(db, unit, first, min(last, bank.today())),
            "entries": entry_rows(db, bank, first, last),
        }[kind]
        return (
            writer.as_csv(stem, rows)
            if form == "csv"
            else writer.as_xlsx(stem, {kind.title(): rows})
        )


def _agencies(db: Connection, unit: str) -> Rows:
    amounts = [f"Usual request{unit}", f"SD{unit}", "Shape of requests"]
    details = ["Estimate pinned", *_SITE.values(), "Email", "Language"]
    yield [OWN_ID, "Agency", "Category", *amounts, *details]
    for agency in sorted(agencies.listing(db), key=lambda agency: naturally(agency.name)):
        estimates = [[category, *figures_of(each)] for category, each in agency.demand.items()]
        contact = [agency.email, agency.language]
        for estimate in estimates or [[None] * 4]:
            pinned = "yes" if agency.pinned else "no"
            yield [agency.id, agency.name, *estimate, pinned, *_site(agency), *contact]


def _routes(db: Connection, unit: str) -> Rows:
    """A row for each stop. The details of a route or a donor stand in its first."""
    details = ["Schedule", f"Typical load{unit}", f"Increment{unit}"]
    details += ["Driver", "Driver id", "Driver phone"]
    of_donor = [f"Usual donation{unit}", *(f"Donor {header.lower()}" for header in _SITE.values())]
    of_stop = ["Order", "Agency", "Agency id", "Donor", "Donor id"]
    yield [OWN_ID, "Route", *of_stop, *details, *of_donor]
    agency_names, all_donors = names.in_use(db, AGENCIES), {d.id: d for d in donors.listing(db)}
    described: set[str] = set()
    for route in sorted(routes.listing(db), key=lambda route: naturally(route.name)):
        for order, (key, is_donor) in enumerate(_visits(route), start=1):
            row: list[Value] = [route.id, route.name, order]
            row += (
                [None, None, all_donors[key].name, key]
                if is_donor
                else [agency_names[key], key, None, None]
            )
            row += _route_details(db, route) if order == 1 else [None] * len(details)
            if is_donor and key not in described:
                described.add(key)
                donation = {
                    name: _in_words(each) for name, each in all_donors[key].donation.items()
                }
                yield [*row, _by_category(donation), *_site(all_donors[key])]
            else:
                yield row + [None] * len(of_donor)


def _visits(route: Route) -> Iterator[tuple[str, bool]]:
    """Each id in driving order, with True for a donor."""
    for stop in (None, *route.stops):
        if stop:
            yield stop, False
        yield from ((key, True) for key in route.donors if route.pickup_after.get(key) == stop)


def _route_details(db: Connection, route: Route) -> list[Value]:
    load = route.typical_supply
    driver = drivers.get(db, route.driver) if route.driver else None
    return [
        schedule_in_words(route.schedule) if route.schedule else None,
        _by_category({c: plain(a) for c, a in load.items()}) if isinstance(load, Mapping) else load,
        route.increment,
        *([driver.name, driver.id, driver.phone] if driver else [None] * 3),
    ]


def _by_category(amounts: Mapping[str, str]) -> str:
    return "; ".join(f"{category}: {amount}" for category, amount in amounts.items())


def _in_words(demand: Demand) -> str:
    mean, sd, shape = figures_of(demand)
    parts = [plain(mean), "" if sd is None else f"± {plain(sd)}", shape and f"[{shape}]"]
    return " ".join(filter(None, parts))


def _site(site: Agency | Donor) -> list[Value]:
    values = vars(site) | {"hours": str(site.hours or "")}
    return [values[name] for name in _SITE]


def _history(db: Connection, unit: str, first: date, last: date) -> Rows:
    """Every request that is learned from, whether it was imported or recorded on a run."""
    yield [OWN_ID, "Agency", "Date", "Category", f"Requested{unit}", f"Delivered{unit}"]
    in_use = list(names.in_use(db, AGENCIES).items())
    for start in range(0, len(in_use), _AGENCIES_AT_ONCE):
        some = dict(in_use[start : start + _AGENCIES_AT_ONCE])
        found = history.of_agencies(db, some, first, last)
        for key, name in some.items():
            visits = [(r, c) for c, requests in found.get(key, {}).items() for r in requests]
            for (day, amount, source), category in sorted(visits):
                amounts = [None, amount] if source == "delivered" else [amount, None]
                yield [key, name, day, category, *amounts]
