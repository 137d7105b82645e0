"""When a route's truck is expected where."""

import math
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import Connection

from policy_tables import routing
from records.errors import InvalidError
from records.food_bank import FoodBank
from records.network import agencies, donors
from records.network.agencies import Agency
from records.network.donors import Donor
from records.network.routes import Route
from records.places.travel import Travel
from records.planning.territory import Territory, stop_of
from records.runs import store


@dataclass(frozen=True)
class Visit:
    """Times are minutes after midnight. They are unknown past a stop that cannot be reached."""

    stop: str
    site: Agency | Donor
    on_map: bool
    arrives: float | None = None
    begins: float | None = None  # later than it arrives, if the truck has to wait for opening time

    @property
    def waits(self) -> bool:
        return (self.begins or 0) - (self.arrives or 0) >= 1


@dataclass(frozen=True)
class Timetable:
    start: float
    visits: list[Visit]
    returns: float | None = None
    distance_km: float | None = None
    faults: tuple[str, ...] = ()  # a stop that would be closed, a shift that is too long, and so on
    by_road: bool = False
    notices: tuple[str, ...] = ()

    def arrival(self, agency_id: str) -> float | None:
        """When the agency can expect its delivery to begin."""
        stop = f"agency.{agency_id}"
        return next((visit.begins for visit in self.visits if visit.stop == stop), None)


def of_run(bank: FoodBank, route: Route, day: date) -> Timetable:
    """With that date's own stops. This may ask the road server, so call it outside a write."""
    with bank.snapshot() as db:
        run = store.get(db, route.id, day)
        places = run.lineup.places_among(run.stops)
        route = replace(route, stops=tuple(run.stops), pickup_after=places)
        route = replace(route, donors=tuple(dict.fromkeys([*route.donors, *places])))
        territory = _around(db, route)
    return _by_the_clock(bank, territory, territory.route_in_use(route, day.weekday()))


def of_route(bank: FoodBank, route: Route, weekday: int | None) -> Timetable:
    """With its usual stops. Without a weekday, a stop's hours on any day will do."""
    with bank.snapshot() as db:
        territory = _around(db, route)
    return _by_the_clock(bank, territory, territory.route_in_use(route, weekday))


def from_planner(
    territory: Territory, route: routing.Route, times: routing.Timetable, travel: Travel
) -> Timetable:
    visits = [
        Visit(
            stop=(stop := stop_of(visit.site)),
            site=territory.sites[stop],
            on_map=stop not in territory.misplaced,
            arrives=_known(visit.arrives),
            begins=_known(visit.begins),
        )
        for visit in times.visits
    ]
    # The planner would blame the roads for a stop that is not on the map.
    off_map = tuple(
        f"{visit.site.name} is not on the map. {territory.misplaced[visit.stop]}"
        for visit in visits
        if not visit.on_map
    )
    return Timetable(
        start=route.truck.start,
        visits=visits,
        returns=_known(times.returns),
        distance_km=_known(times.distance_km),
        faults=off_map or times.faults,
        by_road=travel.by_road,
        notices=travel.notices,
    )


def _around(db: Connection, route: Route) -> Territory:
    stops, pickups = agencies.by_id(db, route.stops), donors.by_id(db, route.donors)
    return Territory.of(db, [*stops.values(), *pickups.values()])


def _by_the_clock(bank: FoodBank, territory: Territory, route: routing.Route) -> Timetable:
    try:
        travel = territory.travel(bank.osrm_url)
    except InvalidError as error:
        sites = [territory.sites[stop_of(site)] for site in route.sites]
        visits = [Visit(stop_of(site), site, on_map=bool(site.location)) for site in sites]
        return Timetable(route.truck.start, visits, faults=(error.faults[0].detail,))
    return from_planner(territory, route, routing.timetable(route, travel), travel)


def _known(figure: float) -> float | None:
    return figure if math.isfinite(figure) else None
