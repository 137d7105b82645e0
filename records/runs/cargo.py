"""One category's day on the truck: what came on, what went off, and how well each agency did."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from records.runs.events import Delivery

# Totals are kept in whole millionths, so that 10.1 + 20.2 is 30.3 here and on a phone.
_MILLION = 1_000_000


class Visit(NamedTuple):
    """One agency's day in one category. A second delivery tops up the largest request."""

    demand: float = 0
    amount: float = 0

    @property
    def fill_rate(self) -> float:
        return min(1.0, self.amount / self.demand) if self.demand else 1.0


@dataclass
class Cargo:
    supply: float = 0
    picked_up: float = 0
    lost: float = 0
    visits: dict[str, Visit] = field(default_factory=dict)
    # Two agencies that were merged afterwards each made a request, under the id that it had then.
    requests: dict[str, dict[str | None, float]] = field(default_factory=dict)
    # Visits since the last surprise pickup, each as if the agency had taken all that was advised.
    offers: dict[str, Visit] = field(default_factory=dict)
    # Agencies that got none because it had run out. Nobody asked them, so this is their usual.
    went_without: dict[str, float] = field(default_factory=dict)

    @property
    def delivered(self) -> float:
        return _total(*(visit.amount for visit in self.visits.values()))

    @property
    def min_fill_rate(self) -> float:
        if self.went_without:
            return 0.0
        return min((visit.fill_rate for visit in self.visits.values()), default=1.0)

    @property
    def advice_fill_rate(self) -> float:
        """The β for advice: neither a full fridge nor a load since refilled caps later stops."""
        return min((offer.fill_rate for offer in self.offers.values()), default=1.0)

    @property
    def has_run_out(self) -> bool:
        return self.supply == 0 < self.picked_up

    def load(self, amount: float, *, was_counted_on: bool) -> None:
        self.picked_up = _total(self.picked_up, amount)
        self.supply = _total(self.supply, amount)
        if amount > 0 and not was_counted_on:
            self.offers.clear()

    def lose(self, amount: float) -> None:
        self.lost = _total(self.lost, amount)
        self._unload(amount)

    def deliver(self, delivery: Delivery) -> None:
        self._unload(delivery.amount)
        before = self.visits.get(delivery.agency, Visit())
        asked = self.requests.setdefault(delivery.agency, {})
        asked[delivery.recorded_as] = max(asked.get(delivery.recorded_as, 0), delivery.demand)
        demand = sum(asked.values())
        offered = max(delivery.amount, delivery.advised or 0)
        self.visits[delivery.agency] = Visit(demand, _total(before.amount, delivery.amount))
        self.offers[delivery.agency] = Visit(demand, _total(before.amount, offered))

    def holds(self, amount: float) -> bool:
        return _total(self.supply, -amount) >= 0

    def _unload(self, amount: float) -> None:
        self.supply = max(_total(self.supply, -amount), 0.0)


def _total(*amounts: float) -> float:
    return sum(math.floor(amount * _MILLION + 0.5) for amount in amounts) / _MILLION
