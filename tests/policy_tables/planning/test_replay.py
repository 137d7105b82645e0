import pytest

from policy_tables import POLICIES, Demand, best_in_hindsight, replay, solve
from tests.policy_tables.routes import either, smooth_route

# Means 40, 20 and 40; medians 10, 20 and 40.
ROUTE = [either(10, 10, 100), Demand.fixed(20), Demand.fixed(40)]


@pytest.mark.parametrize(
    ("policy", "allocations"),
    [
        ("give_all", (4, 60, 6)),
        ("priority_mean", (4, 14 + 24, 28)),  # quotas 28, 14, 28
        ("sharing_mean", (4, 14 + 8, 28 + 16)),
        ("priority_median", (4, 20 + 6, 40)),  # quotas 10, 20, 40
        ("sharing_median", (4, 20 + 2, 40 + 4)),
        ("proportional", (4, 66 * 60 / 100, 66 * 40 / 100)),
    ],
)
def test_each_rule_of_thumb_allocates_as_defined(policy, allocations):
    assert replay(policy, ROUTE, 70, [4, 60, 50]).allocations == pytest.approx(allocations)


@pytest.mark.parametrize("policy", ["optimal", "generous", "tnd"])
@pytest.mark.parametrize("seed", range(5))
def test_a_replay_gives_what_the_driver_would_have_been_advised(policy, seed):
    demands, supply = smooth_route(seed, 5)
    demands[3] = Demand.fixed(0)
    requests = [d.mean * factor for d, factor in zip(demands, (2, 0, 1.3, 1, 0.4), strict=True)]
    table, left, lowest, advised = solve(demands), supply, 1, []
    for stop, request in enumerate(requests):
        state = {"supply": left, "min_fill_rate": lowest, "demand": request}
        advice = table.advise(stop, **state, policy=policy, increment=0)
        advised.append(advice.allocation)
        left, lowest = advice.supply_after, advice.min_fill_rate
    day = replay(policy, demands, supply, requests)
    assert day.allocations == pytest.approx(advised)
    assert (day.min_fill_rate, day.waste) == pytest.approx((lowest, left), abs=1e-6)


def test_hindsight_gives_every_stop_the_same_fill_rate():
    day = best_in_hindsight(60, [40, 0, 80])
    assert (day.allocations, day.min_fill_rate, day.waste) == ((20, 0, 40), 0.5, 0)
    assert best_in_hindsight(60, [10, 20]).waste == 30


@pytest.mark.parametrize("policy", POLICIES)
def test_every_policy_copes_with_requests_where_none_was_expected(policy):
    day = replay(policy, [Demand.fixed(0)] * 2, 10, [4, 9])
    assert day.allocations == (4, 6)


@pytest.mark.parametrize(
    ("policy", "requests", "cause"),
    [
        ("greedy", [1, 2, 3], "policy must be one of"),
        ("tnd", [1, 2], "3 stops but 2 requests"),
        ("tnd", [1, -2, 3], "Each request must be"),
    ],
)
def test_a_replay_that_makes_no_sense_is_refused(policy, requests, cause):
    with pytest.raises(ValueError, match=cause):
        replay(policy, ROUTE, 70, requests)
