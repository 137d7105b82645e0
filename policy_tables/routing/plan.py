"""Routes with their figures: driving, arrival times, loads and fill rates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from policy_tables.routing.loads import Load, share_load
from policy_tables.routing.problem import Agency, Amounts, Route, Site, Travel
from policy_tables.routing.timing import Timetable, timetable


class Unserved(NamedTuple):
    """An agency or donor that is on no route, with the reason as a sentence."""

    site: Site
    reason: str


@dataclass(frozen=True)
class ScoredRoute:
    route: Route
    timetable: Timetable
    load: Load

    def to_dict(self) -> dict[str, Any]:
        """Sites and trucks are given by id. A figure that a missing road leaves open is None."""
        route, times = self.route, self.timetable
        return {
            "truck": route.truck.id,
            "day": route.truck.day,
            "stops": route.stops,
            "donors": route.donors,
            "pickup_after": route.pickup_after,
            "distance_km": _finite(times.distance_km),
            "minutes": _finite(times.minutes),
            "visits": [
                {
                    **_named(visit.site),
                    "arrives": _finite(visit.arrives),
                    "begins": _finite(visit.begins),
                    "leaves": _finite(visit.leaves),
                }
                for visit in times.visits
            ],
            "returns": _finite(times.returns),
            "faults": list(times.faults),
            "load": self.load.amounts,
            "fill_rates": self.load.fill_rates,
            "expected_min_fill_rate": self.load.expected_min_fill_rate,
        }


@dataclass(frozen=True)
class Plan:
    """`left_over` stays at the depot. The fill rate is the worst route's, and omits the unserved.

    `extra_driving` is the share over the shortest plan that this one was allowed, if it is planned.
    """

    routes: tuple[ScoredRoute, ...]
    left_over: dict[str, float]
    unserved: tuple[Unserved, ...] = ()
    extra_driving: float | None = None

    @property
    def distance_km(self) -> float:
        return sum(route.timetable.distance_km for route in self.routes)

    @property
    def expected_min_fill_rate(self) -> float:
        return min((route.load.expected_min_fill_rate for route in self.routes), default=1.0)

    def to_dict(self) -> dict[str, Any]:
        return {
            "extra_driving": self.extra_driving,
            "distance_km": _finite(self.distance_km),
            "expected_min_fill_rate": self.expected_min_fill_rate,
            "routes": [route.to_dict() for route in self.routes],
            "left_over": self.left_over,
            "unserved": [{**_named(site), "reason": reason} for site, reason in self.unserved],
        }


def score_routes(
    routes: Sequence[Route], travel: Travel, supply: Amounts, equal_loads: bool = False
) -> Plan:
    """The figures of any routes, in the order given, whatever constraints they break."""
    travel.check_covers(site for route in routes for site in route.sites)
    loads = share_load(routes, supply, equal_loads)
    scored = tuple(
        ScoredRoute(route, timetable(route, travel), load)
        for route, load in zip(routes, loads, strict=True)
    )
    left_over = {
        category: max(0.0, round(amount - sum(load.amounts[category] for load in loads), 6))
        for category, amount in supply.items()
    }
    return Plan(scored, left_over)


def _named(site: Site) -> dict[str, str]:
    return {"kind": "agency" if isinstance(site, Agency) else "donor", "id": site.id}


def _finite(figure: float) -> float | None:
    return figure if math.isfinite(figure) else None
