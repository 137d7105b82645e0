import random
from itertools import product

import pytest

from policy_tables import Demand
from policy_tables.routing import Agency, Route, Truck
from policy_tables.routing.weighing import weigh_out


@pytest.mark.parametrize("seed", range(30))
def test_no_split_in_whole_cases_serves_the_worst_route_better(seed):
    """With known requests, a route's fill rate is its load over their sum."""
    chance = random.Random(seed)
    asked = [chance.randrange(10, 120) for _ in range(3)]
    steps = [chance.choice([2, 5, 25]) for _ in asked]
    rooms = [chance.choice([60, 500]) for _ in asked]
    food = chance.randrange(30, 200)
    routes = [
        Route(Truck("van", capacity=room), (Agency("a", {"food": Demand.fixed(amount)}),))
        for amount, room in zip(asked, rooms, strict=True)
    ]

    def worst(split):
        return min(1, *(load / amount for load, amount in zip(split, asked, strict=True)))

    choices = [range(0, min(food, room) + 1, step) for room, step in zip(rooms, steps, strict=True)]
    found = [load.amounts["food"] for load in weigh_out(routes, {"food": food}, steps)]
    assert sum(found) <= food
    assert all(load in allowed for load, allowed in zip(found, choices, strict=True))
    assert worst(found) == max(worst(split) for split in product(*choices) if sum(split) <= food)


def test_a_full_truck_keeps_room_for_a_case_of_each_category():
    agency = Agency("a", {"food": Demand.fixed(1000), "meat": Demand.fixed(20)})
    route = Route(Truck("van", capacity=100), (agency,))
    (load,) = weigh_out([route], {"food": 1000, "meat": 25}, [25])
    assert load.amounts == {"food": 75, "meat": 25}
