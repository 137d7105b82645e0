"""Fairer routes within a limit on driving, by simulated annealing.

The search lowers `km − weight · fairness`. The weight falls while the plan is over the limit and
rises while it is under, so the search stays near the limit and crosses it freely. Effort is counted
in moves and stops solved, never by a clock, so that the same input gives the same routes.
"""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from policy_tables.routing.fairness import Fairness, Need, food_categories
from policy_tables.routing.loads import share_load
from policy_tables.routing.moves import Change, Moves, Tour
from policy_tables.routing.problem import Problem, Route

SEED = 0
ROUNDS = 16
HOT, COLD = 0.22, 0.015  # temperatures, in average legs
LEAST_HEAT = 0.01  # in fill rate for each leg of temperature, where the limit does not bind
SOFTEST, HARDEST = 0.05, 0.008
AMBITION = 0.003  # how far above the best fill rate so far the target is set
STEER = 1.03  # the weight's change after each stretch of moves
STRETCH = 100
STOPS_PER_MOVE = 3  # solving this many takes as long as trying a move
NEGLIGIBLE = 1e-4  # a gain in fill rate that is worth no change of plan

Faults = Callable[[Route], float]  # how badly a route breaks constraints; 0 if it keeps them


class Standing(NamedTuple):
    """A plan's exact result: its faults, and each category's worst fill rate, lowest first."""

    faults: float
    rates: list[float]

    @classmethod
    def of(cls, problem: Problem, routes: Sequence[Route], faults: Faults) -> "Standing":
        loads = share_load(routes, problem.supply, problem.equal_loads)
        rates = [
            min(load.fill_rates.get(category, 1.0) for load in loads)
            for category in food_categories(problem)
        ]
        return cls(sum(map(faults, routes)), sorted(rates) or [1.0])

    def beats(self, other: "Standing") -> bool:
        if self.faults != other.faults:
            return self.faults < other.faults
        return self.rates[0] > other.rates[0] + NEGLIGIBLE


def anneal(
    problem: Problem,
    start: Sequence[Route],
    *,
    limit_km: float,
    faults: Faults,
    effort: int,
    after_round: Callable[[], object],
) -> list[Route]:
    """The fairest routes found, one for each truck. They are `start` unless others beat it."""
    best, standing = list(start), Standing.of(problem, start, faults)
    search = _Search(problem, start, limit_km, faults)
    for done in range(ROUNDS):
        if food_categories(problem) and (standing.faults or standing.rates[0] < 1 - NEGLIGIBLE):
            cooled = done / (ROUNDS - 1)
            fairness = Fairness(
                problem, standing.rates[0] + AMBITION, SOFTEST * (HARDEST / SOFTEST) ** cooled
            )
            found = search.run(fairness, HOT * (COLD / HOT) ** cooled, effort // ROUNDS)
            if found and (theirs := Standing.of(problem, found, faults)).beats(standing):
                best, standing = found, theirs
        after_round()
    return best


class _Search:
    def __init__(
        self, problem: Problem, start: Sequence[Route], limit_km: float, faults: Faults
    ) -> None:
        self._sites, self._trucks = problem.sites, problem.trucks
        self._limit, self._faults_of = limit_km, faults
        self._random = Random(SEED)
        self._moves = Moves(problem, self._random)
        numbers = {site: number for number, site in enumerate(self._sites, start=1)}
        self._tours = [tuple(numbers[site] for site in route.sites) for route in start]
        self._truck_of = [0] * (len(numbers) + 1)
        self._kms = [0.0] * len(start)
        self._place(dict(enumerate(self._tours)))
        self._faults = [faults(route) for route in start]
        self._scale = sum(self._kms) or 1.0
        self._weight = 2 * self._scale

    def run(self, fairness: Fairness, heat: float, effort: int) -> list[Route] | None:
        """Go on at one temperature. Gives the best routes met within the limit, if any."""
        self._fairness, self._spent = fairness, 0
        self._known: dict[tuple[int, Tour], Need] = {}
        self._needs = [self._need(truck, tour) for truck, tour in enumerate(self._tours)]
        self._margins: list[float] = []
        self._driven = 0
        self._soft = fairness.soft_least(self._margins_with(self._needs, {}))
        self._adopt(self._needs)
        leg = self._scale / (len(self._sites) + self._driven)
        best, found = (-math.inf, -math.inf), None
        while self._spent < effort:
            temperature = heat * max(leg, LEAST_HEAT * self._weight / self._driven)
            for _ in range(STRETCH):
                if self._step(temperature) and sum(self._kms) <= self._limit:
                    standing = -sum(self._faults), min(self._margins)
                    if standing > best:
                        best, found = standing, list(self._tours)
            weight = self._weight * (STEER if sum(self._kms) <= self._limit else 1 / STEER)
            self._weight = min(max(weight, 0.05 * self._scale), 100 * self._scale)
        return found and [self._route(truck, tour) for truck, tour in enumerate(found)]

    def _step(self, temperature: float) -> bool:
        """Try one move. The cheap reasons to refuse it come first, and solving comes last."""
        self._spent += 1
        change = self._moves.propose(self._tours, self._truck_of)
        added = sum([self._moves.km(tour) - self._kms[truck] for truck, tour in change.items()])
        if not added < math.inf or all(self._tours[truck] == change[truck] for truck in change):
            return False
        allowed = -temperature * math.log(1 - self._random.random())
        required = self._soft + (added - allowed) / self._weight
        before = sum([self._faults[truck] for truck in change])
        for estimate in (self._hope, self._need):
            needs = self._needs.copy()
            for truck, tour in change.items():
                needs[truck] = estimate(truck, tour)
            soft = self._fairness.soft_least(self._margins_with(needs, change))
            if soft < required and not before:
                return False
        after = {truck: self._faults_of(self._route(truck, change[truck])) for truck in change}
        # Mending a fault is worth any price, and no gain is worth causing one.
        if (sum(after.values()), -soft) > (before, -required):
            return False
        for truck in change:
            self._faults[truck] = after[truck]
        self._soft = soft
        self._place(change)
        self._adopt(needs)
        return True

    def _need(self, truck: int, tour: Tour) -> Need:
        if (truck, tour) not in self._known:
            self._spent += len(tour) * len(self._fairness.categories) // STOPS_PER_MOVE
            self._known[truck, tour] = self._fairness.need(self._route(truck, tour))
        return self._known[truck, tour]

    def _hope(self, truck: int, tour: Tour) -> Need:
        known = self._known.get((truck, tour))
        return known or self._fairness.hope(self._needs[truck], self._tours[truck], tour)

    def _margins_with(self, needs: Sequence[Need], change: Change) -> list[float]:
        """Each truck's own margin, and then the depot's."""
        fairness, driven = self._fairness, self._driven
        for truck in change:
            driven += needs[truck].driven - self._needs[truck].driven
        if change and driven == self._driven:
            own = self._margins[: len(needs)]
            for truck in change:
                own[truck] = fairness.own_margin(needs[truck], driven)
        else:
            driven = sum(need.driven for need in needs)
            own = [fairness.own_margin(need, driven) for need in needs]
        return own + fairness.pooled_margins(needs)

    def _adopt(self, needs: list[Need]) -> None:
        self._margins = self._margins_with(needs, {})
        self._needs, self._driven = needs, sum(need.driven for need in needs)

    def _place(self, change: Change) -> None:
        for truck, tour in change.items():
            self._tours[truck], self._kms[truck] = tour, self._moves.km(tour)
            for site in tour:
                self._truck_of[site] = truck

    def _route(self, truck: int, tour: Tour) -> Route:
        return Route(self._trucks[truck], tuple([self._sites[site - 1] for site in tour]))
