"""The baseline: the paper's dynamic programme on a grid of load × lowest fill rate × request.

It is written as one would to make that method fast: compiled, with the expectation over the next
request taken once for each state, and with only the fill rates that the load allows tried. Loads
between two grid lines are interpolated, which is far more accurate than rounding them down.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import gammainc, gammaincinv

from policy_tables import Demand
from policy_tables.kernels import Floats, kernel

LOAD_STEPS = 100
FILL_RATE_STEPS = 100
DEMAND_POINTS = 20


class GridSolution(NamedTuple):
    expected_min_fill_rate: float
    allocations: Floats  # by stop, load step, fill-rate step and demand point


def solve_grid(demands: Sequence[Demand], supply: float) -> GridSolution:
    """Solve a route of gamma stops for one load. The first call compiles."""
    return solve_points(equally_likely_points(demands), supply)


def equally_likely_points(demands: Sequence[Demand]) -> Floats:
    """For each stop, the mean request within each twentieth of its distribution."""
    if any(
        demand.kind != "gamma" or demand.outcomes or demand.zero_probability for demand in demands
    ):
        raise ValueError("The grid baseline takes gamma demands with no requests of 0.")
    means = np.array([[demand.stated_mean] for demand in demands])
    shapes = (means / [[demand.stated_sd] for demand in demands]) ** 2
    edges = gammaincinv(shapes, np.linspace(0, 1, DEMAND_POINTS + 1))
    points: Floats = np.diff(gammainc(shapes + 1, edges)) * means * DEMAND_POINTS
    return points


def solve_points(points: Floats, supply: float) -> GridSolution:
    allocations = np.empty((len(points), LOAD_STEPS + 1, FILL_RATE_STEPS + 1, DEMAND_POINTS))
    return GridSolution(_recurse(points, float(supply), allocations), allocations)


@kernel
def _recurse(points: Floats, supply: float, allocations: Floats) -> float:
    after = np.empty((FILL_RATE_STEPS + 1, LOAD_STEPS + 2))  # a spare column to interpolate into
    for cap in range(FILL_RATE_STEPS + 1):
        after[cap] = cap / FILL_RATE_STEPS
    step = supply / LOAD_STEPS
    for stop in range(len(points) - 1, -1, -1):
        before = np.zeros_like(after)
        # The first stop has one state: the whole load, and nobody served yet.
        for load in range(LOAD_STEPS if stop == 0 else 0, LOAD_STEPS + 1):
            for cap in range(FILL_RATE_STEPS if stop == 0 else 0, FILL_RATE_STEPS + 1):
                for point in range(DEMAND_POINTS):
                    request = points[stop, point] / step
                    if stop == len(points) - 1:
                        amount = min(load, request)
                        value = min(cap / FILL_RATE_STEPS, amount / request)
                    else:
                        value, amount = _best(after, load, cap, request)
                    allocations[stop, load, cap, point] = amount * step
                    before[cap, load] += value / DEMAND_POINTS
        after = before
    return float(after[FILL_RATE_STEPS, LOAD_STEPS])


@kernel
def _best(after: Floats, load: int, cap: int, request: float) -> tuple[float, float]:
    """The best value and amount over the grid's fill rates. Amounts are in load steps."""
    best_value = best_amount = 0.0
    unit = request / FILL_RATE_STEPS
    for rate in range(1, cap + 1):
        left = load - rate * unit
        if left < 0:
            break
        below = np.uint64(left)
        low, high = after[rate, below], after[rate, below + np.uint64(1)]
        value = low + (high - low) * (left - float(below))
        if value > best_value:
            best_value, best_amount = value, rate * unit
    return best_value, best_amount
