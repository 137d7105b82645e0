"""Past requests from a sheet, and what is learned from them at once."""

from collections.abc import Iterable, Sequence

from sqlalchemy import select

from records.food_bank import FoodBank
from records.imports.summary import Summary
from records.learning import history, refit
from records.learning.history import HistoryRow
from records.sheets.history import history_in
from records.sheets.names import Directory
from records.sheets.sheet import Sheet
from records.storage import schema
from records.storage.register import Record

_CATEGORIES_IN_WARNING = 10


def take(bank: FoodBank, sheet: Sheet, *, dry_run: bool) -> Summary:
    with bank.read() as db:
        agencies = db.execute(select(schema.agencies)).all()
    rows = history_in(sheet, unit=bank.unit, agencies=_directory(agencies), today=bank.today())
    sheet.warnings += _unused_categories(rows, agencies)
    with bank.read() as db:
        changed, outcomes = history.compare(db, rows)
    if not dry_run:
        if changed:
            history.store(bank, changed)
        refit.refit(bank, {row.agency for row in rows})
    preview = (
        {
            "agency": row.agency,
            "date": row.date.isoformat(),
            "category": row.category,
            "amount": row.amount,
            "measure": "delivered" if row.delivered else "requested",
        }
        for row in rows
    )
    return Summary.of(sheet, outcomes, preview, dry_run=dry_run)


def _directory(agencies: Sequence[Record]) -> Directory:
    """Old sheets name agencies that have since closed, so archived ones count, but second."""
    in_use = {row.name.casefold() for row in agencies if not row.archived}
    known = (row for row in agencies if not row.archived or row.name.casefold() not in in_use)
    return Directory("agency", {row.id: row.name for row in known})


def _unused_categories(rows: Iterable[HistoryRow], agencies: Sequence[Record]) -> list[str]:
    asked = {agency.id: agency.demand for agency in agencies}
    unused = sorted({row.category for row in rows if row.category not in asked[row.agency]})
    if not unused:
        return []
    shown = ", ".join(unused[:_CATEGORIES_IN_WARNING])
    return [
        f"Some agencies have history but no estimate for: {shown}. "
        "That history is kept, and counts once the agency is given the category."
    ]
