"""What a phone earns when it solves for itself, and how long a driver waits for it."""

import random
import sys
from collections.abc import Callable, Iterator
from itertools import product
from statistics import fmean
from typing import Any

from benchmarks import phone_speed
from benchmarks.node import drive
from benchmarks.report import Row, report
from policy_tables import Demand, RouteTable, solve
from policy_tables.planning.paths import Paths

MOST_LOSS = 0.002
DAYS = {2: 100, 3: 50, 7: 16, 20: 4, 100: 1}  # by the count of stops
CVS = (0.05, 1.0)
LOADS = (0.4, 1.1)  # as shares of the mean demand


def listed(mean: float, sd: float, zero: float) -> Demand:
    """A few values, or a long history, drawn from a gamma."""
    dice = random.Random(mean)
    count, shape = dice.choice([2, 3, 5, 60]), (mean / sd) ** 2
    values = [dice.gammavariate(shape, mean / shape) for _ in range(count)]
    return Demand.discrete([0, *values], [zero, *[(1 - zero) / count] * count])


Kind = Callable[[float, float, float], Demand]
KINDS: dict[str, Kind] = {"gamma": Demand.gamma, "normal": Demand.normal, "listed": listed}


def route(kind: Kind, stops: int, cv: float, dice: random.Random) -> list[Demand]:
    """Agencies up to twenty times apart in size. One in three often asks for nothing."""
    means = [20 * 20 ** dice.random() for _ in range(stops)]
    return [
        kind(mean, mean * cv * dice.uniform(0.5, 1.5), dice.choice([0, 0, 0.2])) for mean in means
    ]


def loss(demands: list[Demand], supply: float) -> float:
    """The expected lowest fill rate that the phone gives up, driving the route backwards.

    That is the sum, over a day, of what each of its amounts is worth less than the server's. Both
    are valued by the server's curves, so the luck of the draw all but cancels.
    """
    names = tuple(f"agency-{row}" for row in range(len(demands)))
    planned = RouteTable("north", 1, "lb", 0, names[::-1], {"food": solve(demands[::-1])})
    requests = Paths.of([*demands, Demand.gamma(1, 1)]).requests[:-1, : DAYS[len(demands)]]
    days = [
        [{"agency": name, "amount": amount} for name, amount in zip(names, day, strict=True)]
        for day in requests.T.tolist()
    ]
    (driven,) = drive([{"table": planned.to_dict(), "supply": supply, "days": days}])
    fresh = solve(demands)

    def regret(stop: int, question: dict[str, Any], answer: dict[str, Any]) -> float:
        state = question["supply"], question["min_fill_rate"], question["demand"]
        worth = fresh.stops[stop].worth
        return worth(fresh.allocate(stop, *state), *state) - worth(answer["allocation"], *state)

    return fmean(sum(regret(stop, **visit) for stop, visit in enumerate(day)) for day in driven)


def losses() -> Iterator[Row]:
    for name, kind in KINDS.items():
        worst = dict.fromkeys(DAYS, 0.0)
        for stops, cv, load in product(DAYS, CVS, LOADS):
            demands = route(kind, stops, cv, random.Random(f"{name} {stops} {cv} {load}"))
            supply = load * sum(demand.mean for demand in demands)
            worst[stops] = max(worst[stops], loss(demands, supply))
        yield Row(
            f"points lost, {name}: {', '.join(map(str, worst))} stops",
            ", ".join(f"{100 * lost:.3f}" for lost in worst.values()),
            f"≤ {100 * MOST_LOSS}",
            max(worst.values()) <= MOST_LOSS,
        )


if __name__ == "__main__":
    sys.exit(report([*losses(), *phone_speed.rows()]))
