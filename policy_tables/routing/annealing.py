"""Fairer routes within a limit on driving, by simulated annealing.

Each round is a cooler walk, steered by an estimate of fairness. What a round finds is then scored
in full, so that no error in the estimate can make a plan worse.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

from policy_tables.routing.fairness import Fairness, food_categories
from policy_tables.routing.loads import share_load
from policy_tables.routing.problem import Problem, Route
from policy_tables.routing.search import Faults, Search

ROUNDS = 16
POLISH = 12  # at this round the walk goes back to the best plan, to spend the cool rounds there
EFFORT, LEAST_EFFORT = 1_700, 20_000  # in moves: for each site, and in all
HOT, COLD = 0.28, 0.025  # in average legs
SOFTEST, HARDEST = 0.04, 0.008  # in fill rate
ORDER_GAIN = 0.008  # in fill rate: the most that a move is likely to gain beyond its means
AMBITION = 0.003  # how far above the best fill rate so far the target is set
FEW_SITES = 40  # with fewer, good plans lie far apart and are cheap to try, so the walk is bolder
NEGLIGIBLE = 1e-4  # a gain in fill rate that is worth no change of plan


class Standing(NamedTuple):
    """A plan's exact result, in the categories that there is any food of."""

    faults: float
    fill_rate: float

    @classmethod
    def of(cls, problem: Problem, routes: Sequence[Route], faults: Faults) -> Self:
        loads = share_load(routes, problem.supply, problem.equal_loads)
        rates = (
            load.fill_rates.get(category, 1.0)
            for category in food_categories(problem)
            for load in loads
        )
        return cls(sum(map(faults, routes)), min(rates, default=1.0))

    def beats(self, other: "Standing") -> bool:
        if self.faults != other.faults:
            return self.faults < other.faults
        return self.fill_rate > other.fill_rate + NEGLIGIBLE


def anneal(
    problem: Problem,
    start: Sequence[Route],
    *,
    limit_km: float,
    faults: Faults,
    after_round: Callable[[], object],
) -> list[Route]:
    """The fairest routes found, one for each truck. They are `start` unless others beat it."""
    best, standing = list(start), Standing.of(problem, start, faults)
    search = Search(problem, start, limit_km, faults)
    boldness = max(1.0, FEW_SITES / len(problem.sites))
    effort = max(EFFORT * len(problem.sites), LEAST_EFFORT) // ROUNDS
    for done in range(ROUNDS):
        if food_categories(problem) and Standing(0, 1).beats(standing):
            if done == POLISH:
                search.go_to(best)
            cooled = done / (ROUNDS - 1)
            fairness = Fairness(
                problem,
                target=standing.fill_rate + AMBITION,
                softness=SOFTEST * (HARDEST / SOFTEST) ** cooled,
                order_gain=ORDER_GAIN * boldness,
            )
            found = search.run(fairness, boldness * HOT * (COLD / HOT) ** cooled, effort)
            if found and (result := Standing.of(problem, found, faults)).beats(standing):
                best, standing = found, result
        after_round()
    return best
