"""One load shared among trucks, so that the worst route does best.

A route's value curve f gives its expected lowest fill rate by its load, so for a fill rate t it
needs f⁻¹(t). Each limit (a category's food, or a truck's room) allows the t at which the needs
under it add up to it, and bisection finds that t. The limit that allows least settles its routes,
and the others rise further on what remains.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush

from policy_tables.curve import Curve
from policy_tables.routing.curves import value_curve
from policy_tables.routing.problem import Amounts, Route, check_supply
from policy_tables.routing.room import room

HALVINGS = 50

Part = tuple[int, str]  # a route's number and a category
Limit = tuple[float, list[Part]]  # these parts may add up to this amount


@dataclass(frozen=True)
class Load:
    """What a truck takes from the depot, and the expected lowest fill rate that this gives.

    A category that nobody on the route asks for has no fill rate.
    """

    amounts: dict[str, float]
    fill_rates: dict[str, float]

    @property
    def expected_min_fill_rate(self) -> float:
        """A route is as good as its worst category."""
        return min(self.fill_rates.values(), default=1.0)


def share_load(routes: Sequence[Route], supply: Amounts, equal_loads: bool = False) -> list[Load]:
    """Each route's load. Food that would raise no fill rate, or does not fit, stays behind."""
    check_supply(supply)
    if equal_loads:
        driven = sum(bool(route.stops) for route in routes)
        each = {category: amount / max(driven, 1) for category, amount in supply.items()}
        return [_equal_load(route, each) for route in routes]
    curves = value_curves(routes, supply)
    limits = [
        (amount, [part for part in curves if part[1] == category])
        for category, amount in supply.items()
    ]
    limits += [
        (room(route, supply), [(number, name) for name in supply if (number, name) in curves])
        for number, route in enumerate(routes)
    ]
    amounts = _fill(curves, limits)
    return [
        load_of(route, {category: amounts.get((number, category), 0.0) for category in supply})
        for number, route in enumerate(routes)
    ]


def value_curves(routes: Sequence[Route], supply: Amounts) -> dict[Part, Curve]:
    return {
        (number, category): curve
        for number, route in enumerate(routes)
        for category in supply
        if (curve := value_curve(route.sites, category))
    }


def load_of(route: Route, amounts: Amounts) -> Load:
    """How the route does on just this load."""
    rates = {
        category: curve.at(amount)
        for category, amount in amounts.items()
        if (curve := value_curve(route.sites, category))
    }
    return Load(dict(amounts), rates)


def _equal_load(route: Route, each: Amounts) -> Load:
    if route.stops and sum(each.values()) <= room(route, each):
        return load_of(route, each)
    return share_load([route], each)[0]


def _fill(curves: Mapping[Part, Curve], limits: Sequence[Limit]) -> dict[Part, float]:
    amounts: dict[Part, float] = {}

    def allowed(limit: int) -> float:
        most, parts = limits[limit]
        left = most - sum(amounts.get(part, 0.0) for part in parts)
        return _highest_rate([curves[part] for part in parts if part not in amounts], left)

    # Settling one limit can only ease the others, so a rate in the heap is at worst too low.
    waiting = [(allowed(limit), limit) for limit in range(len(limits))]
    heapify(waiting)
    while waiting:
        earlier, limit = heappop(waiting)
        if (rate := allowed(limit)) > earlier:
            heappush(waiting, (rate, limit))
            continue
        for part in limits[limit][1]:
            amounts.setdefault(part, curves[part].reach(rate))
    return amounts


def _highest_rate(curves: Sequence[Curve], food: float) -> float:
    if _need(curves, 1.0) <= food:
        return 1.0
    low, high = 0.0, 1.0
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if _need(curves, middle) <= food else (low, middle)
    return low


def _need(curves: Iterable[Curve], rate: float) -> float:
    return sum(curve.reach(rate) for curve in curves)
