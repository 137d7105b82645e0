import json
from itertools import permutations

import pytest
from hypothesis import given, settings

from benchmarks.linear_programme import optimum
from policy_tables import (
    POLICIES,
    Demand,
    OrderRules,
    analyse,
    best_in_hindsight,
    best_order,
    cv_order,
    demand_threshold,
    evaluate,
    is_quick,
    replay,
    solve,
    supply_for_target,
    supply_threshold,
    value_of_information,
)
from tests.policy_tables.routes import PAPER, donor_route, either, smooth_route
from tests.policy_tables.test_properties import amounts, routes

HUNDRED = Demand.fixed(100)
SHARING = [name for name in POLICIES if name != "give_all"]


@pytest.mark.parametrize("policy", SHARING)
@pytest.mark.parametrize(("donation", "shares"), [(30, (50, 50, 50)), (500, (60, 60, 100))])
def test_on_a_certain_day_every_policy_counts_on_the_donor_and_lasts_until_it(
    policy, donation, shares
):
    donors = {"donations": [(1, Demand.fixed(donation))], "pickups": [(1, donation)]}
    day = replay(policy, [HUNDRED] * 3, 120, [100] * 3, **donors)
    assert day.allocations == pytest.approx(shares, abs=0.5)
    assert day.waste == pytest.approx(120 + donation - sum(shares), abs=0.5)


def test_a_replay_has_only_what_the_donor_really_gave():
    day = replay("generous", [HUNDRED] * 2, 100, [100, 100], donations=[(0, Demand.fixed(50))])
    assert day.allocations == pytest.approx((75, 25))


@pytest.mark.parametrize("policy", ["optimal", "generous", "tnd"])
@pytest.mark.parametrize("seed", range(3))
def test_a_replay_with_donors_gives_what_the_driver_would_have_been_advised(policy, seed):
    demands, supply = smooth_route(seed, 5)
    requests = [d.mean * factor for d, factor in zip(demands, (3, 0, 0.6, 1, 0.4), strict=True)]
    donations = [(place, Demand.gamma(supply / 4, supply / 10)) for place in (1, 3)]
    pickups = {1: supply / 2, 3: supply / 9}
    table, left, lowest, advised = solve(demands, donations), supply / 2, 1, []
    for stop, request in enumerate(requests):
        state = {"supply": left, "min_fill_rate": lowest, "demand": request}
        advice = table.advise(stop, **state, policy=policy, increment=0)
        advised.append(advice.allocation)
        left, lowest = advice.supply_after + pickups.get(stop, 0), advice.min_fill_rate
    day = replay(
        policy, demands, supply / 2, requests, donations=donations, pickups=[*pickups.items()]
    )
    assert day.allocations == pytest.approx(advised, abs=1e-6)


def test_hindsight_cannot_hand_over_food_before_it_is_loaded():
    late = best_in_hindsight(20, [40, 40, 100], pickups=[(1, 70), (2, 5)])
    assert (late.allocations, late.min_fill_rate, late.waste) == ((10, 10, 70), 0.25, 5)
    assert best_in_hindsight(60, [40, 40, 100], pickups=[(1, 30)]).allocations == (20, 20, 50)


@pytest.mark.parametrize(("pickup", "cause"), [((2, 5), "from 0 to 1"), ((0, -5), "Each pickup")])
def test_a_pickup_that_makes_no_sense_is_refused(pickup, cause):
    with pytest.raises(ValueError, match=cause):
        best_in_hindsight(10, [5, 5], pickups=[pickup])


@pytest.mark.parametrize("seed", range(8))
def test_no_policy_beats_the_linear_programme_and_all_the_food_is_accounted_for(seed):
    demands, supply, donations = donor_route(seed)
    best = optimum(demands, supply, donations)
    results = evaluate(demands, supply, donations=donations)
    assert results["generous"].expected_min_fill_rate == pytest.approx(best, abs=0.003)
    for result in results.values():
        assert result.expected_min_fill_rate <= best + 1e-6
        assert sum(result.expected_allocations) + result.expected_waste == pytest.approx(
            supply + sum(donation.mean for _, donation in donations)
        )


def test_a_call_is_worth_what_the_linear_programme_gains_by_the_answer():
    first, donations = either(80, 120), [(0, either(20, 40))]
    information = value_of_information([first, either(10, 90)], 100, donations=donations)
    informed = sum(optimum([first, either(x)], 100, donations) for x in (10, 90)) / 2
    assert information.calls[0].expected_min_fill_rate == pytest.approx(informed, abs=0.003)
    days = [(a, b, q) for a in (80, 120) for b in (10, 90) for q in (20, 40)]
    complete = sum(min(1, 100 / a, (100 + q) / (a + b)) for a, b, q in days) / 8
    assert information.expected_min_fill_rate == pytest.approx(complete)


@pytest.mark.parametrize("seed", range(6))
def test_the_best_order_with_donors_is_as_good_as_any_by_the_linear_programme(seed):
    demands, supply, donations = donor_route(seed)
    values = {
        order: optimum(
            [demands[stop] for stop in order],
            supply,
            [(order.index(place), donation) for place, donation in donations],
        )
        for order in permutations(range(len(demands)))
    }
    found = best_order(demands, supply, donations=donations)
    assert values[found.stops] == pytest.approx(max(values.values()), abs=0.003)
    assert found.expected_min_fill_rate == pytest.approx(values[found.stops], abs=0.003)
    assert not found.exact


def test_a_donor_moves_with_its_agency_and_the_rules_are_kept():
    route, donations = [HUNDRED, HUNDRED, Demand.gamma(100, 0.01)], [(2, Demand.fixed(150))]
    assert cv_order(route, 90, donations=donations).gain == pytest.approx(0.8 - 0.3, abs=0.003)
    held = best_order(route, 90, donations=donations, rules=OrderRules(first=0))
    assert held.stops == (0, 2, 1)
    assert held.expected_min_fill_rate == pytest.approx(0.45, abs=0.003)


def test_thresholds_and_the_load_for_a_target_count_on_the_donor():
    table = solve([HUNDRED, HUNDRED], [(0, Demand.fixed(60))])
    assert supply_threshold(table, 0, 100) == pytest.approx(140, abs=1)
    assert demand_threshold(table, 0, 110) == pytest.approx(70, abs=1)
    assert supply_for_target(table, 0.9) == pytest.approx(120, abs=1)


def test_an_analysis_expects_the_donation_on_the_truck_and_advises_generously():
    seen = []
    analysis = analyse(
        [HUNDRED, HUNDRED],
        100,
        donations=[(0, Demand.fixed(50))],
        progress=lambda done, _total: seen.append(done),
    )
    assert analysis.expected_min_fill_rate == pytest.approx(0.75, abs=0.002)
    assert analysis.thresholds[1].expected_supply == pytest.approx(75)
    assert analysis.advice.name == "generous"
    assert (seen, seen[-1]) == (sorted(set(seen)), 100)


def test_a_donor_that_gives_nothing_leaves_the_analysis_as_it_was():
    with_donor = analyse(PAPER, 130, donations=[(0, Demand.fixed(0))])
    assert with_donor.to_dict("ab") == analyse(PAPER, 130).to_dict("ab")


def test_only_a_short_route_with_donors_is_quick():
    assert is_quick(PAPER, donations=[(0, HUNDRED)])
    assert not is_quick(PAPER * 3, donations=[(0, HUNDRED)])


@settings(max_examples=10)
@given(routes, routes, amounts)
def test_any_route_with_a_donor_can_be_analysed(route, donors, supply):
    analysis = analyse(route[:3], supply, donations=[(0, donors[0])])
    json.dumps(analysis.to_dict(["stop"] * len(route[:3])), allow_nan=False)
    assert analysis.best_order.gain >= 0
