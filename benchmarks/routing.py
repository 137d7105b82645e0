"""The planner beside PyVRP alone: fairness for driving, and what a plan costs.

    python -m benchmarks.routing                          a made-up food bank of 70 agencies
    python -m benchmarks.routing --sheet FILE --depot LAT,LON      the agencies of a sheet
    python -m benchmarks.routing --scale                  700 agencies beside 70 (some minutes)

Trucks make at most seven stops, the depot holds 0.8 of mean demand, and travel is in straight
lines. Times are CPU time.
"""

import argparse
import math
import resource
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np
import pyvrp
from pyvrp.stop import MaxIterations

from benchmarks.report import Row, report
from policy_tables import Demand, cv_order, evaluate, solve
from policy_tables.routing import (
    Agency,
    Plan,
    Problem,
    Route,
    Travel,
    Truck,
    plan_routes,
    score_routes,
)
from records.places.points import Point, straight_km
from records.sheets import read_agencies

STOPS, SUPPLY, FOOD = 7, 0.8, "food"
# By equal loads and extra driving. They were set for the 70 mobile-pantry sites of the Food Bank of
# the Southern Tier, so they apply only to a sheet.
TARGETS = {(False, 0.05): 0.745, (True, 0.05): 0.67, (True, 0.1): 0.695}

Result = TypeVar("Result")


def made_up(count: int) -> Problem:
    """Agencies around towns: a third small and erratic, the rest large and steadier."""
    random = np.random.default_rng(count)
    towns = random.uniform(-1, 1, (count // 6, 2)) * (0.35, 1.0)
    spots = towns[random.integers(len(towns), size=count)] + random.normal(0, 0.05, (count, 2))
    small = random.random(count) < 1 / 3
    means = np.where(small, random.uniform(20, 80, count), random.uniform(120, 320, count))
    sds = means * random.uniform(0.08, np.where(small, 0.55, 0.4))
    points = [Point(40 + north, -95 + east) for north, east in [(0, 0), *spots]]
    return problem_of(list(map(Demand.gamma, means, sds)), points)


def from_sheet(path: Path, depot: Point) -> Problem:
    rows = read_agencies(path.read_bytes())
    if any(row.latitude is None or row.longitude is None or len(row.demand) != 1 for row in rows):
        sys.exit("Each agency needs coordinates, and a demand in one category.")
    demands = [demand for row in rows for demand in row.demand.values()]
    return problem_of(demands, [depot, *(Point(row.latitude, row.longitude) for row in rows)])


def problem_of(demands: Sequence[Demand], points: Sequence[Point]) -> Problem:
    km = straight_km(points)
    return Problem(
        [Agency(f"{place}", {FOOD: demand}, place) for place, demand in enumerate(demands, 1)],
        [Truck(f"{n}", most_stops=STOPS) for n in range(math.ceil(len(demands) / STOPS))],
        {FOOD: SUPPLY * sum(demand.mean for demand in demands)},
        Travel(km, km),
    )


def pyvrp_alone(problem: Problem) -> list[Route]:
    metres = (1_000 * problem.travel.km).astype(np.int64)
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0)] * len(metres),
        [pyvrp.Client(agency.place, delivery=[1]) for agency in problem.agencies],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(len(problem.trucks), capacity=[STOPS])],
        [metres],
        [np.zeros_like(metres)],
    )
    best = pyvrp.solve(data, MaxIterations(2_000), collect_stats=False).best
    assert best.is_feasible()
    return [
        Route(truck, tuple(problem.agencies[stop.idx] for stop in route if stop.is_client()))
        for truck, route in zip(problem.trucks, best.routes(), strict=False)
    ]


def rescored(plan: Plan) -> float:
    """The worst route by plain `solve`, from nothing but the plan's stops and loads."""
    return min(
        solve(demands_of(each.route)).expected_min_fill_rate(each.load.amounts[FOOD])
        for each in plan.routes
    )


def published_baseline(problem: Problem, routes: Sequence[Route]) -> tuple[float, float]:
    """Projected proportional allocation in falling order of CV (Gao, Iravani and Sinclair).

    It is given PyVRP's routes and, if the load is shared, our split. Returns km and fill rate.
    """
    ordered = [
        Route(route.truck, tuple(route.sites[n] for n in cv_order(demands_of(route), 1).stops))
        for route in routes
    ]
    plan = score_routes(ordered, problem.travel, problem.supply, problem.equal_loads)
    results = [
        evaluate(demands_of(each.route), each.load.amounts[FOOD], ["proportional"])["proportional"]
        for each in plan.routes
    ]
    return plan.distance_km, min(result.expected_min_fill_rate for result in results)


def demands_of(route: Route) -> list[Demand]:
    return [site.amounts[FOOD] for site in route.sites]


def cpu_timed(work: Callable[..., Result], *arguments: object) -> tuple[Result, float]:
    started = time.process_time()
    return work(*arguments), time.process_time() - started


def fairness(shared: Problem, targets: dict[tuple[bool, float], float]) -> list[Row]:
    routes, alone_seconds = cpu_timed(pyvrp_alone, shared)
    rows = [Row("PyVRP alone, 2,000 iterations", f"{alone_seconds:.1f} s")]
    for problem in (shared, replace(shared, equal_loads=True)):
        loads = "equal loads" if problem.equal_loads else "load shared"
        alone = score_routes(routes, problem.travel, problem.supply, problem.equal_loads)
        shortest = alone.distance_km
        baseline = published_baseline(problem, routes)
        rows.append(Row(f"{loads}: PyVRP alone", _figure(shortest, rescored(alone), shortest)))
        rows.append(Row(f"{loads}: published baseline", _figure(*baseline, shortest)))
        plans, seconds = cpu_timed(plan_routes, problem)
        for plan in plans:
            share, rate = plan.extra_driving or 0.0, rescored(plan)
            name = f"{loads}: " + (f"within {share:.0%}" if share else "our shortest")
            row = Row(name, _figure(plan.distance_km, rate, shortest))
            if target := targets.get((problem.equal_loads, share)):
                # PyVRP's distances are whole metres, so its shortest may be a few metres off.
                met = rate >= target and plan.distance_km <= shortest * (1 + share) + 0.1
                row = row._replace(target=f"at least {target:.1%}", met=met)
            rows.append(row)
        ratio = seconds / alone_seconds
        cost = f"{seconds:.1f} s, {ratio:.1f}× PyVRP"
        rows.append(Row(f"{loads}: all three plans", cost, "at most 10×", ratio <= 10))
    return rows


def scale() -> list[Row]:
    rows, seconds = [], []
    for count in (70, 700):
        problem = replace(made_up(count), equal_loads=True)
        (shortest, fairer), spent = cpu_timed(plan_routes, problem, [0.05])
        seconds.append(spent)
        for name, plan in (("shortest", shortest), ("within 5%", fairer)):
            figure = _figure(plan.distance_km, rescored(plan), shortest.distance_km)
            rows.append(Row(f"{count} agencies, equal loads: {name}", figure))
        rows.append(Row(f"{count} agencies: both plans", f"{spent:.1f} s"))
    ratio = seconds[1] / seconds[0]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    return [
        *rows,
        Row("700 agencies beside 70", f"{ratio:.1f}×", "at most 25×", ratio <= 25),
        Row("peak memory", f"{megabytes:,.0f} MB", "at most 1 GB", megabytes <= 1_000),
    ]


def _figure(km: float, rate: float, shortest: float) -> str:
    return f"{rate:.2%} at {km:,.1f} km ({km / shortest - 1:+z.1%})"


def main() -> int:
    parser = argparse.ArgumentParser(description="The planner beside PyVRP alone.")
    parser.add_argument("--sheet", type=Path)
    parser.add_argument("--depot", type=Point.parse, default=Point(42.15, -76.83))
    parser.add_argument("--scale", action="store_true")
    options = parser.parse_args()
    solve([Demand.gamma(2, 1)])  # Loading the kernels is no part of a plan's cost.
    if options.scale:
        return report(scale())
    if options.sheet:
        return report(fairness(from_sheet(options.sheet, options.depot), TARGETS))
    return report(fairness(made_up(70), {}))


if __name__ == "__main__":
    sys.exit(main())
