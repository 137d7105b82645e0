"""A solved route, and the advice that it gives at each stop.

Everything here is plain float arithmetic in a fixed order. docs/table-format.md states the same
steps for other languages, and the two must agree to the bit.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from policy_tables.curve import Curve
from policy_tables.profile import Profile
from policy_tables.rounding import neighbours, tidy
from policy_tables.tnd import tnd_terms

SAME_VALUE = 1e-12
MOST = 1e15  # far past any load, and low enough that no product overflows


def check_amount(name: str, amount: float) -> None:
    if not 0 <= amount <= MOST:
        raise ValueError(f"{name} must be a finite amount of 0 or more, not {amount}.")


class Advice(NamedTuple):
    """What to hand over at a stop, and where that leaves the run."""

    allocation: float
    exact_allocation: float
    fill_rate: float
    min_fill_rate: float
    supply_after: float
    expected_min_fill_rate: float
    unusual: bool


class Stop(NamedTuple):
    """One stop's part of a table: the reserve by request, and the value of the load on leaving."""

    profile: Profile
    reserve: Curve
    value_after: Curve

    def worth(self, amount: float, supply: float, min_fill_rate: float, demand: float) -> float:
        """The route's expected lowest fill rate if this stop gets `amount`."""
        lowest = min(min_fill_rate, amount / demand) if demand > 0 else min_fill_rate
        return lowest * self.value_after.at((supply - amount) / lowest) if lowest > 0 else 0.0


class Table:
    """The optimal policy of one route and category, for every load. Stops count from 0."""

    def __init__(self, value: Curve, stops: Sequence[Stop]) -> None:
        self.value = value
        self.stops = stops

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and (self.value, self.stops) == (other.value, other.stops)

    def expected_min_fill_rate(self, supply: float) -> float:
        """The expected lowest fill rate of a run that sets out with this load."""
        if not supply >= 0:
            raise ValueError(f"supply must be 0 or more, not {supply}.")
        return self.value.at(float(supply))

    def allocate(self, stop: int, supply: float, min_fill_rate: float, demand: float) -> float:
        """The optimal amount for this request, unrounded."""
        self._check(stop, supply, min_fill_rate, demand)
        return self._exact(stop, float(supply), min_fill_rate or 1.0, float(demand), "optimal")

    def advise(
        self,
        stop: int,
        *,
        supply: float,
        min_fill_rate: float,
        demand: float,
        policy: str = "optimal",
        increment: float = 1,
    ) -> Advice:
        """The amount for this request in multiples of `increment`, by "optimal" or "tnd"."""
        self._check(stop, supply, min_fill_rate, demand)
        if policy != "optimal" and policy != "tnd":
            raise ValueError(f"policy must be 'optimal' or 'tnd', not {policy!r}.")
        check_amount("increment", increment)
        supply, min_fill_rate, demand = float(supply), float(min_fill_rate), float(demand)
        here = self.stops[stop]
        # Once someone has had nothing, every split scores 0: share what is left as if afresh.
        cap = min_fill_rate or 1.0
        exact = self._exact(stop, supply, cap, demand, policy)
        amount, other = neighbours(exact, min(supply, demand), float(increment))
        value = here.worth(amount, supply, cap, demand)
        if policy == "optimal" and other != amount:
            other_value = here.worth(other, supply, cap, demand)
            if other_value > value + SAME_VALUE:
                amount, value = other, other_value
        fill_rate = amount / demand if demand > 0 else 1.0
        return Advice(
            amount,
            exact,
            fill_rate,
            min(min_fill_rate, fill_rate),
            min(tidy(supply - amount), supply),
            value if min_fill_rate > 0 else 0.0,
            here.profile.is_unusual(demand),
        )

    def _exact(self, stop: int, supply: float, cap: float, demand: float, policy: str) -> float:
        if demand == 0 or stop >= self.last_asking:
            return min(supply, demand)
        if policy == "tnd":
            share, reserve = self._tnd[stop]
            supply *= share
        else:
            reserve = self.stops[stop].reserve.at(demand)
        return min(cap * demand, supply * (demand / (demand + reserve)))

    def _check(self, stop: int, supply: float, min_fill_rate: float, demand: float) -> None:
        if not 0 <= stop < len(self.stops):
            raise ValueError(f"stop must be from 0 to {len(self.stops) - 1}, not {stop}.")
        check_amount("supply", supply)
        check_amount("demand", demand)
        if not 0 <= min_fill_rate <= 1:
            raise ValueError(f"min_fill_rate must be from 0 to 1, not {min_fill_rate}.")

    @cached_property
    def last_asking(self) -> int:
        """The stop after which nobody asks for anything, so that nothing need be kept back."""
        return max((row for row, stop in enumerate(self.stops) if stop.profile.mean > 0), default=0)

    @cached_property
    def _tnd(self) -> list[tuple[float, float]]:
        profiles = [stop.profile for stop in self.stops]
        return [tnd_terms(here, profiles[row + 1 :]) for row, here in enumerate(profiles)]
