import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from policy_tables import Demand, solve
from tests.policy_tables.routes import downloaded, either, listed_route, smooth_route

amounts = st.floats(0, 1e6) | st.sampled_from([0, 5e-324, 1e-9, 1, 80, 1e6])
chances = st.just(0) | st.floats(0, 1)
demands = (
    st.builds(Demand.gamma, amounts.filter(bool), amounts, chances)
    | st.builds(Demand.normal, amounts, amounts, chances)
    | st.builds(Demand.fixed, amounts)
    | st.lists(amounts, min_size=1, max_size=6).map(lambda values: either(*values))
)
routes = st.lists(demands, min_size=1, max_size=5)


@given(routes, amounts, chances, amounts, st.sampled_from([0, 0.1, 1, 25, 1e6]))
def test_advice_never_exceeds_the_request_or_the_load(route, supply, lowest, request, increment):
    table = downloaded(solve(route))
    for stop in range(len(route)):
        for policy in ("optimal", "tnd"):
            state = {"supply": supply, "min_fill_rate": lowest, "demand": request}
            advice = table.advise(stop, **state, policy=policy, increment=increment)
            assert 0 <= advice.allocation <= min(request, supply)
            assert 0 <= advice.exact_allocation <= min(request, supply)
            assert (advice.allocation > 0) == (advice.exact_allocation > 0)
            assert 0 <= advice.supply_after <= supply
            assert 0 <= advice.expected_min_fill_rate <= 1
            assert all(map(math.isfinite, advice))


@given(routes, amounts, amounts)
def test_more_load_never_lowers_the_value(route, supply, more):
    value = solve(route).expected_min_fill_rate
    assert 0 <= value(supply) <= value(supply + more) + 1e-15
    assert value(supply + more) <= 1


@pytest.mark.parametrize("factor", [0.45359237, 16, 1e-3])
@pytest.mark.parametrize("seed", range(10))
def test_changing_the_unit_scales_optimal_advice_alike(seed, factor):
    def converted(demand):
        if demand.kind == "discrete":
            return Demand.discrete(np.multiply(demand.values, factor), demand.probabilities)
        make = getattr(Demand, demand.kind)
        return make(demand.stated_mean * factor, demand.stated_sd * factor)

    route, supply = smooth_route(seed, 5) if seed % 2 else listed_route(seed)
    table, other = solve(route), solve(map(converted, route))
    for request in route[0].mean * np.array([0.31, 1.03, 2.9]):
        scaled = other.allocate(0, supply * factor, 1, request * factor)
        assert scaled == pytest.approx(table.allocate(0, supply, 1, request) * factor, rel=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_with_smooth_demand_asking_for_more_never_gets_noticeably_less(seed):
    route, supply = smooth_route(seed, 2 + seed % 6)
    table = downloaded(solve(route))
    for stop, demand in enumerate(route):
        requests = demand.mean * np.geomspace(1e-3, 30, 400)
        for load in (supply / 50, supply / 4, supply):
            given = np.array([table.allocate(stop, load, 1, request) for request in requests])
            assert (np.maximum.accumulate(given) - given).max() <= 0.001 * demand.mean
