import pytest

from benchmarks.grid import equally_likely_points, solve_grid
from benchmarks.linear_programme import optimum
from policy_tables import Demand
from tests.policy_tables.routes import PAPER, either

ROUTE = [Demand.gamma(100, 50), Demand.gamma(60, 60)]


def test_the_linear_programme_solves_the_papers_example():
    assert optimum(PAPER, 130) == pytest.approx(52 / 63)


def test_the_baseline_solves_its_own_points_as_well_as_its_grid_allows():
    points = equally_likely_points(ROUTE)
    assert points.mean(axis=1) == pytest.approx([100, 60])
    exact = optimum([either(*values) for values in points.tolist()], 150)
    assert exact - 0.002 < solve_grid(ROUTE, 150).expected_min_fill_rate <= exact
