"""The depot, agencies, donors and trucks at one moment, in the terms that the planner takes.

A *stop* is named as in `agency.mill-lane` or `donor.grocer`, since an agency and a donor may have
one id. A *trip* is one truck on one day of the week, named as in `truck-1.TU`.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from sqlalchemy import Connection

from policy_tables import routing
from records.errors import InvalidError
from records.limits import MAX_STOPS
from records.network import agencies, depot, donors, trucks
from records.network.agencies import Agency
from records.network.depot import Depot
from records.network.donors import Donor
from records.network.routes import Route
from records.network.sites import USUAL_STOP_MINUTES
from records.network.trucks import USUAL_START, Truck
from records.places import checks, travel
from records.places.points import Point
from records.schedules.words import WEEKDAYS
from records.sorting import naturally

Pins: TypeAlias = Mapping[str, str]  # stop → the trip that it is to stay on

DAYS = list(WEEKDAYS)
MAX_DONORS = 500


def stop_of(site: Agency | Donor | routing.Site) -> str:
    return f"{'agency' if isinstance(site, Agency | routing.Agency) else 'donor'}.{site.id}"


@dataclass(frozen=True)
class Territory:
    depot: Depot
    sites: Mapping[str, Agency | Donor]  # by stop
    trucks: Mapping[str, Truck]

    @classmethod
    def read(cls, db: Connection) -> "Territory":
        return cls.of(db, [*agencies.listing(db), *donors.listing(db)])

    @classmethod
    def of(cls, db: Connection, sites: Iterable[Agency | Donor]) -> "Territory":
        fleet = sorted(trucks.listing(db), key=lambda truck: naturally(truck.name))
        by_stop = {stop_of(site): site for site in sites}
        return cls(depot.get(db), by_stop, {truck.id: truck for truck in fleet})

    @property
    def agencies(self) -> list[Agency]:
        return [site for site in self.sites.values() if isinstance(site, Agency)]

    @cached_property
    def usual_requests(self) -> dict[str, float]:
        """What the agencies ask for in all, at one visit each, by category."""
        totals: dict[str, float] = defaultdict(float)
        for agency in self.agencies:
            for category, demand in agency.believed.items():
                totals[category] += demand.mean
        return dict(sorted(totals.items()))

    @property
    def home(self) -> Point:
        if location := self.depot.location:
            return location.point
        raise InvalidError.at(
            "depot", "The depot is not on the map. Give the food bank's address or coordinates."
        )

    @property
    def size_fault(self) -> str | None:
        """Travel is held between every two sites, so their number has a limit."""
        agencies = len(self.agencies)
        try:
            routing.check_size(agencies)
        except routing.PlanningError as error:
            return str(error)
        if (donors := len(self.sites) - agencies) > MAX_DONORS:
            return f"There are {donors:,} donors, and a plan takes at most {MAX_DONORS:,}."
        return None

    @cached_property
    def misplaced(self) -> dict[str, str]:
        """Why each stop that is not on the map is not. Raises InvalidError for the depot."""
        found = {stop: site.location for stop, site in self.sites.items()}
        points = {stop: location and location.point for stop, location in found.items()}
        return checks.misplaced(self.home, points)

    @cached_property
    def unplannable(self) -> dict[str, str]:
        """Why each stop that cannot be put on a plan cannot."""
        unknown = (stop_of(agency) for agency in self.agencies if not agency.demand)
        return dict.fromkeys(unknown, "It needs an estimate of what it asks for.") | self.misplaced

    @cached_property
    def trips(self) -> dict[str, routing.Truck]:
        """Every trip that the trucks can make, by day and then by truck."""
        return {
            f"{truck.id}.{day}": _trip(truck, day)
            for day in DAYS
            for truck in self.trucks.values()
            if day in truck.days
        }

    @cached_property
    def stops(self) -> dict[str, routing.Site]:
        """Each has its row in the matrices of `travel`, after the depot's."""
        numbered = enumerate(self.sites.items(), start=1)
        return {stop: _stop(site, place) for place, (stop, site) in numbered}

    def route(self, trip: str, stops: Iterable[str]) -> routing.Route:
        return routing.Route(self.trips[trip], tuple(self.stops[stop] for stop in stops))

    def route_in_use(self, route: Route, weekday: int | None) -> routing.Route:
        """A stored route on a day of the week, within the limits of its truck if it has one."""
        truck = self.trucks.get(route.truck or "")
        trip = _trip(truck, DAYS[0]) if truck else routing.Truck("", start=USUAL_START)
        start = trip.start if route.start is None else route.start
        return routing.Route.of(
            replace(trip, id=route.id, day=weekday, start=start),
            [self.stops[f"agency.{key}"] for key in route.stops],  # type: ignore[misc]
            [self.stops[f"donor.{key}"] for key in route.donors],  # type: ignore[misc]
            route.pickup_after,
        )

    def travel(
        self, osrm_url: str | None, along: Collection[routing.Route] | None = None
    ) -> travel.Travel:
        """Travel among all the sites or, which asks less of a road server, along some routes."""
        if self.size_fault:
            raise InvalidError.at("", self.size_fault)
        places: list[tuple[str, Point | None]] = [("the depot", self.home)]
        for stop, site in self.sites.items():
            location = None if stop in self.misplaced else site.location
            places.append((site.name, location and location.point))
        rounds = None
        if along is not None:
            rounds = [[0, *(site.place for site in route.sites)] for route in along]
        return travel.between(places, osrm_url, among=rounds)


def _stop(site: Agency | Donor, place: int) -> routing.Site:
    kind = routing.Agency if isinstance(site, Agency) else routing.Donor
    return kind(
        site.id,
        site.believed,
        place,
        name=site.name,
        hours=dict(enumerate(site.hours.week)) if site.hours else None,
        minutes=site.stop_minutes or USUAL_STOP_MINUTES,
    )


def _trip(truck: Truck, day: str) -> routing.Truck:
    return routing.Truck(
        f"{truck.id}.{day}",
        name=truck.name,
        day=DAYS.index(day),
        capacity=truck.capacity or math.inf,
        start=truck.start,
        longest_shift=60 * truck.shift_hours,
        most_stops=truck.most_stops or MAX_STOPS,
    )
