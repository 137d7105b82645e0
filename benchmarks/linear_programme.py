"""The exact optimum for listed requests, as a linear programme over the scenario tree.

It shares nothing with the solver's recursion, so the tests use it as their oracle.

There is one fill rate for each history of requests and donations, and one lowest fill rate for each
whole path. At every stop of every path, the lowest is at most the fill rate, and what has been
handed over so far is at most what has been loaded so far.
"""

import math
from collections.abc import Sequence
from itertools import product

from scipy.optimize import linprog
from scipy.sparse import coo_array

from policy_tables import Demand


def optimum(
    demands: Sequence[Demand], supply: float, donations: Sequence[tuple[int, Demand]] = ()
) -> float:
    """The best expected lowest fill rate, with every request and donation a `Demand.discrete`."""
    visits = []  # each is whether it is to a donor, and its amounts
    for stop, demand in enumerate(demands):
        visits += [(False, demand), *((True, each) for after, each in donations if after == stop)]
    paths = list(product(*(range(len(amounts.values)) for _, amounts in visits)))
    fill_rate_column: dict[tuple[int, ...], int] = {}
    entries: list[tuple[int, int, float]] = []
    limits: list[float] = []
    for lowest_column, path in enumerate(paths):
        loaded, handed_over = supply, []
        for visit, ((is_donor, amounts), choice) in enumerate(zip(visits, path, strict=True)):
            if is_donor:
                loaded += amounts.values[choice]
                continue
            history = path[: visit + 1]
            is_new = history not in fill_rate_column
            column = fill_rate_column.setdefault(history, len(paths) + len(fill_rate_column))
            handed_over.append((column, amounts.values[choice]))
            if is_new:  # paths that share a history share its limit on the load
                entries += [(len(limits), *term) for term in handed_over]
                limits.append(loaded)
            entries += [(len(limits), lowest_column, 1), (len(limits), column, -1)]
            limits.append(0)
    chances = [
        math.prod(
            each.probabilities[choice] for (_, each), choice in zip(visits, path, strict=True)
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
