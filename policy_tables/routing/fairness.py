"""How fair some routes are, estimated quickly enough to ask after every move of a search.

Near a target fill rate t, a route is summed up by what it needs to reach t in each category, and
by the slope of that need. A limit on food (the depot's, a truck's equal share, or its room) then
has a margin: the fill rate that it allows above t.

    margin = (food − Σ need) / Σ slope

The worst route reaches about t plus the least margin. A search would see no gain in helping the
second worst, so it is steered by a soft least: −softness · log Σ exp(−margin / softness).
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from policy_tables.demand import Demand
from policy_tables.routing.moves import Tour
from policy_tables.routing.problem import Agency, Problem, Route, Site
from policy_tables.routing.room import room, usual
from policy_tables.solver import solve_at_grain

GRAIN = 3e-3  # coarser than a table's: twice as quick, and off by about 0.01 points
STEP = 0.05  # of the way from the target to 0 or to 1: the span over which a slope is taken
CAUTION = 0.25  # a donation is counted on at this many standard deviations under its mean
LEAST_SLOPE = 1e-9


class Need(NamedTuple):
    """By category. An amount is below 0 if the route's donors bring more than it needs."""

    amounts: tuple[float, ...]
    slopes: tuple[float, ...]
    room: float


class Fairness:
    def __init__(
        self, problem: Problem, *, target: float, softness: float, order_gain: float
    ) -> None:
        self.categories = food_categories(problem)
        self.target = min(max(target, 0.02), 0.998)
        self._supply = [problem.supply[category] for category in self.categories]
        self._problem, self._order_gain = problem, order_gain
        self._means = [
            [0.0, *(usual(agency, [category]) for agency in problem.agencies)]
            for category in self.categories
        ]
        count = len(self.categories)
        self._nothing = Need((-math.inf,) * count, (LEAST_SLOPE,) * count, math.inf)
        self._step = STEP * min(self.target, 1 - self.target)
        self._softness = softness * min(1.0, 4 * self.target, 4 * (1 - self.target))

    def hope(self, need: Need, old: Tour, new: Tour) -> Need:
        """The least that `new` is likely to need, from what `old` does and with no solving.

        Mean demand says little about a route with a donor, so there it hopes to need nothing.
        """
        if not old or not new or max(*old, *new) > len(self._problem.agencies):
            return self._nothing
        amounts, slopes = [], []
        for amount, slope, means in zip(need.amounts, need.slopes, self._means, strict=True):
            before, after = sum([means[site] for site in old]), sum([means[site] for site in new])
            growth = after / before if before else 0.0
            amounts.append(growth * (amount - self._order_gain * slope) if growth else -math.inf)
            slopes.append(max(growth * slope, LEAST_SLOPE))
        return Need(tuple(amounts), tuple(slopes), need.room)

    def need(self, route: Route) -> Need:
        pairs = [self._need(route, category) for category in self.categories]
        amounts, slopes = zip(*pairs, strict=True)
        return Need(amounts, slopes, room(route, self._problem.supply))

    def _need(self, route: Route, category: str) -> tuple[float, float]:
        """Solving with donors is a thousand times slower, so this stands in for it.

        The stops ahead of each donor must manage on the load and the donations before it.
        """
        need, slope = -math.inf, LEAST_SLOPE
        for demands, donated in _stretches(route, category):
            curve = solve_at_grain(demands, GRAIN).value
            amount = curve.reach(self.target)
            if amount - donated > need:
                need = amount - donated
                slope = (amount - curve.reach(self.target - self._step)) / self._step
        return need, max(slope, LEAST_SLOPE)

    def margins(self, needs: Sequence[Need], driven: int) -> list[float]:
        """Each truck's own margin, and then the depot's in each category that is shared."""
        return [self.own_margin(need, driven) for need in needs] + self.pooled_margins(needs)

    def pooled_margins(self, needs: Sequence[Need]) -> list[float]:
        if self._problem.equal_loads:
            return []
        return [
            (food - sum([max(need.amounts[row], 0.0) for need in needs]))
            / sum([need.slopes[row] for need in needs])
            for row, food in enumerate(self._supply)
        ]

    def own_margin(self, need: Need, driven: int) -> float:
        """The least margin among the limits of one truck, when `driven` trucks go out."""
        margin = math.inf
        if need.room < math.inf:
            margin = (need.room - sum([max(amount, 0.0) for amount in need.amounts])) / sum(
                need.slopes
            )
        if self._problem.equal_loads:
            for food, amount, slope in zip(self._supply, need.amounts, need.slopes, strict=True):
                margin = min(margin, (food / driven - amount) / slope)
        return margin

    def soft_least(self, margins: Sequence[float]) -> float:
        least, softness = min(margins), self._softness
        if least == math.inf:
            return least
        strain = sum([math.exp((least - margin) / softness) for margin in margins])
        return least - softness * math.log(strain)


def food_categories(problem: Problem) -> list[str]:
    """Those that someone asks for and that there is any of. No plan can change the others."""

    def among(sites: Sequence[Site], category: str) -> bool:
        return any(usual(site, [category]) > 0 for site in sites)

    return [
        category
        for category, amount in problem.supply.items()
        if among(problem.agencies, category) and (amount > 0 or among(problem.donors, category))
    ]


def _stretches(route: Route, category: str) -> Iterator[tuple[list[Demand], float]]:
    """The demands up to each donor and up to the end, with what was donated before then."""
    demands: list[Demand] = []
    donated, fresh = 0.0, False
    for site in route.sites:
        amount = site.amounts.get(category)
        if amount is None:
            continue
        if isinstance(site, Agency):
            demands.append(amount)
            fresh = True
            continue
        if fresh:
            yield demands, donated
        donated, fresh = donated + max(amount.mean - CAUTION * amount.sd, 0.0), False
    if fresh:
        yield demands, donated
