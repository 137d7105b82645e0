"""What a phone earns when it solves for itself, and how long a driver waits for it."""

import random
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from statistics import fmean
from typing import Any

from benchmarks import phone_speed
from benchmarks.node import drive
from benchmarks.report import Row, report
from policy_tables import Demand, RouteTable, solve
from policy_tables.planning.paths import Paths

MOST_LOSS = 0.002
DAYS = {2: 40, 7: 10, 20: 3, 100: 1}  # by the count of stops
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


def loss(demands: list[Demand], supply: float, donor: tuple[int, Demand] | None = None) -> float:
    """The expected lowest fill rate that the phone gives up, driving the route backwards.

    That is the sum, over a day, of what each of its amounts is worth less than the server's. Both
    are valued by the server's solve, so the luck of the draw all but cancels.
    """
    names = tuple(f"agency-{row}" for row in range(len(demands)))
    planned = RouteTable("north", 1, "lb", 0, names[::-1], {"food": solve(demands[::-1])})
    visits = [({"agency": name}, demand) for name, demand in zip(names, demands, strict=True)]
    if donor:
        after, given = donor
        donations = {"food": {"grocer": given}}
        planned = replace(planned, donors={"grocer": names[after]}, donations=donations)
        visits.insert(after + 1, ({"donor": "grocer"}, given))
    # One gamma more makes `Paths` draw days at random, where it might have listed them all.
    drawn = Paths.of([*(usual for _, usual in visits), Demand.gamma(1, 1)]).requests[:-1]
    days = [
        [who | {"amount": amount} for (who, _), amount in zip(visits, day, strict=True)]
        for day in drawn[:, : DAYS[len(demands)]].T.tolist()
    ]
    (driven,) = drive([{"table": planned.to_dict(), "supply": supply, "days": days}])
    fresh = solve(demands, donations=[donor] if donor else [])

    def regret(stop: int, question: dict[str, Any], answer: dict[str, Any]) -> float:
        state = question["supply"], question["min_fill_rate"], question["demand"]
        worth = fresh.guide(stop).worth
        return worth(fresh.allocate(stop, *state), *state) - worth(answer["allocation"], *state)

    return fmean(sum(regret(stop, **visit) for stop, visit in enumerate(day)) for day in driven)


def worst_loss(name: str, stops: int, *, with_donor: bool) -> float:
    """Over narrow and wide demand, and scarce and ample food. A donor brings half of the food."""
    lost = []
    for cv, share in product(CVS, LOADS):
        dice = random.Random(f"{name} {stops} {cv} {share}")
        demands = route(KINDS[name], stops, cv, dice)
        food = share * sum(demand.mean for demand in demands)
        donor = (stops - 1) // 2, KINDS[name](food / 2, cv * food / 4, 0)
        lost.append(loss(demands, food / 2, donor) if with_donor else loss(demands, food))
    return max(lost)


def losses() -> Iterator[Row]:
    for with_donor, name in product([False, True], KINDS):
        lengths = [stops for stops in DAYS if stops <= 20 or not with_donor]
        worst = [worst_loss(name, stops, with_donor=with_donor) for stops in lengths]
        yield Row(
            f"{name}{', a donor' * with_donor}: {', '.join(map(str, lengths))} stops",
            ", ".join(f"{100 * lost:z.3f}" for lost in worst),
            f"≤ {100 * MOST_LOSS} points",
            max(worst) <= MOST_LOSS,
        )


if __name__ == "__main__":
    sys.exit(report([*losses(), *phone_speed.rows()]))
