from dataclasses import replace
from itertools import pairwise, permutations

import pytest

from policy_tables import Demand, OrderRules, solve
from policy_tables.routing import PlanningError, Route, Truck, better_order
from tests.policy_tables.routing.towns import agency, road, two_trucks

STEADY, VARIED = agency("steady", 100, 1), agency("varied", Demand.gamma(100, 60), 2)
LAST = agency("last", 100, 3)
ROUTE, ROAD, LOAD = (
    Route(Truck("t", day=0), (STEADY, VARIED, LAST)),
    road(10, 20, 30),
    {"food": 240},
)


@pytest.mark.parametrize(("seed", "detour"), [(1, None), (2, 0), (3, 0.1)])
def test_it_matches_brute_force_under_rules_and_a_detour_limit(seed, detour):
    problem = two_trucks(seed, 6, 6, True)
    stops, food = problem.agencies, problem.supply["food"]

    def km(order):
        return sum(problem.travel.km[leg] for leg in pairwise([0, *(s.place for s in order), 0]))

    def rate(order):
        return solve(stop.amounts["food"] for stop in order).expected_min_fill_rate(food)

    allowed = [
        order
        for order in permutations(stops)
        if order.index(stops[1]) < order.index(stops[4])
        and (detour is None or km(order) <= km(stops) * (1 + detour))
    ]
    route, rules = Route(Truck("t"), tuple(stops)), OrderRules(before=[(1, 4)])
    better = better_order(route, problem.travel, problem.supply, rules=rules, detour=detour)
    found = better.after.route.sites
    assert found in allowed
    assert better.gain == pytest.approx(max(map(rate, allowed)) - rate(stops), abs=1e-3)
    assert [better.extra_km, better.extra_minutes] == pytest.approx([km(found) - km(stops)] * 2)


def test_opening_hours_are_kept_though_the_varied_stop_would_do_best_first():
    assert better_order(ROUTE, ROAD, LOAD).after.route.stops[0] == "varied"
    early = replace(STEADY, hours={0: [(480, 495)]})
    better = better_order(replace(ROUTE, sites=(early, LAST, VARIED)), ROAD, LOAD)
    assert better.after.route.stops == ["steady", "varied", "last"]


def test_an_order_that_misses_opening_hours_is_mended_even_at_a_loss():
    early = replace(STEADY, hours={0: [(480, 495)]})
    better = better_order(replace(ROUTE, sites=(VARIED, LAST, early)), ROAD, LOAD)
    assert better.before.timetable.faults
    assert not better.after.timetable.faults
    assert better.gain < 0


def test_no_change_is_offered_for_nothing():
    better = better_order(replace(ROUTE, sites=(LAST, STEADY)), ROAD, {"food": 150})
    assert better.after == better.before


def test_rules_that_need_more_than_the_detour_are_refused():
    rules = OrderRules(first=2, last=1)
    with pytest.raises(PlanningError, match="keeps the rules within that detour"):
        better_order(ROUTE, ROAD, LOAD, rules=rules, detour=0.1)
