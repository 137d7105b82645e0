"""The exact optimum for listed requests, as a linear programme over the scenario tree.

It shares nothing with the solver's recursion, so the tests use it as their oracle.

There is one fill rate for each history of requests, and one lowest fill rate for each whole path.
On every path the lowest is at most each fill rate, and the allocations sum to at most the load.
"""

import math
from collections.abc import Sequence
from itertools import product

from scipy.optimize import linprog
from scipy.sparse import coo_array

from policy_tables import Demand


def optimum(demands: Sequence[Demand], supply: float) -> float:
    """The best expected lowest fill rate of a route of `Demand.discrete` stops."""
    paths = list(product(*(range(len(demand.values)) for demand in demands)))
    fill_rate_column: dict[tuple[int, ...], int] = {}
    entries: list[tuple[int, int, float]] = []
    limits: list[float] = []
    for lowest_column, path in enumerate(paths):
        load_row = len(limits)
        limits.append(supply)
        for stop, choice in enumerate(path):
            history = path[: stop + 1]
            column = fill_rate_column.setdefault(history, len(paths) + len(fill_rate_column))
            entries.append((load_row, column, demands[stop].values[choice]))
            entries += [(len(limits), lowest_column, 1), (len(limits), column, -1)]
            limits.append(0)
    chances = [
        math.prod(
            demand.probabilities[choice] for demand, choice in zip(demands, path, strict=True)
        )
        for path in paths
    ]
    rows, columns, coefficients = zip(*entries, strict=True)
    result = linprog(
        [-chance for chance in chances] + [0] * len(fill_rate_column),
        A_ub=coo_array((coefficients, (rows, columns))),
        b_ub=limits,
        bounds=(0, 1),
    )
    if not result.success:
        raise RuntimeError(f"The linear programme failed: {result.message}")
    return -float(result.fun)
