"""A route's value curve in one category: its expected lowest fill rate by the load it takes."""

from collections.abc import Sequence
from functools import lru_cache

from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.routing.problem import Agency, Site
from policy_tables.solver import solve

NOTHING = Demand.fixed(0)


def value_curve(sites: Sequence[Site], category: str) -> Curve | None:
    """None if no agency asks for the category."""
    demands: list[Demand] = []
    donations: list[tuple[int, Demand]] = []
    for site in sites:
        amount = site.amounts.get(category, NOTHING)
        if amount.mean == 0:
            continue
        if isinstance(site, Agency):
            demands.append(amount)
            continue
        # The solver places a donor after a stop, so one that comes first follows an empty stop.
        demands = demands or [NOTHING]
        donations.append((len(demands) - 1, amount))
    if all(demand is NOTHING for demand in demands):
        return None
    return _solved(tuple(demands), tuple(donations))


@lru_cache(maxsize=2_048)
def _solved(demands: tuple[Demand, ...], donations: tuple[tuple[int, Demand], ...]) -> Curve:
    """Kept by what is asked and given, so that moving a stop solves only the routes it changes."""
    return solve(demands, donations).value
