"""The paper's claims, and the counter-examples in docs/model.md to those that fail as printed."""

from itertools import combinations

import numpy as np
import pytest

from benchmarks.linear_programme import optimum
from policy_tables import Demand, demand_threshold, solve, supply_threshold
from policy_tables.solver import solve_at_grain
from tests.policy_tables.routes import PAPER, either, listed_route, smooth_route

FIGURE_3 = [Demand.normal(60, 18)] * 2
PEAKS = (1 / 3, 0.5, 0.7, 0.95)


def value(route, supply):
    return solve(route).expected_min_fill_rate(supply)


def value_given(request, route, supply):
    """Z at the first stop, once its request is known."""
    state = {"supply": supply, "min_fill_rate": 1, "demand": request}
    return solve(route).advise(0, **state, increment=0).expected_min_fill_rate


def figure_5(spread, peak):
    side = (1 - peak) / 2
    return Demand.discrete([100 - spread, 100, 100 + spread], [side, peak, side])


@pytest.fixture(params=range(6))
def route_and_load(request):
    return (smooth_route if request.param % 2 else listed_route)(request.param, 4)


def test_lemma_1_the_value_is_concave_in_the_allocation_and_the_load(route_and_load):
    route, supply = route_and_load
    worth, request = solve(route).stops[0].worth, supply / 3
    by_amount = [worth(amount, supply, 0.9, request) for amount in np.linspace(0, request, 60)]
    by_load = [worth(request / 2, s, 0.9, request) for s in np.linspace(request, 3 * supply, 60)]
    assert np.diff(by_amount, 2).max() < 1e-9
    assert np.diff(by_load, 2).max() < 1e-9


def test_lemma_2_the_value_rises_with_the_load_and_falls_with_the_request(route_and_load):
    route, supply = route_and_load
    amounts = np.linspace(0, 2 * supply, 40)
    assert np.diff([value_given(supply / 4, route, load) for load in amounts]).min() > -1e-9
    assert np.diff([value_given(request, route, supply) for request in amounts]).max() < 1e-9


@pytest.mark.parametrize("supply", [60, 100, 150])
def test_theorem_1_requests_are_met_up_to_a_threshold_and_then_ever_less_fully(supply):
    table = solve_at_grain(FIGURE_3, 1e-6)
    threshold = demand_threshold(table, 0, supply)
    below, above = np.linspace(0, 0.999 * threshold, 9), np.linspace(1.001, 4, 9) * threshold
    rationed = np.array([table.allocate(0, supply, 1, request) for request in above])
    assert [table.allocate(0, supply, 1, request) for request in below] == list(below)
    assert (rationed < above).all()
    assert np.diff(rationed).min() > 0 > np.diff(rationed, 2).max()
    assert demand_threshold(table, 0, supply + 1) > threshold


def test_theorem_1_fails_for_listed_requests_where_asking_for_more_can_get_less():
    table = solve(PAPER)
    assert table.allocate(0, 90, 1, 59) == pytest.approx(90 * 59 / 99)  # 53.6
    assert table.allocate(0, 90, 1, 61) == pytest.approx(90 * 61 / 121)  # 45.4
    assert optimum([either(59), PAPER[1]], 90) == pytest.approx(value_given(59, PAPER, 90))
    assert optimum([either(61), PAPER[1]], 90) == pytest.approx(value_given(61, PAPER, 90))


def test_theorem_2_allocation_and_value_are_linear_in_the_load_up_to_a_threshold():
    table = solve(FIGURE_3)
    thresholds = [supply_threshold(table, 0, request) for request in (30, 60, 90)]
    for request, threshold in zip((30, 60, 90), thresholds, strict=True):
        theta = value_given(request, FIGURE_3, 1)
        for load in np.array([0.2, 0.6, 1]) * threshold:
            assert table.allocate(0, load, 1, request) == pytest.approx(load * request / threshold)
            assert value_given(request, FIGURE_3, load) == pytest.approx(theta * load)
        assert table.allocate(0, threshold * 1.001, 1, request) == request
    assert np.diff(thresholds).min() > 0
    assert np.diff(np.divide((30, 60, 90), thresholds)).min() > 0


def test_theorem_2_has_theta_the_wrong_way_round():
    thetas = [optimum([either(request), PAPER[1]], 1) for request in (80, 120)]
    assert thetas == pytest.approx([1 / 140, 1 / 180])
    assert [value_given(request, PAPER, 1) for request in (80, 120)] == pytest.approx(thetas)


@pytest.mark.parametrize("spread", [20, 50, 80])
@pytest.mark.parametrize("peak", PEAKS)
def test_proposition_1_a_more_variable_first_stop_helps_just_up_to_the_stated_load(spread, peak):
    mean = 100
    limit = (2 * mean * (2 * mean + spread) * (peak * mean + spread)) / (
        (1 + peak) * (mean + spread) ** 2 - (1 - peak) * mean**2
    )

    def gain(supply):
        variable, steady = ([figure_5(spread, p), figure_5(spread, peak)] for p in (0.4, 0.8))
        return value(variable, supply) - value(steady, supply)

    assert min(map(gain, np.linspace(10, limit - 0.1, 20))) > 0 > gain(limit + 0.1)


@pytest.mark.parametrize("shift", [10, 80, 400])
def test_theorem_3_of_two_shifted_distributions_the_smaller_goes_first(shift):
    for low, high in (
        (either(5, 40, 90), either(5 + shift, 40 + shift, 90 + shift)),
        (Demand.normal(100, 20), Demand.normal(100 + shift, 20)),
    ):
        loads = np.linspace(0.2, 1.5, 14) * (low.mean + high.mean)
        gains = [value([low, high], load) - value([high, low], load) for load in loads]
        assert min(gains) > -1e-4
        assert max(gains) > 1e-3


def test_theorem_3_fails_for_gammas_with_one_sd_since_they_are_not_shifts():
    low, high = Demand.gamma(20, 100), Demand.gamma(100, 100)
    smaller_first, larger_first = (
        solve_at_grain(route, 1e-6).expected_min_fill_rate(700)
        for route in ([low, high], [high, low])
    )
    assert larger_first - smaller_first == pytest.approx(0.0004, abs=1e-4)


@pytest.mark.parametrize("spread", [20, 50, 80])
def test_theorem_4_the_more_variable_stop_goes_first(spread):
    for peaks in combinations(PEAKS, 2):
        route = [figure_5(spread, peak) for peak in peaks]
        gains = [value(route, load) - value(route[::-1], load) for load in range(20, 400, 20)]
        assert min(gains) > -1e-9
        assert max(gains) > 1e-3
