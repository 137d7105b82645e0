"""Agencies from a sheet. What the sheet does not say stays as it is stored."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.imports import journal, jumps
from records.imports.stored import with_details
from records.imports.summary import PreviewRow, Summary, outcome_of
from records.limits import MAX_CATEGORIES
from records.lists import first_few
from records.network import agencies
from records.network import merged as merges
from records.network.agencies import Agency
from records.sheets.agencies import AgencyRow, agencies_in
from records.sheets.cells import quoted
from records.sheets.known import Known
from records.sheets.likeness import same_address
from records.sheets.sheet import Sheet
from records.storage.register import AGENCIES, Outcome

_SHOWN = ("address", "town", "phone", "notes", "latitude", "longitude", "stop_minutes")


def take(bank: FoodBank, sheet: Sheet, known: Known, filename: str, *, dry_run: bool) -> Summary:
    with bank.read() as db:
        stored = {agency.id: agency for agency in agencies.listing(db)}
        survivors = merges.survivors(db)
        former = agencies.by_id(db, survivors)
    estimates = {key: agency.demand for key, agency in (stored | former).items()}
    rows = agencies_in(sheet, unit=bank.unit, stored=known.agencies, estimates=estimates)
    into = {key: stored[survivor] for key, survivor in survivors.items() if survivor in stored}
    rows = _after_merges(sheet, rows, former, into)
    with bank.read() as db:
        archived = agencies.by_id(db, [row.id for row in rows if row.id not in stored])
    sheet.warnings += [f"The archived {quoted(old.name)} is restored." for old in archived.values()]
    merged = [_merged(row, stored.get(row.id) or archived.get(row.id)) for row in rows]
    sheet.warnings += _kept_categories(rows, merged) + _changes(stored, merged, bank.unit)
    if lacking := [agency.name for agency in merged if agency.needs_estimate]:
        sheet.warnings.append(
            f"No amounts are given for {first_few(lacking)}. Until it has an estimate, an agency "
            "cannot go on a route: import its past requests, or enter one on its page."
        )
    outcomes = {new.id: outcome_of(stored.get(new.id), new) for new in merged}
    summary = Summary.of(sheet, Counter(outcomes.values()), _preview(merged))
    if dry_run:
        return summary
    changed = {new.id: new for new in merged if outcomes[new.id] != Outcome.UNCHANGED}
    with journal.recording(bank, summary, filename, {AGENCIES: changed}) as (db, import_id):
        for agency in changed.values():
            agencies.save(db, agency, if_revision=agency.revision, may_need_estimate=True)
    return replace(summary, id=import_id)


def _after_merges(
    sheet: Sheet,
    rows: Sequence[AgencyRow],
    former: Mapping[str, Agency],
    into: Mapping[str, Agency],
) -> list[AgencyRow]:
    """The row of an agency that was merged away is its survivor's, unless that has its own."""
    taken, kept = {row.id for row in rows}, []
    for row in rows:
        if row.id not in former:
            kept.append(row)
        elif (survivor := into.get(row.id)) and survivor.id not in taken:
            taken.add(survivor.id)
            kept.append(replace(_news(row, former[row.id]), id=survivor.id, name=survivor.name))
            sheet.warnings.append(
                f"{quoted(row.name)} was merged into {quoted(survivor.name)}, which gets whatever "
                "is new in its row."
            )
        else:
            other = quoted(survivor.name) if survivor else "an agency that is now archived"
            sheet.warnings.append(f"{quoted(row.name)} was merged into {other}, so it is left out.")
    return kept


def _news(row: AgencyRow, old: Agency) -> AgencyRow:
    """The merge has already chosen between what the two had, so an old sheet must not undo that."""
    new = vars(_merged(row, old))
    same: dict[str, Any] = {name: None for name in vars(row) if new[name] == getattr(old, name)}
    demand = {name: each for name, each in row.demand.items() if each != old.demand.get(name)}
    return replace(replace(row, **same), demand=demand)


def _merged(row: AgencyRow, old: Agency | None) -> Agency:
    old = old or Agency(row.id, row.name, {})
    demand = {**old.demand, **row.demand}
    if len(demand) > MAX_CATEGORIES:
        detail = f"{quoted(row.name)} would have more than {MAX_CATEGORIES} categories."
        raise InvalidError.at("category", detail)
    return with_details(old, vars(row) | {"demand": demand})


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


def _changes(stored: Mapping[str, Agency], merged: Sequence[Agency], unit: str) -> list[str]:
    """What would be news if the row were about another agency of the same name."""
    pairs = [(stored[new.id], new) for new in merged if new.id in stored]
    moves = [
        f"{quoted(new.name)} moves from {quoted(old.address)} to {quoted(new.address)}."
        for old, new in pairs
        if old.address not in ("", new.address) and not same_address(old.address, new.address)
    ]
    return jumps.warnings(((new.name, old.demand, new.demand) for old, new in pairs), unit) + moves


def _preview(merged: Iterable[Agency]) -> Iterator[PreviewRow]:
    for agency in merged:
        for category in list(agency.demand) or [""]:
            demand = agency.demand.get(category)
            yield {
                "id": agency.id,
                "name": agency.name,
                "category": category or None,
                "mean": round(demand.mean, 2) if demand else None,
                "sd": round(demand.sd, 2) if demand else None,
                **{name: getattr(agency, name) for name in _SHOWN},
                "hours": str(agency.hours) if agency.hours else None,
                "email": agency.email,
                "language": agency.language,
            }
