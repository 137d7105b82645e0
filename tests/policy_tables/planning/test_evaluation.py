import numpy as np
import pytest

from policy_tables import POLICIES, Demand, evaluate, solve, value_of_information
from policy_tables.planning.driving import drive, fill_rates
from policy_tables.planning.paths import Paths
from policy_tables.planning.policies import make_policy
from tests.policy_tables.routes import PAPER, either, listed_route, smooth_route


def test_giving_all_that_is_asked_has_the_papers_waste_and_fill_rates():
    result = evaluate(PAPER, 130)["give_all"]
    assert (result.exact, result.standard_error, result.expected_waste) == (True, 0, 2.5)
    assert result.expected_fill_rates == pytest.approx((1, 0.5625))


@pytest.mark.parametrize("seed", range(25))
def test_no_policy_beats_the_optimum_and_it_never_beats_complete_information(seed):
    demands, supply = listed_route(seed)
    optimum, results = solve(demands).expected_min_fill_rate(supply), evaluate(demands, supply)
    earned = results["optimal"].expected_min_fill_rate
    hindsight = Paths.of(demands)
    complete = hindsight.mean(np.minimum(1, (supply + 1e-12) / (hindsight.requests.sum(0) + 1e-12)))
    assert earned == pytest.approx(optimum, abs=2e-4)
    assert max(result.expected_min_fill_rate for result in results.values()) <= earned + 2e-5
    assert optimum <= complete + 2e-5
    assert value_of_information(demands, supply).expected_min_fill_rate == pytest.approx(
        complete, abs=2e-5
    )
    assert (
        results["give_all"].expected_waste <= min(r.expected_waste for r in results.values()) + 1e-9
    )


@pytest.mark.parametrize("seed", range(4))
def test_simulated_results_agree_with_fresh_days_within_their_stated_error(seed):
    demands, supply = smooth_route(seed, 5)
    demands[1] = Demand.gamma(60, 30, zero_probability=0.3)
    fresh, results = Paths.of(demands, seed=99), evaluate(demands, supply)
    for name in POLICIES:
        amounts = drive(make_policy(name, demands, supply), supply, fresh.requests)
        lowest = fill_rates(amounts, fresh.requests).min(axis=0)
        error = np.hypot(results[name].standard_error, fresh.standard_error(lowest))
        assert results[name].expected_min_fill_rate == pytest.approx(lowest.mean(), abs=4 * error)
        assert lowest.mean() <= results["optimal"].expected_min_fill_rate + 4 * error
    assert not results["tnd"].exact
    assert 0 < results["tnd"].standard_error < 0.002


def test_the_same_question_gets_the_same_simulated_answer():
    route = [Demand.gamma(80, 40), either(10, 90)]
    assert evaluate(route, 100) == evaluate(route, 100)
