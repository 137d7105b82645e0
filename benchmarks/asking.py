"""What asking agencies ahead is worth: `python -m benchmarks.asking`.

Made-up routes of six agencies, whose requests are gammas with a CV of 0.4, carry 0.6, 0.8 or 1
times their mean demand. A statement is the request times a gamma error with a mean of 1. The
product's own fit and trust learn from ten visits, and every way of asking then drives the same
later days with `generous`, unrounded. When half answer, they are every other stop.
"""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import NamedTuple

import numpy as np

from benchmarks.report import Row, report
from policy_tables import Demand, solve, value_of_information
from records.asking.roll_call import worth_of_calls
from records.learning import trust
from records.learning.fit import fit
from records.learning.trust import Outcome

STOPS = 6
CV = 0.4
LOADS = (0.6, 0.8, 1.0)
KNOWN_VISITS = 10
DAYS = 3  # driven on each route
ROUTES_PHONED = 30


class Asking(NamedTuple):
    who: str
    error: float | None  # None for a statement that has nothing to do with the request
    times: float = 1

    def __str__(self) -> str:
        how = {None: "at random", 0: "exactly"}.get(self.error) or f"{self.error:.0%} off"
        return f"{self.who} answer, {how}" + f", times {self.times}" * (self.times != 1)


WAYS = [
    *(Asking(who, error) for who in ("half", "all") for error in (0, 0.1, 0.2, 0.5)),
    Asking("all", 0.1, times=1.5),
    Asking("all", None),
]


@dataclass
class Pantry:
    requests: list[float]
    usual: list[Demand]  # as fitted before each known visit, and after the last

    @classmethod
    def made_up(cls, mean: float, dice: np.random.Generator) -> "Pantry":
        requests = [mean * factor for factor in factors(CV, dice)]
        guess = mean * factors(0.2, dice)[0]
        estimate = Demand.gamma(guess, CV * guess)
        return cls(requests, [fit(requests[:known], estimate) for known in range(KNOWN_VISITS + 1)])

    def counted(self, way: Asking, dice: np.random.Generator) -> list[Demand]:
        """What its statement counts as on each day to drive."""
        if way.error is None:
            stated = [self.usual[-1].mean * factor for factor in factors(CV, dice)]
        else:
            errors = zip(self.requests, factors(way.error, dice), strict=True)
            stated = [way.times * request * error for request, error in errors]
        earned = trust.learn(
            [Outcome(stated[n], self.requests[n], self.usual[n].mean) for n in range(KNOWN_VISITS)]
        )
        return [trust.counted(each, self.usual[-1], earned) for each in stated[KNOWN_VISITS:]]


def factors(cv: float, dice: np.random.Generator) -> list[float]:
    """One for each visit, with a mean of 1."""
    visits = KNOWN_VISITS + DAYS
    return list(map(float, dice.gamma(cv**-2, cv**2, visits))) if cv else [1.0] * visits


def lowest_fill_rates(
    plans: Sequence[Sequence[Demand]], days: Sequence[Sequence[float]], load: float
) -> float:
    """The mean over the days, in percent."""
    found = []
    for demands, requests in zip(plans, days, strict=True):
        table, supply, lowest = solve(demands), load, 1.0
        for stop, request in enumerate(requests):
            advice = table.advise(
                stop, supply=supply, min_fill_rate=lowest, demand=request, policy="generous"
            )
            supply, lowest = advice.supply_after, advice.min_fill_rate
        found.append(lowest)
    return 100 * fmean(found)


def one_route(seed: int) -> dict[Asking | str, float]:
    dice = np.random.default_rng(seed)
    means = dice.uniform(50, 300, STOPS).tolist()
    pantries, load = [Pantry.made_up(mean, dice) for mean in means], LOADS[seed % 3] * sum(means)
    days = list(zip(*(pantry.requests[KNOWN_VISITS:] for pantry in pantries), strict=True))
    found: dict[Asking | str, float] = {
        "nobody": lowest_fill_rates([[p.usual[-1] for p in pantries]] * DAYS, days, load),
        "hindsight": 100 * fmean(min(1, load / sum(requests)) for requests in days),
    }
    for way in WAYS:
        by_stop = [
            pantry.counted(way, dice)
            if way.who == "all" or (stop + seed) % 2
            else [pantry.usual[-1]] * DAYS
            for stop, pantry in enumerate(pantries)
        ]
        found[way] = lowest_fill_rates(list(zip(*by_stop, strict=True)), days, load)
    return found


def share_of_best_call(seed: int) -> float:
    """The gain from the call that the pages put first, as a share of the best call's."""
    dice = np.random.default_rng(seed)
    means, cvs = dice.uniform(50, 300, STOPS).tolist(), dice.uniform(0.1, 0.5, STOPS).tolist()
    demands = [Demand.gamma(mean, mean * cv) for mean, cv in zip(means, cvs, strict=True)]
    calls = value_of_information(demands, LOADS[seed % 3] * sum(means)).calls
    worth = worth_of_calls(demands)
    return max(calls, key=lambda call: worth[call.stop]).gain / calls[0].gain


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--routes", type=int, default=450)
    routes = [one_route(seed) for seed in range(parser.parse_args().routes)]
    nobody, hindsight = (fmean(route[key] for route in routes) for key in ("nobody", "hindsight"))
    rows, closed = [Row("nobody answers", f"{nobody:.1f}%")], {}
    for way in WAYS:
        gains = [route[way] - route["nobody"] for route in routes]
        gain, error = fmean(gains), stdev(gains) / len(gains) ** 0.5
        closed[way] = gain / (hindsight - nobody)
        figure = f"{nobody + gain:.1f}% ({gain:+.2f} ± {error:.2f})"
        rows.append(Row(str(way), figure, "≤ 0.2 points less", gain >= -0.2))
    near = closed[Asking("all", 0.1)]
    called = fmean(map(share_of_best_call, range(ROUTES_PHONED)))
    return report(
        [
            *rows,
            Row("hindsight", f"{hindsight:.1f}%"),
            Row("gap closed by all, 10% off", f"{near:.0%}", "≥ two thirds", near >= 2 / 3),
            Row("gain of the call put first, of the best call's", f"{called:.0%}"),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
