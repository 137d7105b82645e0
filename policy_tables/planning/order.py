"""In what order a route should go: the paper's rule, and the best order."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from policy_tables.demand import Demand
from policy_tables.donations import Donations, giving
from policy_tables.planning import Progress
from policy_tables.planning.donor_sweep import DonorSweep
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


def cv_order(
    demands: Sequence[Demand],
    supply: float,
    *,
    rules: OrderRules = NO_RULES,
    donations: Donations = (),
) -> Order:
    """The paper's rule: the highest coefficient of variation first, and on a tie the higher sd."""
    by_cv = _keeping(rules.pairs(len(demands)), _by_cv(demands))
    return _best_of([by_cv], demands, supply, giving(donations, len(demands)), "cv_rule")


def best_order(
    demands: Sequence[Demand],
    supply: float,
    *,
    rules: OrderRules = NO_RULES,
    progress: Progress | None = None,
    donations: Donations = (),
) -> Order:
    """The best order for this load: exact up to 12 stops with no donor, else by local search.

    It is never worse than the CV order, nor than the route as given if that keeps the rules. A
    donor stays behind its agency.
    """
    check_amount("supply", supply)
    pairs, donations = rules.pairs(len(demands)), giving(donations, len(demands))
    given, by_cv = range(len(demands)), _keeping(pairs, _by_cv(demands))
    known = [given, by_cv] if keeps(given, pairs) else [by_cv]
    if donations:
        starts = [_keeping(pairs, _donors_first(by_cv, donations)), *known]
        better = _searched_from(starts, DonorSweep(demands, supply, donations), pairs, progress)
        return _best_of([*known, starts[0], *better], demands, supply, donations, "local_search")
    sweep = Sweep(demands, supply)
    if len(demands) > MOST_EXACT:
        found = local_search(sweep, by_cv, pairs, progress)
        return _best_of([*known, found], demands, supply, (), "local_search")
    found, tolerance = subset_search(sweep, pairs, progress)
    return _best_of([*known, found], demands, supply, (), "subset_search", tolerance)


def _by_cv(demands: Sequence[Demand]) -> list[int]:
    def variability(stop: int) -> tuple[float, float]:
        demand = demands[stop]
        # Rounded, so that stops with one CV tie whatever float noise their sizes bring.
        return round(demand.sd / demand.mean, 9) if demand.mean else 0.0, demand.sd

    return sorted(range(len(demands)), key=variability, reverse=True)


def _donors_first(order: Sequence[int], donations: Donations) -> list[int]:
    """Food that is loaded early can be shared among more stops."""
    return sorted(order, key=lambda stop: -sum(d.mean for place, d in donations if place == stop))


def _keeping(pairs: set[tuple[int, int]], wanted: Sequence[int]) -> Sequence[int]:
    """At each place, the earliest of the `wanted` order that no rule holds back."""
    waiting, order = list(wanted), []
    while waiting:
        held = {later for earlier, later in pairs if earlier in waiting}
        order.append(next(stop for stop in waiting if stop not in held))
        waiting.remove(order[-1])
    return order


def _searched_from(
    starts: Sequence[Sequence[int]],
    sweep: Sweep,
    pairs: set[tuple[int, int]],
    progress: Progress | None,
) -> list[tuple[int, ...]]:
    """A local search from each start. They share the sweep's budget, so the first goes furthest."""

    def part(row: int) -> Progress:
        return lambda done, total: progress and progress(row * total + done, len(starts) * total)

    return [local_search(sweep, start, pairs, part(row)) for row, start in enumerate(starts)]


def _best_of(
    orders: Sequence[Sequence[int]],
    demands: Sequence[Demand],
    supply: float,
    donations: Donations,
    method: Method,
    tolerance: float | None = None,
) -> Order:
    """The earliest wins a tie, so that no change is offered for nothing."""

    @cache
    def value(order: tuple[int, ...]) -> float:
        moved = [(order.index(place), donation) for place, donation in donations]
        return solve([demands[stop] for stop in order], moved).expected_min_fill_rate(supply)

    given, highest = value(tuple(range(len(demands)))), max(map(value, map(tuple, orders)))
    best = next(order for order in map(tuple, orders) if value(order) >= highest - 1e-12)
    return Order(best, value(best), value(best) - given, method, tolerance)
