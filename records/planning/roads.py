"""All that the price of a route's order depends on, as plain data that a job can carry."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from policy_tables import Demand, routing
from policy_tables.routing.problem import Window
from records.errors import InvalidError
from records.food_bank import FoodBank
from records.network import agencies, donors
from records.network.routes import Route
from records.places.travel import ESTIMATE
from records.planning.territory import Territory, stop_of

_KINDS = {"agency": routing.Agency, "donor": routing.Donor}
_LOOK_AHEAD = timedelta(days=366)


class UnknownRoadsError(InvalidError):
    """The depot or a stop is not on the map, or cannot be reached."""


@dataclass(frozen=True)
class Roads:
    """A route's stops, named as in `territory`, with the travel among them."""

    stops: Sequence[str]  # in driving order
    sites: Mapping[str, Mapping[str, Any]]  # by stop: `place`, `name` and `minutes`
    # For each way in which the route's weekdays differ, the hours of the stops that have any.
    days: Sequence[Mapping[str, Sequence[Window]]]
    km: Sequence[Sequence[float | None]]
    minutes: Sequence[Sequence[float | None]]
    start: float
    longest_shift: float | None
    by_road: bool
    notices: Sequence[str]

    @classmethod
    def of(cls, bank: FoodBank, route: Route) -> "Roads":
        """This may ask the road server, so call it outside a write."""
        with bank.snapshot() as db:
            visited, giving = agencies.by_id(db, route.stops), donors.by_id(db, route.donors)
            territory = Territory.of(db, [*visited.values(), *giving.values()])
        try:
            off_map = [territory.sites[stop].name for stop in territory.misplaced]
        except InvalidError as error:
            raise UnknownRoadsError(error.faults) from None
        if off_map:
            raise UnknownRoadsError.at("stops", f"Not on the map: {', '.join(off_map)}.")
        travel, driven = territory.travel(bank.osrm_url), territory.route_in_use(route, None)
        times = routing.timetable(driven, travel)
        if times.distance_km == math.inf:
            raise UnknownRoadsError.at("stops", " ".join(times.faults))
        sites = {stop_of(site): site for site in driven.sites}
        days = [_hours(sites, weekday) for weekday in _weekdays(bank, route)]
        shift = driven.truck.longest_shift
        return cls(
            stops=list(sites),
            sites={
                stop: {"place": site.place, "name": site.name, "minutes": site.minutes}
                for stop, site in sites.items()
            },
            days=[hours for number, hours in enumerate(days) if hours not in days[:number]],
            km=travel.km.tolist(),
            minutes=travel.minutes.tolist(),
            start=driven.truck.start,
            longest_shift=shift if shift < math.inf else None,
            by_road=travel.by_road,
            notices=travel.notices or (() if travel.by_road else (ESTIMATE,)),
        )

    @property
    def travel(self) -> routing.Travel:
        return routing.Travel(self.km, self.minutes)  # type: ignore[arg-type]

    @property
    def strictest_hours(self) -> dict[str, Sequence[Window]]:
        """When each stop is open on all of the route's days or, if never, on the first."""
        found: dict[str, Sequence[Window]] = {}
        for hours in self.days:
            for stop, windows in hours.items():
                known = found.get(stop, windows)
                both = ((max(a, c), min(b, d)) for a, b in known for c, d in windows)
                found[stop] = [(opens, closes) for opens, closes in both if opens < closes] or known
        return found

    def route(
        self,
        stops: Sequence[str],
        hours: Mapping[str, Sequence[Window]],
        amounts: Mapping[str, Mapping[str, Demand]] | None = None,
    ) -> routing.Route:
        def site(stop: str) -> routing.Site:
            kind, _, key = stop.partition(".")
            open_at = {0: hours[stop]} if stop in hours else None
            return _KINDS[kind](
                key, (amounts or {}).get(stop, {}), hours=open_at, **self.sites[stop]
            )

        truck = routing.Truck("", start=self.start, longest_shift=self.longest_shift or math.inf)
        return routing.Route(truck, tuple(map(site, stops)))


def _weekdays(bank: FoodBank, route: Route) -> Sequence[int | None]:
    """A route with no day of its own may use any day's hours."""
    today = bank.today()
    dates = route.schedule.dates(today, today + _LOOK_AHEAD) if route.schedule else ()
    weekdays: list[int | None] = [*sorted({day.weekday() for day in dates})]
    return weekdays or [None]


def _hours(sites: Mapping[str, routing.Site], weekday: int | None) -> dict[str, Sequence[Window]]:
    """No order helps a stop that is closed all day. The route's own page points that out."""
    limited = (stop for stop, site in sites.items() if site.hours and site.windows(weekday))
    return {stop: sites[stop].windows(weekday) for stop in limited}
