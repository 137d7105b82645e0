from itertools import product

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from policy_tables import Demand, solve
from policy_tables.routing import Agency, Donor, Route, Truck, share_load
from tests.policy_tables.routing.towns import agency, gamma


def route(*sites, capacity=np.inf):
    return Route(Truck("t", capacity=capacity), sites)


def amounts(loads, category="food"):
    return [load.amounts[category] for load in loads]


@pytest.mark.parametrize("seed", range(4))
def test_the_split_matches_a_fine_search(seed):
    random = np.random.default_rng(seed)
    demands = [[gamma(random) for _ in range(3)] for _ in range(3)]
    demands[1][0] = Demand.fixed(120)
    donations = [[], [], [(0, Demand.gamma(80, 30))]]
    food, capacity = 1_100, 300 if seed % 2 else np.inf
    sites = [[agency("a", demand) for demand in each] for each in demands]
    sites[2].insert(1, Donor("d", {"food": donations[2][0][1]}))
    routes = [route(*sites[0], capacity=capacity), route(*sites[1]), route(*sites[2])]

    first, second = np.meshgrid(np.linspace(0, min(food, capacity), 900), np.linspace(0, food, 900))
    splits = first, second, food - first - second
    rates = [
        np.interp(split, *solve(each, given).value, left=0)
        for split, each, given in zip(splits, demands, donations, strict=True)
    ]
    best = np.min(rates, axis=0).max()
    loads = share_load(routes, {"food": food})
    assert best - 1e-9 <= min(load.expected_min_fill_rate for load in loads) <= best + 2e-3
    assert sum(amounts(loads)) == approx(food)


def test_known_requests_are_all_filled_alike():
    loads = share_load(
        [route(agency("a", 60), agency("b", 40)), route(agency("c", 300))], {"food": 200}
    )
    assert amounts(loads) == approx([50, 150])


def test_what_a_full_truck_cannot_take_goes_to_the_others():
    routes = [
        route(agency("a", 100), capacity=30),
        route(agency("b", 100)),
        route(agency("c", 300)),
    ]
    assert amounts(share_load(routes, {"food": 330})) == approx([30, 75, 225])


def test_categories_share_a_trucks_room_as_a_fine_search_would():
    demand = {"food": Demand.gamma(100, 40), "meat": Demand.gamma(50, 5)}
    routes = [route(Agency("a", demand), capacity=110), route(Agency("b", demand))]
    food, meat = (solve([each]).expected_min_fill_rate for each in demand.values())
    best = max(
        min(food(x), meat(y), food(190 - x), meat(80 - y))
        for x, y in product(np.arange(60, 90, 0.1), np.arange(25, 45, 0.1))
        if x + y <= 110
    )
    loads = share_load(routes, {"food": 190, "meat": 80})
    assert loads[0].expected_min_fill_rate == approx(best, abs=2e-3)
    assert sum(loads[0].amounts.values()) == approx(110)
    assert sum(amounts(loads, "meat")) == approx(80)


def test_a_scarce_category_does_not_hold_back_a_plentiful_one():
    both = Agency("a", {"food": Demand.fixed(100), "meat": Demand.fixed(100)})
    (load,) = share_load([route(both)], {"food": 90, "meat": 10})
    assert load.fill_rates == approx({"food": 0.9, "meat": 0.1})
    assert load.expected_min_fill_rate == approx(0.1)


def test_room_is_kept_for_a_donation_that_comes_before_any_stop():
    donor = Donor("d", {"food": Demand.fixed(40)})
    (load,) = share_load([route(donor, agency("a", 200), capacity=100)], {"food": 500})
    assert load.amounts == approx({"food": 60})
    assert load.expected_min_fill_rate == approx(0.5, abs=2e-3)


@pytest.mark.parametrize(("food", "expected"), [(0, [0, 0, 0]), (1_000, [60, 40, 0])])
def test_no_truck_gets_more_than_there_is_or_than_it_needs(food, expected):
    routes = [route(agency("a", 60)), route(agency("b", 40)), route()]
    assert amounts(share_load(routes, {"food": food})) == approx(expected)


def test_equal_loads_go_to_the_trucks_that_go_out_as_far_as_they_fit():
    routes = [route(agency("a", 10)), route(agency("b", 90), capacity=30), route()]
    assert amounts(share_load(routes, {"food": 100}, equal_loads=True)) == approx([50, 30, 0])


@pytest.mark.parametrize("food", [-1, float("nan"), float("inf")])
def test_an_impossible_supply_is_refused(food):
    with pytest.raises(ValueError, match="The supply of food must be"):
        share_load([], {"food": food})
