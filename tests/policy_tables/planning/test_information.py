import pytest

from benchmarks.linear_programme import optimum
from policy_tables import Demand, value_of_information
from tests.policy_tables.routes import PAPER, either, listed_route


def test_on_two_stops_one_call_is_complete_information():
    known = value_of_information(PAPER, 130)
    complete = (1 + 130 / 140 + 130 / 160 + 130 / 180) / 4
    assert known.expected_min_fill_rate == pytest.approx(complete)
    assert [(call.stop, call.share) for call in known.calls] == [(1, pytest.approx(1))]


def test_on_two_smooth_stops_the_solved_call_agrees_with_simulated_hindsight():
    known = value_of_information([Demand.gamma(80, 40), Demand.gamma(60, 50, 0.1)], 120)
    assert known.calls[0].gain == pytest.approx(known.gain, abs=4 * known.standard_error)


@pytest.mark.parametrize("seed", range(6))
def test_each_call_is_worth_what_the_linear_programme_says(seed):
    demands, supply = listed_route(seed, 4)
    calls = value_of_information(demands, supply).calls
    for call in calls:
        expected = sum(
            chance * optimum([*demands[: call.stop], either(x), *demands[call.stop + 1 :]], supply)
            for x, chance in demands[call.stop].outcomes
        )
        assert call.expected_min_fill_rate == pytest.approx(expected, abs=1e-4)
    assert [call.gain for call in calls] == sorted((call.gain for call in calls), reverse=True)


def test_among_like_agencies_the_later_the_better_to_call():
    calls = value_of_information([Demand.gamma(50, 40)] * 5, 250).calls
    assert [call.stop for call in calls] == [4, 3, 2, 1]
