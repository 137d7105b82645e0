"""Removing a visit from an agency's history, and putting it back.

The sheet's row or the run's entry stays as it is. The visit is only marked, so that nothing is
learned from it.
"""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection, delete, insert

from records.errors import NotFoundError
from records.food_bank import FoodBank
from records.learning import history, refit
from records.network import changes
from records.storage import schema
from records.storage.register import AGENCIES


@dataclass(frozen=True)
class Visit:
    date: date
    category: str
    amount: float
    source: str
    removed: bool


def visits(
    db: Connection, agency_id: str, first: date = date.min, last: date = date.max
) -> list[Visit]:
    """Every visit in each category, removed or not, latest first."""
    AGENCIES.get(db, agency_id, archived_too=True)
    removed = history.removed(db, [agency_id])
    requests = history.of_agencies(db, [agency_id], first, last, removed_too=True)
    found = [
        Visit(day, category, amount, source, (agency_id, category, day) in removed)
        for category, theirs in sorted(requests.get(agency_id, {}).items())
        for day, amount, source in theirs
    ]
    return sorted(found, key=lambda visit: visit.date, reverse=True)


def set_removed(
    bank: FoodBank, agency_id: str, day: date, category: str | None = None, *, removed: bool
) -> None:
    """Remove a visit or put it back: in one category or, with none named, in all."""
    marks = schema.removed_visits
    with bank.edit() as db:
        name = AGENCIES.get(db, agency_id, archived_too=True).name
        found = [v for v in visits(db, agency_id, day, day) if category in (None, v.category)]
        if not found:
            of = f" for {category}" if category else ""
            raise NotFoundError(f"{name} has no request{of} on {day}.")
        for visit in (each for each in found if each.removed != removed):
            key = {"agency_id": agency_id, "category": visit.category, "date": day}
            db.execute(insert(marks).values(key) if removed else delete(marks).filter_by(**key))
            what = f"the request for {visit.amount:,.10g} {bank.unit} of {visit.category} on {day}"
            where = f"the history of {name}."
            changes.note(
                db, f"Removed {what} from {where}" if removed else f"Put {what} back in {where}"
            )
    refit.refit(bank, [agency_id])
