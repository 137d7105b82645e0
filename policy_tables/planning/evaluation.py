"""How well each policy does on a route."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from policy_tables.demand import Demand
from policy_tables.donations import Donations, giving
from policy_tables.planning.driving import Days, drive, fill_rates, hindsight_fill_rate
from policy_tables.planning.paths import Paths
from policy_tables.planning.policies import POLICIES, SOLVED, make_policy
from policy_tables.solver import solve
from policy_tables.table import check_amount


@dataclass(frozen=True)
class Evaluation:
    """One policy's expected results, before rounding. If not `exact`, they are simulated."""

    name: str
    expected_min_fill_rate: float
    standard_error: float
    expected_fill_rates: tuple[float, ...]
    expected_allocations: tuple[float, ...]
    expected_waste: float
    exact: bool


class Comparison:
    """Policies on one route and load, all driven through the same days.

    The optimal policy's value is known from its table. A simulated policy is therefore measured by
    its gap to the optimal one, day by day, which cancels most of the luck of the draw.
    """

    def __init__(
        self,
        demands: Sequence[Demand],
        supply: float,
        paths: Paths | None = None,
        *,
        donations: Donations = (),
    ) -> None:
        check_amount("supply", supply)
        self.demands, self.supply = demands, supply
        self.donations = giving(donations, len(demands))
        self.table = solve(demands, self.donations)
        self.optimum = self.table.expected_min_fill_rate(supply)
        self._paths = paths or Paths.of(demands, donations=self.donations)
        self._optimal_amounts = self._drive("optimal")
        self._optimal_lowest = fill_rates(self._optimal_amounts, self._paths.requests).min(axis=0)

    def evaluate(self, policy: str) -> Evaluation:
        paths = self._paths
        amounts = self._optimal_amounts if policy == "optimal" else self._drive(policy)
        rates = fill_rates(amounts, paths.requests)
        value, error = self._estimate(rates.min(axis=0))
        allocations = tuple(map(paths.mean, amounts))
        loaded = self.supply + sum(paths.mean(amounts) for _, amounts in paths.pickups)
        return Evaluation(
            name=policy,
            expected_min_fill_rate=value if paths.exact else min(value, self.optimum),
            standard_error=error,
            expected_fill_rates=tuple(min(paths.mean(row), 1.0) for row in rates),
            expected_allocations=allocations,
            expected_waste=max(0.0, loaded - sum(allocations)),
            exact=paths.exact,
        )

    def with_complete_information(self) -> tuple[float, float]:
        """The expected lowest fill rate when all requests are known, and its standard error."""
        paths = self._paths
        value, error = self._estimate(
            hindsight_fill_rate(self.supply, paths.requests, paths.pickups)
        )
        return max(value, self.optimum), error

    def _drive(self, policy: str) -> Days:
        if policy in SOLVED:
            made = SOLVED[policy](self.table)
        else:
            made = make_policy(policy, self.demands, self.supply, self.donations)
        return drive(made, self.supply, self._paths.requests, self._paths.pickups)

    def _estimate(self, lowest: Days) -> tuple[float, float]:
        paths, gap = self._paths, lowest - self._optimal_lowest
        value, error = paths.mean(lowest), paths.standard_error(lowest)
        gap_error = paths.standard_error(gap)
        if not paths.exact and gap_error <= error:
            value, error = self.optimum + paths.mean(gap), gap_error
        return min(max(value, 0.0), 1.0), error


def evaluate(
    demands: Sequence[Demand],
    supply: float,
    policies: Iterable[str] = tuple(POLICIES),
    *,
    donations: Donations = (),
) -> dict[str, Evaluation]:
    """The named policies' expected results: exact if the days can be listed, or else simulated."""
    comparison = Comparison(demands, supply, donations=donations)
    return {policy: comparison.evaluate(policy) for policy in policies}
