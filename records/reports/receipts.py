"""A donor's receipt: what was picked up and when, with no value put on it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from records.food_bank import FoodBank
from records.network import depot, donors
from records.network.depot import Depot
from records.network.donors import Donor
from records.reports import receipt_wording
from records.reports.period import Period
from records.reports.totals import tidy
from records.runs.events import Pickup
from records.storage import schema
from records.storage.register import DONORS


class Gift(NamedTuple):
    """All of one category that the donor gave on one date."""

    date: date
    category: str
    amount: float


@dataclass(frozen=True)
class DonorReceipt:
    food_bank: Depot
    donor: Donor
    period: Period
    unit: str
    gifts: Sequence[Gift]  # earliest first
    wording: str

    @property
    def by_category(self) -> dict[str, float]:
        totals: dict[str, float] = defaultdict(float)
        for gift in self.gifts:
            totals[gift.category] += gift.amount
        return {category: tidy(totals[category]) for category in sorted(totals)}

    @property
    def total(self) -> float:
        return tidy(sum(self.by_category.values()))


def receipt(bank: FoodBank, donor_id: str, first: date, last: date) -> DonorReceipt:
    """An archived donor can still have one."""
    period = Period.of(bank, first, last)
    given: dict[tuple[date, str], float] = defaultdict(float)
    with bank.snapshot() as db:
        DONORS.get(db, donor_id, archived_too=True)
        for day, _, run in period.runs(db, _routes_that_called(db, donor_id)):
            for event in run.standing:
                if isinstance(event, Pickup) and event.donor == donor_id and event.amount:
                    given[day, event.category] += event.amount
        return DonorReceipt(
            depot.get(db),
            donors.by_id(db, [donor_id])[donor_id],
            period,
            bank.unit,
            gifts=[Gift(*key, tidy(amount)) for key, amount in sorted(given.items())],
            wording=receipt_wording.get(db).text,
        )


def _routes_that_called(db: Connection, donor_id: str) -> Sequence[str]:
    events = schema.events.c
    return db.scalars(select(events.route_id).where(events.donor == donor_id).distinct()).all()
