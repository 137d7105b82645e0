"""One category's day on the truck: what came on, what went off, and how well each agency did."""

from dataclasses import dataclass, field
from functools import reduce
from math import floor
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
        return reduce(_plus, (visit.amount for visit in self.visits.values()), 0.0)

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
        self.picked_up = _plus(self.picked_up, amount)
        self.supply = _plus(self.supply, amount)
        if amount > 0 and not was_counted_on:
            self.offers.clear()

    def lose(self, amount: float) -> None:
        self.lost = _plus(self.lost, amount)
        self._unload(amount)

    def deliver(self, delivery: Delivery) -> None:
        agency, amount, advised = delivery.agency, delivery.amount, delivery.advised or 0
        self._unload(amount)
        before = self.visits[agency].amount if agency in self.visits else 0
        asked = self.requests.setdefault(agency, {})
        # Leftovers may come under the survivor's id for a request that was made under the old one.
        is_repeated = delivery.top_up and asked and delivery.demand <= sum(asked.values())
        if delivery.demand >= asked.get(delivery.recorded_as, 0) and not is_repeated:
            asked[delivery.recorded_as] = delivery.demand
        visit = self.visits[agency] = Visit(sum(asked.values()), _plus(before, amount))
        took_less = amount < advised
        self.offers[agency] = Visit(visit.demand, _plus(before, advised)) if took_less else visit

    def holds(self, amount: float) -> bool:
        return amount <= self.supply or _plus(self.supply, -amount) >= 0

    def _unload(self, amount: float) -> None:
        self.supply = _plus(self.supply, -amount) if amount < self.supply else 0.0


def _plus(one: float, other: float) -> float:
    return (floor(one * _MILLION + 0.5) + floor(other * _MILLION + 0.5)) / _MILLION
