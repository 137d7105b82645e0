"""In what order a route should go: the paper's rule, and the best order."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from policy_tables.demand import Demand
from policy_tables.planning import Progress
from policy_tables.planning.local_search import local_search
from policy_tables.planning.rules import NO_RULES, OrderRules, keeps
from policy_tables.planning.subset_search import subset_search
from policy_tables.planning.sweep import Sweep
from policy_tables.solver import solve
from policy_tables.table import check_amount

MOST_EXACT = 12

Method = Literal["cv_rule", "subset_search", "local_search"]


@dataclass(frozen=True)
class Order:
    """Stops by their place in the route as given, and the gain over that route.

    With a `tolerance`, no order that keeps the rules is better by more than that. The gain is
    negative only if the CV rule does worse than the route as given, or that route breaks a rule.
    """

    stops: tuple[int, ...]
    expected_min_fill_rate: float
    gain: float
    method: Method
    tolerance: float | None = None

    @property
    def exact(self) -> bool:
        return self.tolerance is not None


def cv_order(demands: Sequence[Demand], supply: float, *, rules: OrderRules = NO_RULES) -> Order:
    """The paper's rule: the highest coefficient of variation first, and on a tie the higher sd."""
    return _best_of([_by_cv(demands, rules.pairs(len(demands)))], demands, supply, "cv_rule")


def best_order(
    demands: Sequence[Demand],
    supply: float,
    *,
    rules: OrderRules = NO_RULES,
    progress: Progress | None = None,
) -> Order:
    """The best order for this load: exact up to 12 stops, and by local search beyond.

    It is never worse than the CV order, nor than the route as given if that keeps the rules.
    """
    check_amount("supply", supply)
    pairs, sweep = rules.pairs(len(demands)), Sweep(demands, supply)
    given, by_cv = range(len(demands)), _by_cv(demands, pairs)
    known = [given, by_cv] if keeps(given, pairs) else [by_cv]
    if len(demands) > MOST_EXACT:
        found = local_search(sweep, by_cv, pairs, progress)
        return _best_of([*known, found], demands, supply, "local_search")
    found, tolerance = subset_search(sweep, pairs, progress)
    return _best_of([*known, found], demands, supply, "subset_search", tolerance)


def _by_cv(demands: Sequence[Demand], pairs: set[tuple[int, int]]) -> Sequence[int]:
    """At each place, the most variable stop that no rule holds back."""

    def variability(stop: int) -> tuple[float, float]:
        demand = demands[stop]
        # Rounded, so that stops with one CV tie whatever float noise their sizes bring.
        return round(demand.sd / demand.mean, 9) if demand.mean else 0.0, demand.sd

    waiting = sorted(range(len(demands)), key=variability, reverse=True)
    order = []
    while waiting:
        held = {later for earlier, later in pairs if earlier in waiting}
        order.append(next(stop for stop in waiting if stop not in held))
        waiting.remove(order[-1])
    return order


def _best_of(
    orders: Sequence[Sequence[int]],
    demands: Sequence[Demand],
    supply: float,
    method: Method,
    tolerance: float | None = None,
) -> Order:
    """The earliest wins a tie, so that no change is offered for nothing."""
    given = solve(demands).expected_min_fill_rate(supply)
    values = [solve(demands[i] for i in order).expected_min_fill_rate(supply) for order in orders]
    best = next(row for row, value in enumerate(values) if value >= max(values) - 1e-12)
    return Order(tuple(orders[best]), values[best], values[best] - given, method, tolerance)
