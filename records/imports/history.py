"""Past requests from a sheet, and what is learned from them at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import median

from policy_tables import Demand
from records.errors import InvalidError
from records.food_bank import FoodBank
from records.imports import journal, jumps
from records.imports.summary import Summary
from records.imports.visits import Visits
from records.learning import history, refit
from records.learning.fit import VISITS_USED
from records.learning.history import HistoryRow
from records.limits import MAX_CATEGORIES
from records.lists import first_few
from records.network import agencies, names
from records.network.agencies import Agency
from records.sheets.cells import quoted
from records.sheets.estimates import ASSUMED_SPREAD
from records.sheets.history import history_in
from records.sheets.known import Known
from records.sheets.sheet import Sheet
from records.storage.register import AGENCIES


def take(bank: FoodBank, sheet: Sheet, known: Known, filename: str, *, dry_run: bool) -> Summary:
    rows = history_in(sheet, unit=bank.unit, agencies=known.agencies, today=bank.today())
    sheet.cells.clear()  # a long sheet's memory is needed for what follows
    stored: dict[str, Agency] = {}
    with bank.read() as db:
        visits = Visits(db, rows)
        for batch in history.batches({row.agency for row in rows}):
            stored |= agencies.by_id(db, batch)
        in_use = names.in_use(db, AGENCIES)
    estimated = _first_estimates(rows, {key: stored[key] for key in stored if key in in_use})
    sheet.warnings += _unused_categories(rows, stored | estimated)
    if estimated:
        some = first_few([agency.name for agency in estimated.values()])
        sheet.warnings.append(f"These requests supply the missing estimate for {some}.")
    if visits.removed:
        some = first_few([f"{stored[row.agency].name} on {row.date}" for row in visits.removed])
        sheet.warnings.append(f"Removed visits stay removed until they are put back: {some}.")
    sheet.warnings += _jumps(bank, stored, visits)
    preview = (
        {
            "agency": row.agency,
            "name": stored[row.agency].name,
            "date": row.date.isoformat(),
            "category": row.category,
            "amount": row.amount,
            "measure": "delivered" if row.delivered else "requested",
        }
        for row in rows
    )
    summary = Summary.of(sheet, visits.outcomes, preview)
    if dry_run:
        return summary
    with journal.recording(bank, summary, filename, {AGENCIES: stored}) as (db, import_id):
        visits.store(db, import_id)
        for agency in estimated.values():
            agencies.save(db, agency, if_revision=agency.revision)
    return replace(summary, id=import_id)


def _first_estimates(rows: Sequence[HistoryRow], stored: Mapping[str, Agency]) -> dict[str, Agency]:
    """The agencies that had no estimate, with the middle one of their latest requests as one."""
    lacking = {key for key, agency in stored.items() if agency.needs_estimate}
    amounts: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in sorted(row for row in rows if row.agency in lacking):
        amounts[row.agency][row.category].append(row.amount)
    estimated = {}
    for key, by_category in amounts.items():
        if len(by_category) > MAX_CATEGORIES:
            detail = f"{quoted(stored[key].name)} would have more than {MAX_CATEGORIES} categories."
            raise InvalidError.at("category", detail)
        usual = {
            category: round(median([each for each in asked[-VISITS_USED:] if each] or [0]), 2)
            for category, asked in by_category.items()
        }
        demand = {
            c: Demand.gamma(mean, round(mean * ASSUMED_SPREAD, 2)) for c, mean in usual.items()
        }
        estimated[key] = replace(stored[key], demand=demand)
    return estimated


def _jumps(bank: FoodBank, stored: Mapping[str, Agency], visits: Visits) -> list[str]:
    removed = set(visits.removed)
    counting = [row for row in visits.changed if row not in removed] if removed else visits.changed
    return jumps.warnings(
        (
            (stored[key].name, stored[key].believed, fits)
            for key, fits in refit.foresee(bank, stored, counting).items()
            if not stored[key].pinned
        ),
        bank.unit,
    )


def _unused_categories(rows: Iterable[HistoryRow], stored: Mapping[str, Agency]) -> list[str]:
    asked = {key: agency.demand for key, agency in stored.items()}
    unused = sorted({row.category for row in rows if row.category not in asked[row.agency]})
    if not unused:
        return []
    return [
        f"Some agencies have history but no estimate for: {first_few(unused)}. "
        "That history is kept, and counts once the agency is given the category."
    ]
