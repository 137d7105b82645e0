"""Driving a route by the clock: when the truck is where, and which constraints that breaks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from policy_tables.routing.problem import DEPOT, Route, Site, Travel, Window
from policy_tables.routing.room import room
from policy_tables.routing.words import WEEKDAYS, clock, duration, hours_text

INSTANT = 1e-6  # in minutes, so that rounding in a sum makes nobody late


class Visit(NamedTuple):
    """A truck that arrives before opening time waits, and the stop `begins` later."""

    site: Site
    arrives: float
    begins: float
    leaves: float


@dataclass(frozen=True)
class Timetable:
    """A route from the depot and back. Past a leg with no road, the figures are infinite.

    `faults` has a sentence for each broken constraint. `late` adds up the minutes by which stops
    and the shift overrun.
    """

    distance_km: float
    minutes: float
    visits: tuple[Visit, ...]
    returns: float
    faults: tuple[str, ...]
    late: float


def timetable(route: Route, travel: Travel) -> Timetable:
    truck = route.truck
    visits: list[Visit] = []
    faults = list(_untimed_faults(route))
    km, now, late, last = 0.0, truck.start, 0.0, None
    for site in (*route.sites, None):
        leg = last.place if last else DEPOT, site.place if site else DEPOT
        km += travel.km.item(leg)
        now += (driving := travel.minutes.item(leg))
        if driving == math.inf:
            faults.append(f"No road leads from {last or 'the depot'} to {site or 'the depot'}.")
        if site is None:
            break
        opens, closes = _window(site, truck.day, now)
        begins = max(now, opens)
        visits.append(Visit(site, now, begins, begins + site.minutes))
        now, last = begins + site.minutes, site
        if closes + INSTANT < now < math.inf:
            late += now - closes
            faults.append(
                f"{site} is open {hours_text(site.windows(truck.day))}, but the stop would "
                f"run from {clock(begins)} to {clock(now)}."
            )
    minutes = now - truck.start
    if truck.longest_shift + INSTANT < minutes < math.inf:
        late += minutes - truck.longest_shift
        faults.append(
            f"The route takes {duration(minutes)}, and the longest shift is "
            f"{duration(truck.longest_shift)}."
        )
    return Timetable(km, minutes, tuple(visits), now, tuple(faults), late)


def _window(site: Site, day: int | None, arrives: float) -> Window:
    """The first in which the whole stop fits, or else the last."""
    window = 0.0, math.inf
    for window in site.windows(day):
        if max(arrives, window[0]) + site.minutes <= window[1] + INSTANT:
            break
    return window


def _untimed_faults(route: Route) -> Iterator[str]:
    truck = route.truck
    if (stops := len(route.stops)) > truck.most_stops:
        yield f"The route has {stops} stops, and {truck} makes at most {truck.most_stops}."
    if stops < len(route.sites) and room(route, None) < 0:
        yield f"The usual donations do not fit in {truck}, which holds {truck.capacity:,g}."
    for site in route.sites:
        if site.truck is not None and site.truck != truck.id:
            yield f"{site} is pinned to another route."
        if site.hours is not None and not site.windows(truck.day):
            when = "all week" if truck.day is None else f"on {WEEKDAYS[truck.day]}s"
            yield f"{site} is closed {when}."
