"""A solved route, and the advice that it gives at each stop.

Everything here is plain float arithmetic in a fixed order. docs/table-format.md states the same
steps for other languages, and the two must agree to the bit.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from policy_tables.caching import cached
from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.guide import Guide
from policy_tables.profile import Profile
from policy_tables.rounding import neighbours, round_down, tidy
from policy_tables.tnd import tnd_terms

if TYPE_CHECKING:
    from policy_tables.donor_guide import DonorGuide

ADVISED_POLICIES = ("optimal", "generous", "tnd")
SAME_VALUE = 1e-12
MOST = 1e15  # far past any load, and low enough that no product overflows


def check_amount(name: str, amount: float) -> None:
    if not 0 <= amount <= MOST:
        raise ValueError(f"{name} must be a finite amount of 0 or more, not {amount}.")


def slack(route_stops: int) -> float:
    """ε: the expected lowest fill rate that one generous stop may give up, of 0.001 a route."""
    return 0.001 / max(10, route_stops)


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
    """One stop's part of the downloaded table."""

    profile: Profile
    reserve: Curve
    value_after: Curve

    @property
    def guide(self) -> Guide:
        return Guide(self.reserve, self.value_after)

    def worth(self, amount: float, supply: float, min_fill_rate: float, demand: float) -> float:
        return self.guide.worth(amount, supply, min_fill_rate, demand)


class Table:
    """The optimal policy of one route and category, for every load. Stops count from 0.

    `demands` is None for a table that was read from a document with no distributions.
    """

    def __init__(
        self, value: Curve, stops: Sequence[Stop], demands: Sequence[Demand] | None = None
    ) -> None:
        self.value = value
        self.stops = stops
        self.demands = demands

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
        route_stops: int | None = None,
    ) -> Advice:
        """The amount for this request in multiples of `increment`: "optimal", "generous" or "tnd".

        If the table holds only the stops that remain, `route_stops` counts the whole route's.
        """
        self._check(stop, supply, min_fill_rate, demand)
        if policy not in ADVISED_POLICIES:
            raise ValueError(f"policy must be 'optimal', 'generous' or 'tnd', not {policy!r}.")
        check_amount("increment", increment)
        supply, min_fill_rate, demand = float(supply), float(min_fill_rate), float(demand)
        here, most = self.guide(stop), min(supply, demand)
        # Once someone has had nothing, every split scores 0: share what is left as if afresh.
        cap = min_fill_rate or 1.0
        exact = self._exact(stop, supply, cap, demand, policy)
        amount, other = neighbours(exact, most, float(increment))
        value = here.worth(amount, supply, cap, demand)
        if policy != "tnd" and other != amount:
            other_value = here.worth(other, supply, cap, demand)
            if other_value > value + SAME_VALUE:
                amount, value = other, other_value
        if policy == "generous" and exact < most and exact < (fresh := here.fresh(supply, demand)):
            needed = here.needed(supply - exact, cap, slack(route_stops or self.stop_count))
            exact = max(exact, min(demand, fresh, supply - needed))
            amount = max(amount, round_down(exact, most, float(increment)))
            value = here.worth(amount, supply, cap, demand)
        fill_rate = amount / demand if demand > 0 else 1.0
        return Advice(
            amount,
            exact,
            fill_rate,
            min(min_fill_rate, fill_rate),
            min(tidy(supply - amount), supply),
            value if min_fill_rate > 0 else 0.0,
            self._is_unusual(stop, demand),
        )

    def guide(self, stop: int) -> "Guide | DonorGuide":
        """What advice at this stop goes by. Both kinds answer `fresh`, `worth` and `needed`."""
        return self.stops[stop].guide

    @property
    def ignoring_donors(self) -> "Table":
        """The table of the same agencies, with no donor between them."""
        return self

    @property
    def stop_count(self) -> int:
        return len(self.stops)

    def _exact(self, stop: int, supply: float, cap: float, demand: float, policy: str) -> float:
        if demand == 0 or stop >= self.last_asking:
            return min(supply, demand)
        if policy == "tnd":
            return min(cap * demand, self._fresh_by_tnd(stop, supply, demand))
        return min(cap * demand, self.guide(stop).fresh(supply, demand))

    def _fresh_by_tnd(self, stop: int, supply: float, demand: float) -> float:
        share, forecast = self._tnd[stop]
        return supply * share * (demand / (demand + forecast))

    def _check(self, stop: int, supply: float, min_fill_rate: float, demand: float) -> None:
        if not 0 <= stop < self.stop_count:
            raise ValueError(f"stop must be from 0 to {self.stop_count - 1}, not {stop}.")
        check_amount("supply", supply)
        check_amount("demand", demand)
        if not 0 <= min_fill_rate <= 1:
            raise ValueError(f"min_fill_rate must be from 0 to 1, not {min_fill_rate}.")

    @cached
    def last_asking(self) -> int:
        """The stop after which nobody asks for anything, so that nothing need be kept back."""
        stop = self.stop_count - 1
        while stop > 0 and self._mean(stop) == 0:
            stop -= 1
        return stop

    def _is_unusual(self, stop: int, demand: float) -> bool:
        return self.stops[stop].profile.is_unusual(demand)

    def _mean(self, stop: int) -> float:
        return self.stops[stop].profile.mean

    @cached
    def _tnd(self) -> list[tuple[float, float]]:
        profiles = [stop.profile for stop in self.stops]
        return [tnd_terms(here, profiles[row + 1 :]) for row, here in enumerate(profiles)]
