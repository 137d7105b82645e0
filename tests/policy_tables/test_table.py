import math

import pytest

from policy_tables import Demand, solve
from tests.policy_tables.routes import PAPER, either


def advise(route, stop=0, min_fill_rate=1, **state):
    return solve(route).advise(stop, min_fill_rate=min_fill_rate, **state)


def test_rounding_takes_the_better_neighbour_and_so_gives_the_papers_75_and_87():
    assert advise(PAPER, supply=130, demand=80).allocation == 75  # from 74.286
    assert advise(PAPER, supply=130, demand=120).allocation == 87


def test_advice_says_where_it_leaves_the_run():
    advice = advise(PAPER, supply=130, demand=80)
    assert (advice.fill_rate, advice.min_fill_rate, advice.supply_after) == (0.9375, 0.9375, 55)
    assert advice.expected_min_fill_rate == pytest.approx((75 / 80 + 55 / 60) / 2)
    assert {type(field) for field in advice} == {float, bool}


def test_no_stop_is_served_above_the_lowest_fill_rate_except_the_last():
    assert advise(PAPER, supply=500, demand=80, min_fill_rate=0.5).allocation == 40
    assert advise(PAPER, 1, supply=500, demand=60, min_fill_rate=0.5).allocation == 60


def test_once_a_stop_has_had_nothing_the_rest_still_share_fairly():
    advice = advise(PAPER, supply=130, demand=80, min_fill_rate=0)
    assert (advice.allocation, advice.min_fill_rate, advice.expected_min_fill_rate) == (75, 0, 0)


def test_a_request_of_zero_gets_nothing_and_counts_as_filled():
    advice = advise(PAPER, supply=50, demand=0)
    assert (advice.allocation, advice.fill_rate, advice.unusual) == (0, 1, False)
    assert advice.expected_min_fill_rate == pytest.approx((1 + 50 / 60) / 2)


def test_the_whole_request_and_the_whole_load_are_not_rounded():
    assert advise(PAPER, supply=500, demand=82.5, increment=10).allocation == 82.5
    assert advise(PAPER, 1, supply=33.3, demand=60, increment=10).allocation == 33.3


def test_rounding_never_turns_a_little_into_nothing():
    assert advise(PAPER, supply=30, demand=20, increment=25, policy="tnd").allocation == 20
    assert advise(PAPER, supply=6, demand=8, increment=5).allocation == 5


def test_amounts_carry_no_float_noise():
    assert advise([Demand.fixed(10)], supply=30.3, demand=10.1).supply_after == 20.2
    assert advise([Demand.fixed(1)] * 2, supply=0.6, demand=1, increment=0.1).allocation == 0.3


@pytest.mark.parametrize("policy", ["optimal", "tnd"])
def test_a_stop_after_which_nobody_asks_is_in_effect_the_last(policy):
    route = [Demand.gamma(80, 20), Demand.fixed(0)]
    assert advise(route, supply=70, demand=90, min_fill_rate=0.5, policy=policy).allocation == 70


def test_an_agency_without_the_category_may_still_ask_for_it():
    advice = advise([Demand.fixed(0), Demand.fixed(60)], supply=50, demand=40)
    assert (advice.allocation, advice.unusual) == (20, True)


def test_tnd_follows_the_papers_equations():
    # Allotment 200 × 150/250 = 120; δ = 50/75; forecast 50 + δ·√10.
    advice = advise([*PAPER, Demand.fixed(100)], supply=200, demand=80, policy="tnd")
    assert advice.exact_allocation == pytest.approx(120 * 80 / (130 + 2 / 3 * math.sqrt(10)))
    assert advice.allocation == 73


def test_tnd_rounds_to_the_nearer_neighbour_even_if_it_is_the_worse():
    advice = advise(PAPER, supply=130, demand=80, policy="tnd", increment=5)
    assert (round(advice.exact_allocation, 1), advice.allocation) == (78.7, 80)
    assert (
        advice.expected_min_fill_rate < advise(PAPER, supply=130, demand=80).expected_min_fill_rate
    )


def test_tnd_passes_over_stops_that_never_ask():
    state = {"supply": 130, "demand": 80, "policy": "tnd"}
    assert advise([PAPER[0], Demand.fixed(0), PAPER[1]], **state) == advise(PAPER, **state)


def test_tnd_copes_with_medians_of_zero():
    seldom = Demand.discrete([0, 50], [0.8, 0.2])
    assert advise([seldom, seldom], supply=30, demand=50, policy="tnd").allocation == 30


@pytest.mark.parametrize("demand", [Demand.gamma(80, 20), Demand.fixed(80), either(60, 100)])
def test_a_slipped_digit_is_unusual_and_a_busy_week_is_not(demand):
    unusual = [advise([demand], supply=99, demand=d).unusual for d in (800, 8, 130, 45)]
    assert unusual == [True, True, False, False]


@pytest.mark.parametrize(
    "change",
    [
        {"stop": 2},
        {"stop": -1},
        {"supply": -1},
        {"supply": math.inf},
        {"demand": math.nan},
        {"min_fill_rate": 1.1},
        {"increment": -1},
        {"policy": "greedy"},
    ],
)
def test_an_impossible_state_is_refused_by_name(change):
    with pytest.raises(ValueError, match=f"{next(iter(change))} must"):
        advise(PAPER, **{"supply": 130, "demand": 80, **change})
