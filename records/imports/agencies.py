"""Agencies from a sheet. What the sheet does not say stays as it is stored."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.imports.summary import PreviewRow, Summary, outcome_of
from records.learning import refit
from records.limits import MAX_CATEGORIES
from records.network import agencies
from records.network.agencies import Agency
from records.sheets.agencies import AgencyRow, agencies_in
from records.sheets.cells import quoted
from records.sheets.sheet import Sheet
from records.storage.register import Outcome

_DETAILS = ("name", "address", "phone", "notes", "latitude", "longitude")


def take(bank: FoodBank, sheet: Sheet, *, dry_run: bool) -> Summary:
    with bank.read() as db:
        stored = {agency.id: agency for agency in agencies.listing(db)}
    rows = agencies_in(
        sheet,
        unit=bank.unit,
        names={agency.id: agency.name for agency in stored.values()},
        estimates={agency.id: agency.demand for agency in stored.values()},
    )
    with bank.read() as db:
        archived = agencies.by_id(db, [row.id for row in rows if row.id not in stored])
    sheet.warnings += [f"The archived {quoted(old.name)} is restored." for old in archived.values()]
    merged = [_merged(row, stored.get(row.id) or archived.get(row.id)) for row in rows]
    sheet.warnings += _kept_categories(rows, merged)
    outcomes = {new.id: outcome_of(stored.get(new.id), new) for new in merged}
    changed = [new for new in merged if outcomes[new.id] != Outcome.UNCHANGED]
    if changed and not dry_run:
        with bank.edit() as db:
            for agency in changed:
                agencies.save(db, agency, if_revision=agency.revision)
        refit.refit(bank, [agency.id for agency in changed if agency.revision])
    return Summary.of(sheet, Counter(outcomes.values()), _preview(merged), dry_run=dry_run)


def _merged(row: AgencyRow, old: Agency | None) -> Agency:
    old = old or Agency(row.id, row.name, {})
    demand = {**old.demand, **row.demand}
    if len(demand) > MAX_CATEGORIES:
        detail = f"{quoted(row.name)} would have more than {MAX_CATEGORIES} categories."
        raise InvalidError.at("category", detail)
    said = {name: value for name in _DETAILS if (value := getattr(row, name)) is not None}
    return replace(old, demand=demand, **said)


def _kept_categories(rows: Iterable[AgencyRow], merged: Iterable[Agency]) -> list[str]:
    """A sheet that splits `food` into produce and meat would otherwise double the need unseen."""
    kept = {
        category
        for row, agency in zip(rows, merged, strict=True)
        for category in agency.demand.keys() - row.demand.keys()
        if row.demand
    }
    detail = "Some agencies keep a stored category that the sheet does not give them"
    return [f"{detail}: {', '.join(sorted(kept))}."] if kept else []


def _preview(merged: Iterable[Agency]) -> Iterator[PreviewRow]:
    for agency in merged:
        for category, demand in agency.demand.items():
            yield {
                "id": agency.id,
                "name": agency.name,
                "category": category,
                "mean": round(demand.mean, 2),
                "sd": round(demand.sd, 2),
                **{name: getattr(agency, name) for name in _DETAILS[1:]},
            }
