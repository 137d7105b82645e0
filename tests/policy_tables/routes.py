"""Made-up routes that the mathematics is tested on."""

import itertools
import json
import math
import random

from policy_tables import Demand, RouteTable


def either(*values):
    return Demand.discrete(values, [1 / len(values)] * len(values))


PAPER = [either(80, 120), either(40, 60)]


def listed_route(seed, stops=None):
    """Listed requests, some of them 0, from agencies up to a hundred times apart in size."""
    dice = random.Random(seed)
    stops = stops or dice.randint(1, 5)
    demands = []
    for _ in range(stops):
        size = dice.choice([5, 50, 500])
        weights = [dice.uniform(0.05, 1) for _ in range(dice.randint(1, 4 if stops > 2 else 20))]
        values = [0 if dice.random() < 0.15 else size * dice.uniform(0.2, 2) for _ in weights]
        demands.append(Demand.discrete(values, [weight / sum(weights) for weight in weights]))
    return demands, total_mean(demands) * dice.uniform(0.3, 1.5)


def smooth_route(seed, stops):
    dice = random.Random(seed)
    apart, most_cv = dice.choice([2, 10, 100]), dice.choice([0.2, 0.6, 1.5])
    means = [20 * apart ** dice.random() for _ in range(stops)]
    demands = [
        dice.choice([Demand.gamma, Demand.normal])(mean, mean * most_cv * dice.uniform(0.3, 1))
        for mean in means
    ]
    return demands, total_mean(demands) * dice.uniform(0.5, 1.3)


def donor_route(seed):
    """Three to five listed visits, of which one or two are to donors. Any of them may have a 0."""
    dice = random.Random(seed)
    visits = dice.randint(3, 5)
    donors = dice.randint(1, min(2, visits - 2))
    sizes = dice.choice([[50], [20, 50, 100], [5, 50, 500]])

    def listed(size):
        weights = [dice.uniform(0.05, 1) for _ in range(dice.randint(1, 4))]
        values = [0 if dice.random() < 0.1 else size * dice.uniform(0.2, 2) for _ in weights]
        return Demand.discrete(values, [weight / sum(weights) for weight in weights])

    demands = [listed(dice.choice(sizes)) for _ in range(visits - donors)]
    food, donated = total_mean(demands) * dice.uniform(0.4, 1.4), dice.uniform(0.2, 0.8)
    places = sorted(dice.randrange(len(demands) - 1) for _ in range(donors))
    donations = [(place, listed(food * donated / donors)) for place in places]
    return demands, food * (1 - donated), donations


def earned(advise, demands, supply, donations=()):
    """The expected lowest fill rate of `advise(stop, supply, min_fill_rate, demand)`, an amount."""

    def from_stop(stop, load, lowest):
        if stop == len(demands):
            return lowest
        donors = [donation.outcomes for place, donation in donations if place == stop]
        total = 0
        for request, chance in demands[stop].outcomes:
            amount = advise(stop, load, lowest, request)
            assert 0 <= amount <= min(load, request)
            rate = min(lowest, amount / request) if request else lowest
            for pickups in itertools.product(*donors):
                left = load - amount + sum(given for given, _ in pickups)
                total += chance * math.prod(p for _, p in pickups) * from_stop(stop + 1, left, rate)
        return total

    return from_stop(0, supply, 1)


def total_mean(demands):
    return sum(demand.mean for demand in demands)


def document_of(table):
    stops = tuple(f"agency-{number}" for number in range(len(table.stops)))
    return RouteTable("north", 3, "lb", 1, stops, {"food": table}).to_dict()


def downloaded(table):
    text = json.dumps(document_of(table), allow_nan=False)
    return RouteTable.from_dict(json.loads(text)).categories["food"]
