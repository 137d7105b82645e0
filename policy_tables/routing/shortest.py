"""The shortest routes that keep every constraint, found by PyVRP.

PyVRP truncates floats, so every figure is made whole here, and rounded to the safe side.
"""

import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pyvrp
from numpy.typing import NDArray
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxIterations

from policy_tables.routing.problem import (
    DEPOT,
    Agency,
    Problem,
    Route,
    Site,
    Truck,
    Window,
)
from policy_tables.routing.room import usual

ITERATIONS = 2_000  # for 70 sites; they grow with the square root

# PyVRP's penalties start at 50,000 for a unit of excess and end at 100,000. These units make one
# stop too many, a few seconds late or a few thousandths of a truck cost more than the longest leg.
LONGEST_LEG = 100_000
STOP = 3
TICKS = 60  # to the minute
TRUCKLOAD = 1_000
NO_ROAD = 1_000 * LONGEST_LEG
PRIZE = 10 * LONGEST_LEG  # for visiting an optional agency: more than any detour


class Dimension(NamedTuple):
    """One of PyVRP's kinds of load: what each site takes of it, and what each truck has."""

    takes: Mapping[Site, int]
    has: Callable[[Truck], int]


def shortest_routes(problem: Problem) -> list[Route]:
    """One route for each truck, perhaps empty. Sites are left out only if nothing else will do.

    Distance alone would put everyone on one truck and leave the food behind. So the first try
    gives no truck more agencies than it can carry an even share for.
    """
    limits = _limits(problem)
    carrying = _carrying(problem)
    for dimensions in [limits + carrying, limits] if carrying else [limits]:
        if routes := _solve(problem, dimensions, optional=False):
            return routes
    return _solve(problem, limits, optional=True)


def balanced_routes(problem: Problem, driven: int, excess: float) -> list[Route]:
    """Short routes on which no demand is over the average of `driven` trucks by more than this
    share, in any category. There are none if PyVRP finds no way."""
    dimensions = _limits(problem)
    for category in problem.supply:
        asked: dict[Site, float] = {site: usual(site, [category]) for site in problem.agencies}
        if unit := sum(asked.values()) / driven / TRUCKLOAD:
            takes = {site: round(mean / unit) for site, mean in asked.items()}
            dimensions.append(Dimension(takes, lambda _: int(TRUCKLOAD * (1 + excess))))
    return _solve(problem, dimensions, optional=False, effort=0.5)


def _limits(problem: Problem) -> list[Dimension]:
    stops: dict[Site, int] = dict.fromkeys(problem.agencies, STOP)
    limits = [Dimension(stops, lambda truck: STOP * min(truck.most_stops, len(stops)))]
    return limits + _weight(problem, {donor: usual(donor, None) for donor in problem.donors})


def _carrying(problem: Problem) -> list[Dimension]:
    asked = {agency: usual(agency, problem.supply) for agency in problem.agencies}
    fleet = sum(truck.capacity for truck in problem.trucks)
    food = min(sum(problem.supply.values()), 0.9 * fleet)  # Trucks never pack perfectly.
    share = min(1.0, food / (sum(asked.values()) or 1))
    largest = max(truck.capacity for truck in problem.trucks)
    return _weight(problem, {site: min(share * mean, largest) for site, mean in asked.items()})


def _weight(problem: Problem, weights: Mapping[Site, float]) -> list[Dimension]:
    """A dimension that holds the sum of these on each truck to its capacity, if one is needed."""
    total = sum(weights.values())
    capacities = [truck.capacity for truck in problem.trucks if truck.capacity < total]
    if not capacities:
        return []
    unit = max(capacities) / TRUCKLOAD
    takes = {site: _up(weight / unit) for site, weight in weights.items()}
    everything = sum(takes.values())
    return [Dimension(takes, lambda truck: _down(truck.capacity / unit, everything))]


def _solve(
    problem: Problem, dimensions: Sequence[Dimension], optional: bool, effort: float = 1
) -> list[Route]:
    """No routes at all if every site must be visited and no way to do so is found."""
    model = _Model(problem, dimensions, optional)
    iterations = int(effort * ITERATIONS * math.sqrt(len(problem.sites) / 70))
    # Where sites may be left out, no prize may pay for a broken constraint.
    strict = pyvrp.PenaltyParams(min_penalty=2 * PRIZE, max_penalty=2 * PRIZE)
    with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
        best = pyvrp.solve(
            model.data,
            MaxIterations(iterations),
            collect_stats=False,
            params=pyvrp.SolveParams(penalty=strict if optional else pyvrp.PenaltyParams()),
            initial_solution=pyvrp.Solution(model.data, []) if optional else None,
        ).best
    return model.routes(best) if best.is_feasible() or optional else []


class _Model:
    """The problem in PyVRP's terms.

    Trucks alike in all but name are one vehicle type. A site is a group of clients, one for each
    of its opening times, of which one is visited. Days and pins are both dimensions of load: a
    client takes one of each kind of truck that may not serve it, and that kind has none.
    """

    def __init__(self, problem: Problem, dimensions: Sequence[Dimension], optional: bool) -> None:
        self._trucks = problem.trucks
        self._pinned = {site.truck for site in problem.sites}
        self._fleets: dict[Truck, list[Truck]] = defaultdict(list)
        for truck in problem.trucks:
            self._fleets[replace(truck, id=self._kind(truck)[1], name="")].append(truck)
        places = [DEPOT, *(site.place for site in problem.sites)]
        km = problem.travel.km[np.ix_(places, places)]
        minutes = problem.travel.minutes[np.ix_(places, places)]
        self._end = _end_of_time(problem, minutes)

        options = [
            (location, site, window, kinds)
            for location, site in enumerate(problem.sites, start=1)
            for window, kinds in self._openings(site).items()
        ]
        self._sites = [site for _, site, _, _ in options]
        every_kind = dict.fromkeys(map(self._kind, self._fleets))
        barred = [kind for kind in every_kind if any(kind not in kinds for *_, kinds in options)]
        members = defaultdict(list)
        for client, site in enumerate(self._sites):
            members[site].append(client)
        groups = {site: n for n, site in enumerate(s for s in members if len(members[s]) > 1)}
        clients = [
            pyvrp.Client(
                location,
                delivery=[dimension.takes.get(site, 0) for dimension in dimensions]
                + [0 if kind in kinds else STOP for kind in barred],
                service_duration=_up(site.minutes * TICKS),
                tw_early=int(opens),
                tw_late=int(closes),
                prize=(PRIZE if isinstance(site, Agency) else PRIZE // 4) if optional else 0,
                required=not optional and site not in groups,
                group=groups.get(site),
            )
            for location, site, (opens, closes), kinds in options
        ]
        vehicles = [
            pyvrp.VehicleType(
                len(fleet),
                capacity=[dimension.has(truck) for dimension in dimensions]
                + [0 if kind == self._kind(truck) else STOP * len(clients) for kind in barred],
                tw_early=_up(truck.start * TICKS),
                tw_late=max(
                    _up(truck.start * TICKS),
                    _down((truck.start + truck.longest_shift) * TICKS, self._end),
                ),
            )
            for truck, fleet in self._fleets.items()
        ]
        longest = km[np.isfinite(km)].max() or 1.0
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0)] * len(places),
            clients,
            [pyvrp.Depot(0)],
            vehicles,
            [_whole(np.round(km * (LONGEST_LEG / longest)), NO_ROAD)],
            [_whole(np.ceil(minutes * TICKS - 1e-6), self._end + 1)],
            [pyvrp.ClientGroup(members[site], required=not optional) for site in groups],
        )

    def routes(self, solution: pyvrp.Solution) -> list[Route]:
        free = [iter(fleet) for fleet in self._fleets.values()]
        sites = {
            next(free[route.vehicle_type()]): tuple(
                self._sites[activity.idx] for activity in route if activity.is_client()
            )
            for route in solution.routes()
        }
        return [Route(truck, sites.get(truck, ())) for truck in self._trucks]

    def _kind(self, truck: Truck) -> tuple[int | None, str]:
        return truck.day, truck.id if truck.id in self._pinned else ""

    def _openings(self, site: Site) -> dict[Window, set[tuple[int | None, str]]]:
        """The first and last tick at which the stop may begin, and the trucks that may use them."""
        openings = defaultdict(set)
        for truck in self._fleets:
            for opens, closes in site.windows(truck.day) if site.truck in (None, truck.id) else ():
                first, last = _up(opens * TICKS), _down((closes - site.minutes) * TICKS, self._end)
                if first <= last:
                    openings[float(first), float(last)].add(self._kind(truck))
        return openings


def _end_of_time(problem: Problem, minutes: NDArray[np.float64]) -> int:
    """A tick by which any route is over. A leg with no road is made to take longer than that."""
    times: Iterable[float] = (opens for site in problem.sites for opens, _ in site.windows(None))
    last_start = max(*times, *(truck.start for truck in problem.trucks))
    driving = np.where(np.isfinite(minutes), minutes, 0).max(axis=1).sum()
    stopped = sum(site.minutes + 1 for site in problem.sites)
    return _up((last_start + driving + stopped) * TICKS)


def _whole(matrix: NDArray[Any], no_road: int) -> Any:
    return np.where(np.isfinite(matrix), matrix, no_road).astype(np.int64)


def _up(figure: float) -> int:
    return math.ceil(figure - 1e-6)


def _down(figure: float, most: int) -> int:
    return math.floor(min(figure + 1e-6, most))
