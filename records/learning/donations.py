"""What donors usually give, fitted to their pickups as demand is to requests."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple, TypeAlias

from sqlalchemy import Connection

from policy_tables import Demand
from records.food_bank import FoodBank
from records.learning.fit import VISITS_USED, fit
from records.limits import MAX_AMOUNT, MAX_CATEGORIES
from records.network import donors
from records.network.demands import Demands
from records.network.donors import Donor
from records.runs import store
from records.runs.events import Pickup
from records.storage.register import Outcome

ASSUMED_CV = 0.4  # of a donor for which nobody has entered a figure
_RECENT = timedelta(weeks=VISITS_USED + 8)


class Donation(NamedTuple):
    date: date
    amount: float


Donations: TypeAlias = dict[str, list[Donation]]  # by category, oldest first


def save_donor(bank: FoodBank, donor: Donor, *, if_revision: int | None = None) -> Outcome:
    """Save a donor, and fit its pickups to the estimate that it now has."""
    with bank.edit() as db:
        outcome = donors.save(db, donor, if_revision=if_revision)
    refit(bank, [donor.id])
    return outcome


def refit(bank: FoodBank, donor_ids: Collection[str]) -> None:
    """Fit the donors again. Where that changes nothing, nothing is written or locked."""
    with bank.snapshot() as db:
        stored = donors.by_id(db, donor_ids)
        given = of_donors(db, stored, first=bank.today() - _RECENT)
    fits = {key: fitted(donor.donation, given.get(key, {})) for key, donor in stored.items()}
    if changed := [key for key, donor in stored.items() if donor.learned != fits[key]]:
        with bank.edit() as db:
            current = donors.by_id(db, changed)
            unedited = [key for key in changed if current[key].donation == stored[key].donation]
            donors.set_learned(db, {key: fits[key] for key in unedited})


class DonorBeliefs:
    """What was known of each donor before any date from `first` on."""

    def __init__(self, db: Connection, donor_ids: Collection[str], *, first: date) -> None:
        self._donors = donors.by_id(db, donor_ids)
        self._given = of_donors(db, self._donors, first=first - _RECENT)

    def before(self, day: date, donor_id: str) -> dict[str, Demand]:
        """Fitted to the pickups before `day`. Only the latest entered figure is on record."""
        if donor_id not in self._donors:
            return {}
        known = {
            category: given[: bisect_left(given, day, key=lambda donation: donation.date)]
            for category, given in self._given.get(donor_id, {}).items()
        }
        entered = self._donors[donor_id].donation
        return {**entered, **fitted(entered, known)}


def of_donors(
    db: Connection, donor_ids: Collection[str], first: date = date.min
) -> dict[str, Donations]:
    """One donation for each run that stopped at the donor. "Nothing today" is a donation of 0."""
    totals: dict[tuple[str, str], dict[tuple[date, str], float]] = defaultdict(dict)
    for run, pickup in store.standing_events(db, Pickup, "donor", donor_ids, first, survivors={}):
        by_run = totals[pickup.donor or "", pickup.category]
        by_run[run] = by_run.get(run, 0) + pickup.amount
    found: dict[str, Donations] = defaultdict(dict)
    for (donor, category), by_run in sorted(totals.items()):
        found[donor][category] = [Donation(run[0], by_run[run]) for run in sorted(by_run)]
    return dict(found)


def fitted(entered: Demands, given: Mapping[str, Sequence[Donation]]) -> dict[str, Demand]:
    fits = {}
    for category in list(given)[:MAX_CATEGORIES]:
        amounts = [min(donation.amount, MAX_AMOUNT) for donation in given[category][-VISITS_USED:]]
        if amounts and (category in entered or any(amounts)):
            fits[category] = fit(amounts, entered.get(category) or _first_guess(amounts))
    return fits


def _first_guess(amounts: Sequence[float]) -> Demand:
    usual = median(amount for amount in amounts if amount > 0)
    return Demand.gamma(usual, usual * ASSUMED_CV)
