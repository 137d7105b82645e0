"""The fairest order of a route that can be driven, with its price in distance and time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any, NamedTuple

from policy_tables import Demand, OrderRules, routing
from policy_tables.planning import Progress
from policy_tables.planning.rules import keeps
from policy_tables.routing.problem import DEPOT
from records.errors import ConflictError, InvalidError
from records.food_bank import FoodBank
from records.network import routes
from records.network.donor_places import PickupAfter
from records.network.routes import Route
from records.planning.roads import Roads
from records.planning.territory import stop_of

_CATEGORY = "food"  # the search sees one category, whatever its name


class Drive(NamedTuple):
    """An order on the worst of the route's days."""

    distance_km: float
    minutes: float
    faults: list[str]


@dataclass(frozen=True)
class Search:
    roads: Roads
    amounts: Mapping[str, Demand]  # by stop: what is asked for, or given by a donor with a place
    supply: float
    rules: OrderRules
    detour: float | None

    def drivable(self, best: Mapping[str, Any], progress: Progress | None = None) -> dict[str, Any]:
        """`best` heeds no roads. It stands if it keeps the hours and the limit on a detour."""
        now = self._drive(self.roads.stops)
        new = self._drive([*self._first_donors, *in_turn(best["stops"], best["pickup_after"])])
        limit = math.inf if self.detour is None else now.distance_km * (1 + self.detour)
        if new.faults or new.distance_km > limit + 1e-9:
            stops, gain = self._annealed(progress)
            # Hours that differ from day to day can be beyond what the search sees.
            if len(self._drive(stops).faults) > len(now.faults) and self._keeps_rules_now:
                stops, gain = self.roads.stops, 0.0
            route, new = self.roads.route(stops, {}), self._drive(stops)
            best = {
                "stops": route.stops,
                "pickup_after": route.pickup_after,
                "expected_min_fill_rate": best["expected_min_fill_rate"] - best["gain"] + gain,
                "gain": gain,
                "method": "annealing",
                "exact": False,
                "tolerance": None,
            }
        driving = new._asdict() | {
            "extra_km": new.distance_km - now.distance_km,
            "extra_minutes": new.minutes - now.minutes,
            "faults_now": now.faults,
            "by_road": self.roads.by_road,
            "notices": list(self.roads.notices),
        }
        return {**best, "driving": driving}

    @property
    def _first_donors(self) -> list[str]:
        return list(takewhile(lambda stop: stop.startswith("donor."), self.roads.stops))

    @property
    def _keeps_rules_now(self) -> bool:
        count = sum(stop.startswith("agency.") for stop in self.roads.stops)
        return keeps(range(count), self.rules.pairs(count))

    def _drive(self, stops: Sequence[str]) -> Drive:
        roads = self.roads
        days = [routing.timetable(roads.route(stops, hours), roads.travel) for hours in roads.days]
        faults = dict.fromkeys(fault for day in days for fault in day.faults)
        return Drive(days[0].distance_km, max(day.minutes for day in days), list(faults))

    def _annealed(self, progress: Progress | None) -> tuple[Sequence[str], float]:
        first = self._first_donors
        amounts = {stop: {_CATEGORY: amount} for stop, amount in self.amounts.items()}
        route = self.roads.route(self.roads.stops, self.roads.strictest_hours, amounts)
        try:
            found = routing.better_order(
                replace(route, sites=route.sites[len(first) :]),
                _after_loading(route, len(first), self.roads.travel),
                {_CATEGORY: self.supply},
                rules=self.rules,
                detour=self.detour,
                progress=progress,
            )
        except routing.PlanningError as error:
            raise InvalidError.at("detour", str(error)) from None
        return [*first, *map(stop_of, found.after.route.sites)], found.gain


def in_turn(stops: Sequence[str], pickup_after: PickupAfter) -> list[str]:
    """The agencies, and the donors that have a place among them, named as in `territory`."""
    order = []
    for agency in stops:
        behind = (donor for donor, after in pickup_after.items() if after == agency)
        order += [f"agency.{agency}", *(f"donor.{donor}" for donor in behind)]
    return order


def accept(
    bank: FoodBank, route_id: str, order: Sequence[str], revision: int
) -> tuple[Route, Route]:
    """Store an order as `in_turn` gives it. Returns the route before and after."""
    with bank.edit() as db:
        old = routes.get(db, route_id)
        is_same_stops = sorted(order) == sorted(in_turn(old.stops, old.pickup_after))
        if revision != old.revision or not is_same_stops or not order[0].startswith("agency."):
            raise ConflictError("The route has changed since this analysis. Open it again.")
        stops: list[str] = []
        places = {}
        for kind, _, key in (stop.partition(".") for stop in order):
            if kind == "agency":
                stops.append(key)
            else:
                places[key] = stops[-1]
        donors = (*(donor for donor in old.donors if donor not in places), *places)
        new = replace(old, stops=tuple(stops), donors=donors, pickup_after=places)
        routes.save(db, new)
    return old, new


def _after_loading(route: routing.Route, first: int, travel: routing.Travel) -> routing.Travel:
    """Travel for the sites that may move, in which leaving the depot includes the `first` donors.

    Those donors are part of the load, so they stay first and no other donor may join them.
    """
    km, minutes = travel.km.copy(), travel.minutes.copy()
    if first:
        loading = routing.timetable(replace(route, sites=route.sites[:first]), travel)
        last = route.sites[first - 1].place
        km[DEPOT] = loading.distance_km - travel.km[last, DEPOT] + travel.km[last]
        minutes[DEPOT] = loading.visits[-1].leaves - route.truck.start + travel.minutes[last]
    donors = [site.place for site in route.sites if isinstance(site, routing.Donor)]
    km[DEPOT, donors] = math.inf
    return routing.Travel(km, minutes)
