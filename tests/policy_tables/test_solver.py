import numpy as np
import pytest
from scipy import integrate, optimize, stats

from benchmarks.linear_programme import optimum
from policy_tables import Demand, solve
from policy_tables.solver import solve_at_grain
from tests.policy_tables.routes import (
    PAPER,
    downloaded,
    either,
    listed_route,
    smooth_route,
    total_mean,
)


def earned(table, demands, supply, stop=0, lowest=1.0):
    """The expected lowest fill rate from following the table down every path."""
    if stop == len(demands):
        return lowest
    total = 0
    for request, chance in zip(demands[stop].values, demands[stop].probabilities, strict=True):
        amount = table.allocate(stop, supply, lowest, request)
        after = min(lowest, amount / request) if request else lowest
        total += chance * earned(table, demands, supply - amount, stop + 1, after)
    return total


def test_the_papers_example_is_solved_exactly():
    table = solve(PAPER)
    assert table.expected_min_fill_rate(130) == pytest.approx(52 / 63)
    assert table.allocate(0, 130, 1, 80) == pytest.approx(130 * 80 / 140)
    assert table.allocate(0, 130, 1, 120) == pytest.approx(130 * 120 / 180)


def test_the_papers_reordered_example_gives_70_and_82_percent():
    route = [either(80, 120), either(10, 90)]
    values = [solve(order).expected_min_fill_rate(130) for order in (route, route[::-1])]
    assert [round(100 * value) for value in values] == [70, 82]


@pytest.mark.parametrize("seed", range(80))
def test_the_downloaded_table_states_and_earns_the_linear_programmes_optimum(seed):
    demands, supply = listed_route(seed)
    table, best = downloaded(solve(demands)), optimum(demands, supply)
    assert table.expected_min_fill_rate(supply) == pytest.approx(best, abs=2e-4)
    assert earned(table, demands, supply) == pytest.approx(best, abs=2e-4)


@pytest.mark.parametrize(
    ("demand", "density"),
    [
        (Demand.gamma(100, 150), stats.gamma(4 / 9, scale=225)),
        (Demand.gamma(100, 2), stats.gamma(2500, scale=0.04)),
        (Demand.normal(60, 50), stats.truncnorm(-1.2, np.inf, 60, 50)),
    ],
)
def test_one_smooth_stop_matches_direct_integration(demand, density):
    table = solve([demand])
    for supply in density.ppf([0.1, 0.5, 0.9]):
        short, _ = integrate.quad(lambda d: density.pdf(d) / d, supply, density.isf(1e-12))
        expected = density.cdf(supply) + supply * short
        assert table.expected_min_fill_rate(supply) == pytest.approx(expected, abs=1e-4)


def test_two_smooth_stops_match_the_papers_optimality_equation():
    first, second, supply = stats.gamma(4, scale=25), stats.gamma(2.25, scale=40), 170
    quantiles = (np.arange(200) + 0.5) / 200
    later = second.ppf((np.arange(4000) + 0.5) / 4000)

    def best(request):
        def loss(amount):
            return -np.minimum(amount / request, (supply - amount) / later).mean()

        return -optimize.minimize_scalar(loss, bounds=(0, min(request, supply))).fun

    expected = np.mean([best(request) for request in first.ppf(quantiles)])
    table = solve([Demand.gamma(100, 50), Demand.gamma(90, 60)])
    assert table.expected_min_fill_rate(supply) == pytest.approx(expected, abs=2e-4)


@pytest.mark.parametrize(("stops", "tolerance"), [(2, 2e-4), (7, 2e-4), (10, 2e-4), (100, 1e-3)])
@pytest.mark.parametrize("seed", range(6))
def test_smooth_routes_match_a_much_finer_solve_at_every_load(seed, stops, tolerance):
    demands, _ = smooth_route(seed, stops)
    loads = total_mean(demands) * np.geomspace(1e-3, 5, 1000)
    ours = np.interp(loads, *downloaded(solve(demands)).value)
    assert ours == pytest.approx(
        np.interp(loads, *solve_at_grain(demands, 1e-5).value), abs=tolerance
    )


@pytest.mark.parametrize("seed", range(6))
def test_following_a_smooth_table_earns_what_a_much_finer_one_does(seed):
    demands, supply = smooth_route(seed, 7)
    days = np.random.default_rng(seed).random((7, 50_000))

    def follow(table):
        left, lowest = np.full(days.shape[1], supply), np.ones(days.shape[1])
        for stop, demand, day in zip(table.stops, demands, days, strict=True):
            mean, sd = demand.stated_mean, demand.stated_sd
            gamma, normal = stats.gamma((mean / sd) ** 2), stats.truncnorm(-mean / sd, np.inf)
            grid = np.linspace(1e-5, 1 - 1e-5, 2000)
            is_gamma = demand.kind == "gamma"
            requests = gamma.ppf(grid) * sd**2 / mean if is_gamma else mean + sd * normal.ppf(grid)
            request = np.interp(day, grid, requests)
            lowest = np.minimum(lowest, left / (request + np.interp(request, *stop.reserve)))
            left = np.maximum(left - lowest * request, 0)
        return lowest.mean()

    fine = follow(solve_at_grain(demands, 1e-5))
    assert follow(downloaded(solve(demands))) == pytest.approx(fine, abs=2e-4)


def test_days_without_a_request_are_as_good_as_a_stop_fewer():
    # Whether the first stop asks is known before any decision, so its two cases simply mix.
    first, second = Demand.gamma(80, 30), Demand.gamma(50, 20)
    both, alone = (
        solve(route).expected_min_fill_rate(100) for route in ([first, second], [second])
    )
    table = solve([Demand.gamma(80, 30, zero_probability=0.3), second])
    assert table.expected_min_fill_rate(100) == pytest.approx(0.7 * both + 0.3 * alone, abs=1e-4)


def test_a_route_on_which_nobody_asks_is_served_in_full_with_no_load():
    nobody = [Demand.fixed(0), Demand.gamma(0, 0), Demand.normal(5, 1, zero_probability=1)]
    assert solve(nobody).expected_min_fill_rate(0) == 1


def test_the_largest_route_gives_a_table_of_bounded_size():
    requests = np.random.default_rng(0).gamma(2, 100, (100, 1000)).tolist()
    table = solve(either(*values) for values in requests)
    assert max(len(curve.x) for stop in table.stops for curve in stop[1:]) < 600
    sampled_from = solve([Demand.gamma(200, 100 * 2**0.5)] * 100).expected_min_fill_rate(20_000)
    assert table.expected_min_fill_rate(20_000) == pytest.approx(sampled_from, abs=0.005)


def test_a_route_needs_a_stop():
    with pytest.raises(ValueError, match="at least one stop"):
        solve([])
