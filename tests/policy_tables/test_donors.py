import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.linear_programme import optimum
from policy_tables import Demand, solve
from policy_tables.table import ADVISED_POLICIES
from tests.policy_tables.routes import PAPER, document_of, donor_route, earned, either
from tests.policy_tables.test_properties import amounts, routes

HUNDRED = Demand.fixed(100)


def advice(table, stop, supply, demand, min_fill_rate=1, **options):
    return table.advise(stop, supply=supply, min_fill_rate=min_fill_rate, demand=demand, **options)


def test_the_linear_programme_hands_over_nothing_before_it_is_loaded():
    route = [either(100), either(100)]
    assert optimum(route, 100, [(0, either(50))]) == pytest.approx(0.75)
    assert optimum(route, 20, [(0, either(500))]) == pytest.approx(0.2)
    # A half is sure. Each pound above it loses on one day what it gains on the other.
    assert optimum(route, 100, [(0, either(0, 100))]) == pytest.approx(0.5)


@pytest.mark.parametrize("seed", range(40))
def test_following_the_advice_down_every_path_earns_what_the_linear_programme_does(seed):
    route = demands, supply, donations = donor_route(seed)
    table, best = solve(demands, donations), optimum(*route)

    def generous(stop, load, lowest, request):
        return advice(table, stop, load, request, lowest, policy="generous", increment=0).allocation

    assert best - 0.003 <= earned(table.allocate, *route) <= best + 1e-6
    assert best - 0.003 <= earned(generous, *route) <= best + 1e-6
    assert table.expected_min_fill_rate(supply) == pytest.approx(best, abs=0.003)


@pytest.mark.parametrize("policy", ADVISED_POLICIES)
def test_advice_counts_on_a_donor_to_come(policy):
    table = solve([HUNDRED, HUNDRED], [(0, Demand.fixed(50))])
    given = advice(table, 0, 100, 100, policy=policy)
    assert given.allocation == 75
    assert given.expected_min_fill_rate == pytest.approx(0.75, abs=0.002)


@pytest.mark.parametrize("policy", ADVISED_POLICIES)
def test_the_load_is_made_to_last_until_the_donor(policy):
    table = solve([HUNDRED] * 3, [(1, Demand.fixed(1000))])
    assert advice(table, 0, 60, 100, policy=policy).allocation == 30
    assert advice(table, 1, 30, 100, 0.3, policy=policy).allocation == 30


@pytest.mark.parametrize("policy", ADVISED_POLICIES)
def test_an_empty_truck_gives_nothing_and_the_donation_is_then_shared_afresh(policy):
    table = solve([HUNDRED] * 4, [(0, HUNDRED), (1, Demand.fixed(80))])
    empty = advice(table, 0, 0, 100, policy=policy)
    assert (empty.allocation, empty.min_fill_rate, empty.expected_min_fill_rate) == (0, 0, 0)
    after = advice(table, 1, 100, 100, 0, policy=policy)
    assert (after.allocation, after.expected_min_fill_rate) == (60, 0)


def test_an_empty_truck_loses_nothing_at_a_stop_that_needs_nothing():
    table = solve([HUNDRED, HUNDRED], [(0, Demand.fixed(40))])
    assert advice(table, 0, 0, 0).expected_min_fill_rate == pytest.approx(0.4, abs=0.002)


def test_the_last_few_pounds_are_still_shared():
    table = solve([Demand.gamma(1000, 100)] * 3, [(1, HUNDRED)])
    assert advice(table, 0, 2, 1000).allocation == 1


def test_generous_hands_over_what_a_donor_to_come_makes_spare():
    table = solve([HUNDRED, HUNDRED], [(0, Demand.gamma(500, 50))])
    assert advice(table, 0, 90, 100, 0.5).allocation == 50
    assert advice(table, 0, 90, 100, 0.5, policy="generous").allocation == 90


def test_two_donors_at_one_place_are_one_that_gives_their_sum():
    two = solve(PAPER, [(0, either(0, 20)), (0, either(10, 50))])
    one = solve(PAPER, [(0, either(10, 30, 50, 70))])
    for load in (30, 80, 130):
        assert two.expected_min_fill_rate(load) == pytest.approx(
            one.expected_min_fill_rate(load), abs=0.001
        )


@pytest.mark.parametrize(
    "donations", [[], [(0, Demand.fixed(0))], [(0, Demand.gamma(9, 3, 1))], [(1, HUNDRED)]]
)
def test_a_donor_that_can_help_nobody_changes_nothing(donations):
    route = [*PAPER, Demand.fixed(0)]
    assert solve(route, donations) == solve(route)


def test_the_downloaded_curves_ignore_donors():
    assert document_of(solve(PAPER, [(0, HUNDRED)])) == document_of(solve(PAPER))


def test_a_hundred_stops_with_a_trifling_donor_are_worth_what_they_are_without():
    route = [Demand.gamma(50 + stop % 7 * 20, 30) for stop in range(100)]
    assert solve(route, [(90, Demand.fixed(0.01))]).expected_min_fill_rate(9000) == pytest.approx(
        solve(route).expected_min_fill_rate(9000), abs=0.003
    )


@pytest.mark.parametrize(
    ("donation", "cause"),
    [
        ((2, HUNDRED), "after a stop from 0 to 1, not 2"),
        ((-1, HUNDRED), "not -1"),
        ((0.5, HUNDRED), "not 0.5"),
        ((0, 40), r"Demand.fixed\(40\)"),
    ],
)
def test_a_donor_that_makes_no_sense_is_refused(donation, cause):
    with pytest.raises(ValueError, match=cause):
        solve(PAPER, [donation])


@settings(max_examples=30)
@given(routes, routes, amounts, amounts, st.floats(0, 1))
def test_any_route_with_donors_gives_advice_that_the_truck_can_meet(
    route, donors, supply, demand, lowest
):
    table = solve(route, [(row % len(route), each) for row, each in enumerate(donors[:2])])
    assert 0 <= table.expected_min_fill_rate(supply) <= 1
    for policy in ADVISED_POLICIES:
        given = advice(table, 0, supply, demand, lowest, policy=policy)
        assert 0 <= given.allocation <= min(supply, demand)
        assert all(map(math.isfinite, given))
