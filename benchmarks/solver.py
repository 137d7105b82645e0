"""The solver against the paper's grid programme: `python -m benchmarks.solver`.

Both run on one thread, already compiled, from the same `Demand` objects, and both discretise the
distributions inside the timing. The routes are the paper's ten node sets in rising order, at a
load equal to the mean demand. Each time is CPU time, the best of several, taken in turn with its
baseline so that a busy machine slows both.
"""

import resource
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from statistics import fmean
from typing import NamedTuple

import numpy as np
import orjson

from benchmarks import linear_programme
from benchmarks.grid import DEMAND_POINTS, equally_likely_points, solve_grid
from benchmarks.report import Row, report
from benchmarks.study.scenarios import NODE_SETS, node_set
from policy_tables import Demand, RouteTable, best_order, solve, warm_up
from policy_tables.solver import solve_at_grain

ROUNDS = 5
REFERENCE_GRAIN = 2e-6  # about 20 times the kinks and the demand points


class Trial(NamedTuple):
    """One seven-stop route: seconds, and errors in the expected lowest fill rate."""

    grid: float
    solve: float
    first_advice: float
    slowest_advice: float
    grid_error: float
    solve_error: float


def fastest(*jobs: tuple[Callable[[], object], int]) -> list[float]:
    """The least seconds a call of each job, which is given with how many calls to time at once."""

    def seconds(job: Callable[[], object], calls: int) -> float:
        start = time.thread_time()
        for _ in range(calls):
            job()
        return (time.thread_time() - start) / calls

    rounds = [[seconds(*job) for job in jobs] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def mean_demand(demands: Sequence[Demand]) -> float:
    return sum(demand.mean for demand in demands)


def trial(demands: Sequence[Demand]) -> Trial:
    supply = mean_demand(demands)

    def first_advice(policy: str, request: float) -> object:
        table = solve([Demand.gamma(each.stated_mean, each.stated_sd) for each in demands])
        return table.advise(0, supply=supply, min_fill_rate=1, demand=request, policy=policy)

    reference = solve_at_grain(demands, REFERENCE_GRAIN).expected_min_fill_rate(supply)
    grid_error = abs(solve_grid(demands, supply).expected_min_fill_rate - reference)
    solve_error = abs(solve(demands).expected_min_fill_rate(supply) - reference)
    grid, solving, advising, slowest = fastest(
        (partial(solve_grid, demands, supply), 1),
        (partial(solve, demands), 200),
        (partial(first_advice, "optimal", demands[0].mean), 50),
        (partial(first_advice, "generous", 3 * demands[0].mean), 50),
    )
    return Trial(grid, solving, advising, slowest, grid_error, solve_error)


def against_the_grid() -> list[Row]:
    trials = [trial(node_set(name, 7)) for name in NODE_SETS]
    mean = Trial(*map(fmean, zip(*trials, strict=True)))
    ratios = [each.grid / each.solve for each in trials]
    grid_errors, errors = [t.grid_error for t in trials], [t.solve_error for t in trials]
    return [
        Row("grid programme, 7 stops, mean of 10 routes", f"{mean.grid * 1e3:.0f} ms"),
        Row("solve(), the same routes", f"{mean.solve * 1e6:.0f} µs"),
        Row("speed-up, overall", f"{mean.grid / mean.solve:,.0f}×"),
        Row("speed-up, best route", f"{max(ratios):,.0f}×"),
        Row("speed-up, worst route", f"{min(ratios):,.0f}×", "≥ 1,000×", min(ratios) >= 1000),
        Row(
            "from means and sds to the first advice",
            f"{mean.first_advice * 1e6:.0f} µs, {mean.grid / mean.first_advice:,.0f}×",
            "≥ 1,200×",
            mean.grid >= 1200 * mean.first_advice,
        ),
        Row(
            "the same, for a request to be checked",
            f"{mean.slowest_advice * 1e6:.0f} µs, {mean.grid / mean.slowest_advice:,.0f}×",
        ),
        Row("grid programme's error", f"{min(grid_errors):.0e} to {max(grid_errors):.0e}"),
        Row(
            "solve()'s error",
            f"at most {max(errors):.0e}",
            "smaller on each route",
            all(each.solve_error < each.grid_error for each in trials),
        ),
    ]


def against_the_linear_programme() -> list[Row]:
    chances = [1 / DEMAND_POINTS] * DEMAND_POINTS
    points = equally_likely_points(node_set("I", 3)).tolist()
    demands = [Demand.discrete(values, chances) for values in points]
    supply = mean_demand(demands)
    start = time.thread_time()
    exact = linear_programme.optimum(demands, supply)
    seconds = time.thread_time() - start
    (solving,) = fastest((partial(solve, demands), 50))
    error = abs(solve(demands).expected_min_fill_rate(supply) - exact)
    return [
        Row(f"linear programme, 3 stops of {DEMAND_POINTS} points", f"{seconds * 1e3:,.0f} ms"),
        Row("solve(), the same route", f"{solving * 1e6:.0f} µs, error {error:.0e}"),
    ]


def long_routes() -> list[Row]:
    ten, hundred = fastest(*((partial(solve, node_set("I", size)), 20) for size in (10, 100)))
    requests = np.random.default_rng(0).gamma(2, 100, (100, 1000)).tolist()
    largest = [Demand.discrete(values, [0.001] * 1000) for values in requests]
    start = time.thread_time()
    table = solve(largest)
    seconds = time.thread_time() - start
    route = RouteTable("route", 1, "lb", 1, tuple(map(str, range(100))), {"food": table})
    size = len(orjson.dumps(route.to_dict()))
    return [
        Row("100 stops over 10 stops", f"{hundred / ten:.1f}×", "≤ 30×", hundred <= 30 * ten),
        Row("100 stops of 1,000 points", f"{seconds * 1e3:.0f} ms, {size / 1e3:.0f} kB of JSON"),
    ]


def with_donors() -> list[Row]:
    def seconds(stops: int) -> float:
        """With one donor halfway, who gives 0.4 of the mean demand."""
        demands = node_set("I", stops)
        donation = Demand.gamma(0.4 * mean_demand(demands), 0.16 * mean_demand(demands))
        return fastest((partial(solve, demands, [(stops // 2 - 1, donation)]), 1))[0]

    return [Row(f"solve(), {n} stops and a donor", f"{seconds(n) * 1e3:.0f} ms") for n in (7, 100)]


def order_search() -> list[Row]:
    costs, tolerances = [], []
    for name in NODE_SETS:
        seven, ten = node_set(name, 7), node_set(name, 10)
        search = partial(best_order, ten, mean_demand(ten))
        grid, searching = fastest((partial(solve_grid, seven, mean_demand(seven)), 1), (search, 1))
        costs.append(searching / grid)
        tolerances.append(search().tolerance or 0)
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh_process:
        seconds, megabytes = fresh_process.submit(order_twelve_stops).result()
    return [
        Row("best order of 10 stops, mean route", f"{fmean(costs):.1f} grid solves"),
        Row("best order, worst route", f"{max(costs):.1f} grid solves", "≤ 3", max(costs) <= 3),
        Row("best order, largest tolerance", f"{max(tolerances):.4f}"),
        Row("best order of 12 stops", f"{seconds:.1f} s"),
        Row("its whole process, peak memory", f"{megabytes:.0f} MB", "≤ 500 MB", megabytes <= 500),
    ]


def order_twelve_stops() -> tuple[float, float]:
    warm_up()
    demands = node_set("I", 12)
    start = time.thread_time()
    best_order(demands, mean_demand(demands))
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return time.thread_time() - start, peak / 1e6


def main() -> int:
    warm_up()
    return report(
        [
            *against_the_grid(),
            *order_search(),
            *long_routes(),
            *with_donors(),
            *against_the_linear_programme(),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
