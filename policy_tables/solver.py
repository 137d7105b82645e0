"""The front door: from a route's demands to its table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING

from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.donations import useful
from policy_tables.stop import Stop
from policy_tables.table import Table

if TYPE_CHECKING:
    from policy_tables.kernels import Floats

# How coarsely the kinks of a value curve are merged. Listed requests leave true kinks, where an
# error in the curve costs fill rate in full and not only its square, so they get the finer grain.
SMOOTH_GRAIN = 7e-4
LISTED_GRAIN = 4e-5


def solve(demands: Iterable[Demand], donations: Iterable[tuple[int, Demand]] = ()) -> Table:
    """The policy that maximises the expected lowest fill rate, visiting the stops in this order.

    `donations` has, for each donor on the way, the stop that it follows and what it may donate.
    """
    route = tuple(demands)
    if not route:
        raise ValueError("A route needs at least one stop.")
    table = solve_at_grain(route, grain_for(route))
    if donations and (counted := useful(donations, route)):
        from policy_tables.donor_table import DonorTable  # late, like the kernel

        return DonorTable(table, route, counted)
    return table


def grain_for(demands: Sequence[Demand]) -> float:
    for demand in demands:
        if demand.outcomes and len(demand.outcomes) > 1:
            return LISTED_GRAIN
    return SMOOTH_GRAIN


def solve_at_grain(demands: Sequence[Demand], grain: float) -> Table:
    packed = b"".join([demand.packed for demand in reversed(demands)])
    return _SolvedTable(demands, _kernel()(packed, len(demands), grain))


@cache
def _kernel() -> Callable[[bytes, int, float], "Floats"]:
    """Imported late, so that a program that only reads tables never loads numpy or numba."""
    from numpy import frombuffer

    from policy_tables.kernels.route import solve_route

    return lambda packed, stops, grain: solve_route(frombuffer(packed), stops, grain)


class _SolvedTable(Table):
    """Keeps the kernel's rows until they are read: many solves want only the route's value."""

    def __init__(self, demands: Sequence[Demand], rows: "Floats") -> None:
        self.demands: Sequence[Demand] = demands
        self._rows = rows

    @cached_property
    def value(self) -> Curve:  # type: ignore[override]
        return next(self._curves())

    @cached_property
    def stops(self) -> Sequence[Stop]:  # type: ignore[override]
        _, *curves = self._curves()
        profiles = [demand.profile for demand in self.demands]
        return tuple(map(Stop, profiles, curves[::2], curves[1::2]))

    def _curves(self) -> Iterator[Curve]:
        end = len(self._rows) - 1
        while end > 0:
            start = end - int(self._rows[end, 0])
            yield Curve(*self._rows[start:end].T.tolist())
            end = start - 1
