"""The front door: from a route's demands to its table."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, cast

from policy_tables.caching import cached
from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.donations import useful
from policy_tables.guide import Guide
from policy_tables.table import Stop, Table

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
    """Keeps the kernel's rows until they are read: most solves want the value, or one stop."""

    def __init__(self, demands: Sequence[Demand], rows: "Floats") -> None:
        self.demands: Sequence[Demand] = demands
        self._rows = rows
        self._guides: dict[int, Guide] = {}

    @cached
    def value(self) -> Curve:
        return self._curves(0, 1)[0]

    @cached
    def stops(self) -> Sequence[Stop]:
        curves = self._curves(1, 2 * self.stop_count)
        profiles = [demand.profile for demand in self.demands]
        return tuple(map(Stop, profiles, curves[::2], curves[1::2]))

    @property
    def stop_count(self) -> int:
        return len(self.demands)

    def guide(self, stop: int) -> Guide:
        if stop not in self._guides:
            self._guides[stop] = Guide(*self._curves(2 * range(self.stop_count)[stop] + 1, 2))
        return self._guides[stop]

    def _is_unusual(self, stop: int, demand: float) -> bool:
        return self.demands[stop].is_unusual(demand)

    def _mean(self, stop: int) -> float:
        return self.demands[stop].mean

    def _curves(self, first: int, count: int) -> list[Curve]:
        """Curves are counted from the last row backwards, since each is followed by its length."""
        numbers = cast(Any, self._rows.data.cast("B").cast("d"))  # quicker to slice than an array
        curves, start = [], len(numbers)
        for number in range(first + count):
            end = start - 2
            start = end - 2 * int(numbers[end])
            if number >= first:
                points = numbers[start:end].tolist()
                curves.append(Curve(points[::2], points[1::2]))
        return curves
