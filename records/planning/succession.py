"""Which planned route carries on which route in use, so that names, drivers and days last."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from policy_tables import routing
from records.network.routes import Route
from records.planning.territory import DAYS
from records.schedules.words import Recurrence


def predecessors(planned: Sequence[routing.Route], in_use: Sequence[Route]) -> dict[str, Route]:
    """By trip, the route in use that each planned route is like. No route is given twice.

    Those that share most stops are paired first, and last those that share only a truck and day.
    """
    visiting = defaultdict(list)
    for number, route in enumerate(in_use):
        for agency_id in route.stops:
            visiting[agency_id].append(number)
    trips = [trip_of(route) for route in in_use]
    pairs = []
    for new in planned:
        shared = Counter(number for agency_id in new.stops for number in visiting[agency_id])
        for number, old in enumerate(in_use):
            same_trip = trips[number] == new.truck.id
            if shared[number] or same_trip:
                pairs.append(((shared[number], same_trip), new.truck.id, old))
    found: dict[str, Route] = {}
    taken = set()
    for _, trip, old in sorted(pairs, key=lambda pair: pair[0], reverse=True):
        if trip not in found and old.id not in taken:
            found[trip] = old
            taken.add(old.id)
    return found


def on_their_old_days(
    planned: Sequence[routing.Route],
    in_use: Sequence[Route],
    trips: Mapping[str, routing.Truck],
    travel: routing.Travel,
) -> list[routing.Route]:
    """The same routes, with trips exchanged so that agencies keep their day where that is free.

    To the planner one day is as good as another, but an agency has volunteers booked for its own.
    """
    on_trip = {route.truck.id: route.sites for route in planned}
    settled: set[str] = set()

    def can_take(trip: str, other: str) -> bool:
        """Whether the trip can take the other's stops, with the same load and nothing broken."""
        route = routing.Route(trips[trip], on_trip.get(other, ()))
        has_room = trips[trip].capacity >= trips[other].capacity
        return not route.sites or (has_room and not routing.timetable(route, travel).faults)

    stops_on = dict(on_trip)
    for first_trip, old in predecessors(planned, in_use).items():
        now = next(trip for trip, sites in on_trip.items() if sites is stops_on[first_trip])
        wanted = [
            trip for trip in trips if trips[trip].day in weekdays(old) and trip not in settled
        ]
        for trip in sorted(wanted, key=lambda trip: (trip != trip_of(old), trip != now)):
            if trip == now or (can_take(trip, now) and can_take(now, trip)):
                on_trip[trip], on_trip[now] = on_trip[now], on_trip.get(trip, ())
                settled.add(trip)
                break
    return [
        routing.Route(truck, on_trip[trip]) for trip, truck in trips.items() if on_trip.get(trip)
    ]


def weekdays(route: Route) -> list[int]:
    """The days of the week that a route's schedule names, from Monday as 0."""
    recurrence = route.schedule and Recurrence.of(route.schedule)
    return [DAYS.index(day) for day in recurrence.weekdays] if recurrence else []


def trip_of(route: Route) -> str | None:
    """The trip that a route makes, if it has a truck and goes out once every week."""
    recurrence = route.schedule and Recurrence.of(route.schedule)
    if route.truck and recurrence and recurrence == Recurrence(recurrence.weekdays[:1]):
        return f"{route.truck}.{recurrence.weekdays[0]}"
    return None
