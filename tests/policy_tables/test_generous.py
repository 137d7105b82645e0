import random

import pytest

from policy_tables import Demand, evaluate, solve
from tests.policy_tables.routes import PAPER, downloaded, listed_route, smooth_route


@pytest.mark.parametrize("read", [lambda table: table, downloaded])
def test_a_full_truck_meets_a_small_request_though_an_earlier_stop_went_short(read):
    table = read(solve([Demand.gamma(30, 8), Demand.gamma(26, 7)]))
    day = {"supply": 366, "min_fill_rate": 0.79, "demand": 28}
    assert table.advise(0, **day, policy="generous").allocation == 28
    assert table.advise(0, **day).allocation == 23


def test_generous_gives_no_more_than_a_fresh_start_would():
    advice = solve(PAPER).advise(0, supply=130, min_fill_rate=0.5, demand=80, policy="generous")
    assert advice.exact_allocation == pytest.approx(130 * 80 / 140)
    assert (advice.allocation, advice.expected_min_fill_rate) == (74, 0.5)


@pytest.mark.parametrize(("route_stops", "slack"), [(None, 1e-4), (10, 1e-4), (50, 2e-5)])
def test_a_stop_gives_up_its_part_of_a_tenth_of_a_point(route_stops, slack):
    # One day in a hundred the next stop asks for 100, so a pound kept is worth 0.01 / 100.
    table = solve([Demand.fixed(1000), Demand.discrete([1, 100], [0.99, 0.01])])
    day = {"supply": 540, "min_fill_rate": 0.5, "demand": 1000, "increment": 0}
    advice = table.advise(0, **day, policy="generous", route_stops=route_stops)
    assert advice.allocation == pytest.approx(500 + slack / 1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_generous_only_adds_whole_increments_that_cost_next_to_nothing(seed):
    dice = random.Random(seed)
    demands, supply = smooth_route(seed, 5) if seed % 2 else listed_route(seed, 5)
    table = downloaded(solve(demands))
    for _ in range(100):
        stop, increment = dice.randrange(5), dice.choice([0.5, 1, 25])
        day = {
            "supply": supply * dice.choice([0, dice.random(), 3]),
            "min_fill_rate": dice.choice([0, 1, dice.random(), dice.random()]),
            "demand": demands[stop].mean * dice.uniform(0, 2),
        }
        best = table.advise(stop, **day, increment=increment)
        more = table.advise(stop, **day, increment=increment, policy="generous")
        most = min(day["supply"], day["demand"])
        assert best.allocation <= more.allocation <= most
        assert more.allocation == most or more.allocation % increment == 0
        assert more.expected_min_fill_rate >= best.expected_min_fill_rate - 1.5e-4


@pytest.mark.parametrize("seed", range(20))
def test_generous_costs_a_route_at_most_a_tenth_of_a_point_and_wastes_no_more(seed):
    best, more = evaluate(*listed_route(seed), ["optimal", "generous"]).values()
    assert more.expected_min_fill_rate >= best.expected_min_fill_rate - 0.001
    assert more.expected_waste <= best.expected_waste + 1e-9
