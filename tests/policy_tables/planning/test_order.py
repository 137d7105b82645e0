from itertools import permutations

import pytest

from policy_tables import Demand, OrderRules, best_order, cv_order, solve
from tests.policy_tables.routes import either, listed_route, smooth_route


def brute_force(demands, supply, allowed=lambda _order: True):
    return max(
        solve(demands[stop] for stop in order).expected_min_fill_rate(supply)
        for order in permutations(range(len(demands)))
        if allowed(order)
    )


def test_the_papers_example_is_best_driven_in_reverse():
    best = best_order([either(80, 120), either(10, 90)], 130)
    assert best.stops == (1, 0)
    assert (best.expected_min_fill_rate, best.gain) == pytest.approx((0.8186, 0.1202), abs=1e-4)


def test_the_cv_rule_puts_the_most_variable_first_and_breaks_ties_by_sd():
    route = [Demand.gamma(30, 9), Demand.fixed(0), Demand.gamma(70, 21), Demand.gamma(10, 8)]
    assert cv_order(route, 100).stops == (3, 2, 0, 1)
    assert cv_order(route, 100, rules=OrderRules(last=3, before=[(0, 2)])).stops == (0, 2, 1, 3)


@pytest.mark.parametrize("make", [listed_route, smooth_route])
@pytest.mark.parametrize(("seed", "stops"), list(enumerate([1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 7])))
def test_the_best_order_equals_brute_force(make, seed, stops):
    demands, supply = make(seed, stops)
    best = best_order(demands, supply)
    assert sorted(best.stops) == list(range(stops))
    assert best.tolerance <= 5e-4
    assert best.expected_min_fill_rate == pytest.approx(brute_force(demands, supply), abs=2e-5)


@pytest.mark.parametrize("seed", range(5))
def test_the_best_order_under_rules_equals_brute_force_under_them(seed):
    def allowed(order):
        return order[0] == 3 and order[-1] == 1 and order.index(5) < order.index(0)

    demands, supply = smooth_route(seed, 6)
    demands[2] = demands[5]  # alike, but only one of them is bound by a rule
    best = best_order(demands, supply, rules=OrderRules(first=3, last=1, before=[(5, 0)]))
    assert allowed(best.stops)
    assert best.expected_min_fill_rate == pytest.approx(
        brute_force(demands, supply, allowed), abs=2e-5
    )


def test_twelve_stops_are_ordered_exactly():
    demands, supply = smooth_route(1, 12)
    best = best_order(demands, supply)
    assert (best.method, best.exact) == ("subset_search", True)
    assert best.tolerance <= 0.002
    assert best.expected_min_fill_rate >= cv_order(demands, supply).expected_min_fill_rate


def test_a_longer_route_gets_a_labelled_local_search_that_improves_on_the_cv_order():
    demands = [Demand.gamma(mean, mean / 2) for mean in range(20, 300, 20)]
    rules = OrderRules(first=6, before=[(13, 2)])
    best, by_cv = best_order(demands, 2000, rules=rules), cv_order(demands, 2000, rules=rules)
    assert (best.method, best.exact, best.tolerance) == ("local_search", False, None)
    assert best.expected_min_fill_rate > by_cv.expected_min_fill_rate + 0.001
    assert best.stops[0] == 6
    assert best.stops.index(13) < best.stops.index(2)


def test_no_change_is_offered_for_no_gain():
    best = best_order([Demand.fixed(amount) for amount in (30, 10, 20)], 45)
    assert (best.stops, best.gain) == ((0, 1, 2), 0)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        (OrderRules(first=1, last=1), "both first and last"),
        (OrderRules(first=3), "names stop 3"),
        (OrderRules(before=[(1, 1)]), "before itself"),
        (OrderRules(first=0, before=[(1, 0)]), "before the first"),
        (OrderRules(before=[(0, 1), (1, 2), (2, 0)]), "circle"),
    ],
)
def test_impossible_rules_are_refused(rules, cause):
    with pytest.raises(ValueError, match=cause):
        best_order([Demand.fixed(5)] * 3, 10, rules=rules)
