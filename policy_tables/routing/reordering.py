"""A better order for one route, with its price in distance and time."""

import math
from dataclasses import dataclass
from itertools import count

from policy_tables.planning import Progress
from policy_tables.planning.rules import NO_RULES, OrderRules
from policy_tables.routing.annealing import ROUNDS, Standing, anneal
from policy_tables.routing.curves import NOTHING
from policy_tables.routing.loads import load_of
from policy_tables.routing.plan import ScoredRoute
from policy_tables.routing.problem import (
    Agency,
    Amounts,
    Donor,
    PlanningError,
    Problem,
    Route,
    Travel,
)
from policy_tables.routing.timing import timetable

BROKEN_RULE = 1_000  # in faults, so that the dispatcher's own rules are mended first


@dataclass(frozen=True)
class Reordering:
    """`after` is `before` if nothing is better. The gain is below 0 only to mend a fault."""

    before: ScoredRoute
    after: ScoredRoute

    @property
    def gain(self) -> float:
        return self.after.load.expected_min_fill_rate - self.before.load.expected_min_fill_rate

    @property
    def extra_km(self) -> float:
        return self.after.timetable.distance_km - self.before.timetable.distance_km

    @property
    def extra_minutes(self) -> float:
        return self.after.timetable.minutes - self.before.timetable.minutes


def better_order(
    route: Route,
    travel: Travel,
    load: Amounts,
    *,
    rules: OrderRules = NO_RULES,
    detour: float | None = None,
    progress: Progress | None = None,
) -> Reordering:
    """The fairest order found that keeps the rules, opening hours and the longest shift.

    `rules` count the route's agencies from 0, and `detour` is the most extra distance as a share
    of today's. Faults that no order mends remain in `after.timetable.faults`.
    """
    if detour is not None and not detour >= 0:
        raise ValueError("The detour must be a share of 0 or more, such as 0.1 for 10%.")
    agencies = [site for site in route.sites if isinstance(site, Agency)]
    donors = [site for site in route.sites if isinstance(site, Donor)]
    problem = Problem(agencies, [route.truck], load, travel, donors, equal_loads=True)
    pairs = [(agencies[a], agencies[b]) for a, b in rules.pairs(len(agencies))]

    def scored(route: Route) -> ScoredRoute:
        return ScoredRoute(route, timetable(route, travel), load_of(route, load))

    def broken_rules(route: Route) -> int:
        place = {site: number for number, site in enumerate(route.sites)}
        return sum(place[earlier] > place[later] for earlier, later in pairs)

    def faults(route: Route) -> float:
        times = timetable(route, travel)
        return BROKEN_RULE * broken_rules(route) + len(times.faults) + times.late / 60

    before = scored(route)
    if before.timetable.distance_km == math.inf:
        raise PlanningError(next(text for text in before.timetable.faults if "No road" in text))
    if len(route.sites) < 2 or not agencies:
        return Reordering(before, before)
    limit = math.inf if detour is None else before.timetable.distance_km * (1 + detour)
    start, free = route, _heedless_of_roads(before, rules)
    km = timetable(free, travel).distance_km
    if (
        km <= limit
        and km < math.inf
        and Standing.of(problem, [free], faults).beats(Standing.of(problem, [route], faults))
    ):
        start = free
    rounds = count(1)
    (found,) = anneal(
        problem,
        [start],
        limit_km=limit,
        faults=faults,
        after_round=lambda: progress and progress(next(rounds), ROUNDS),
    )
    if broken_rules(found):
        raise PlanningError("No order was found that keeps the rules within that detour.")
    return Reordering(before, scored(found))


def _heedless_of_roads(scored: ScoredRoute, rules: OrderRules) -> Route:
    """The agencies in the best order for the worst category. Donors keep their places."""
    # Imported late, so that a server that only shows arrival times never loads numba.
    from policy_tables.planning.order import best_order

    route, load = scored.route, scored.load
    if not load.fill_rates:
        return route
    worst = min(load.fill_rates, key=load.fill_rates.__getitem__)
    agencies = [site for site in route.sites if isinstance(site, Agency)]
    demands = [agency.amounts.get(worst, NOTHING) for agency in agencies]
    order = iter(best_order(demands, load.amounts[worst], rules=rules).stops)
    sites = (agencies[next(order)] if isinstance(site, Agency) else site for site in route.sites)
    return Route(route.truck, tuple(sites))
