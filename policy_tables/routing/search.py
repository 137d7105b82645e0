"""A random walk over plans at one temperature, which keeps near a limit on driving.

The walk lowers `km − weight · fairness`. The weight falls while the plan is over the limit and
rises while it is under, so the limit is crossed freely. Effort is counted in moves and in stops
solved, never by a clock, so that the same input gives the same routes.
"""

import math
from collections.abc import Callable, Sequence
from random import Random

from policy_tables.routing.fairness import Fairness, Need
from policy_tables.routing.moves import Change, Moves, Tour
from policy_tables.routing.problem import Problem, Route

# Weights are multiples of the plan's distance: at 2, a point is worth 2% more driving.
FIRST_WEIGHT, LEAST_WEIGHT, MOST_WEIGHT = 2, 0.05, 100
STEER, STRETCH = 1.03, 100  # the weight changes by this factor after this many moves
LEAST_HEAT = 0.01  # in one route's fill rate for each leg of heat, where the limit does not bind
STOPS_PER_MOVE = 3  # solving this many stops takes as long as trying a move

Faults = Callable[[Route], float]  # how badly a route breaks constraints; 0 if it keeps them


class Search:
    def __init__(
        self, problem: Problem, start: Sequence[Route], limit_km: float, faults: Faults
    ) -> None:
        self._sites, self._trucks = problem.sites, problem.trucks
        self._limit, self._faults_of = limit_km, faults
        self._random = Random(0)
        self._moves = Moves(problem, self._random)
        self.go_to(start)
        self._first_km = self._km or 1.0
        self._weight: float = FIRST_WEIGHT * self._first_km

    def go_to(self, routes: Sequence[Route]) -> None:
        numbers = {site: number for number, site in enumerate(self._sites, start=1)}
        self._tours = [tuple(numbers[site] for site in route.sites) for route in routes]
        self._truck_of = [0] * (len(numbers) + 1)
        self._kms = [0.0] * len(routes)
        self._place(dict(enumerate(self._tours)))
        self._faults = [self._faults_of(route) for route in routes]

    def run(self, fairness: Fairness, heat: float, effort: int) -> list[Route] | None:
        """Walk on, with `heat` in average legs. Gives the best routes met within the limit."""
        self._fairness, self._spent = fairness, 0
        self._known: dict[tuple[int, Tour], Need] = {}
        self._needs = [self._need(truck, tour) for truck, tour in enumerate(self._tours)]
        self._driven = sum(map(bool, self._tours))
        self._margins = fairness.margins(self._needs, self._driven)
        self._soft = fairness.soft_least(self._margins)
        self._record, best = (-math.inf, -math.inf), None
        leg = self._first_km / (len(self._sites) + self._driven)
        while self._spent < effort:
            temperature = heat * max(leg, LEAST_HEAT * self._weight / self._driven)
            for _ in range(STRETCH):
                if self._step(temperature) and self._km <= self._limit:
                    standing = -sum(self._faults), min(self._margins)
                    if standing > self._record:
                        self._record, best = standing, list(self._tours)
            weight = self._weight * (STEER if self._km <= self._limit else 1 / STEER)
            self._weight = self._first_km * min(
                max(weight / self._first_km, LEAST_WEIGHT), MOST_WEIGHT
            )
        return [self._route(*each) for each in enumerate(best)] if best else None

    def _step(self, temperature: float) -> bool:
        """Try one move. A guess at its worth comes first, to spare most moves the solver."""
        self._spent += 1
        change = self._moves.propose(self._tours, self._truck_of)
        if all(self._tours[truck] == tour for truck, tour in change.items()):
            return False
        added, driven, faults = 0.0, self._driven, 0.0
        for truck, tour in change.items():
            added += self._moves.km(tour) - self._kms[truck]
            driven += bool(tour) - bool(self._tours[truck])
            faults += self._faults[truck]
        if added == math.inf:
            return False
        luck = -temperature * math.log(1 - self._random.random())
        required = self._soft + (added - luck) / self._weight
        # The best plan within the limit may be a poor bargain, so a new best is taken at any price.
        record = self._record[1] if self._km + added <= self._limit else math.inf
        for estimate in (self._hope, self._need):
            needs = self._needs.copy()
            for truck, tour in change.items():
                needs[truck] = estimate(truck, tour)
            margins = self._margins_after(change, needs, driven)
            least = min(margins)
            wanted = least > record > -math.inf or (
                least >= required and self._fairness.soft_least(margins) >= required
            )
            if not wanted and not faults:
                return False
        after = {truck: self._faults_of(self._route(truck, tour)) for truck, tour in change.items()}
        # Mending a fault is worth any price, and no gain is worth causing one.
        if (sum(after.values()), not wanted) > (faults, False):
            return False
        for truck in change:
            self._faults[truck] = after[truck]
        self._needs, self._margins, self._driven = needs, margins, driven
        self._soft = self._fairness.soft_least(margins)
        self._place(change)
        return True

    def _hope(self, truck: int, tour: Tour) -> Need:
        known = self._known.get((truck, tour))
        return known or self._fairness.hope(self._needs[truck], self._tours[truck], tour)

    def _need(self, truck: int, tour: Tour) -> Need:
        if (truck, tour) not in self._known:
            self._spent += len(tour) * len(self._fairness.categories) // STOPS_PER_MOVE
            self._known[truck, tour] = self._fairness.need(self._route(truck, tour))
        return self._known[truck, tour]

    def _margins_after(self, change: Change, needs: Sequence[Need], driven: int) -> list[float]:
        if driven != self._driven:
            return self._fairness.margins(needs, driven)
        own = self._margins[: len(needs)]
        for truck in change:
            own[truck] = self._fairness.own_margin(needs[truck], driven)
        return own + self._fairness.pooled_margins(needs)

    def _place(self, change: Change) -> None:
        for truck, tour in change.items():
            self._tours[truck], self._kms[truck] = tour, self._moves.km(tour)
            for site in tour:
                self._truck_of[site] = truck
        self._km = sum(self._kms)

    def _route(self, truck: int, tour: Tour) -> Route:
        return Route(self._trucks[truck], tuple([self._sites[site - 1] for site in tour]))
