import pytest

from policy_tables import Demand, demand_threshold, solve, supply_for_target, supply_threshold
from tests.policy_tables.routes import PAPER


def test_the_thresholds_match_the_papers_figure_4():
    table = solve([Demand.normal(60, 18)] * 2)
    assert demand_threshold(table, 0, 100) == pytest.approx(45, abs=0.5)
    assert supply_threshold(table, 0, 60) == pytest.approx(120, rel=0.02)
    assert supply_threshold(table, 0, demand_threshold(table, 0, 100)) == pytest.approx(100)


def test_thresholds_follow_a_jump_in_the_reserve():
    # The reserve is 40 for requests under 60, and 60 from there on.
    table = solve(PAPER)
    loads = (30, 70, 110, 200)
    assert [demand_threshold(table, 0, load) for load in loads] == pytest.approx([0, 30, 60, 140])
    assert demand_threshold(table, 1, 30) == 30
    assert [supply_threshold(table, 0, d) for d in (0, 30, 80)] == pytest.approx([0, 70, 140])


def test_the_load_for_a_target_is_the_least_that_reaches_it():
    assert supply_for_target(solve(PAPER), 52 / 63) == pytest.approx(130)
    assert supply_for_target(solve(PAPER), 1) == pytest.approx(180)
    assert supply_for_target(solve([Demand.gamma(9, 3, zero_probability=0.6)]), 0.5) == 0
    with pytest.raises(ValueError, match="target must be"):
        supply_for_target(solve(PAPER), 90)
