"""What can be told before any search: who cannot be served, and whether the trucks are too few."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from policy_tables.plurals import counted, listed
from policy_tables.routing.plan import Unserved
from policy_tables.routing.problem import (
    DEPOT,
    MAX_AGENCIES,
    Agency,
    PlanningError,
    Problem,
    Route,
    Site,
    Travel,
    Truck,
)
from policy_tables.routing.timing import timetable
from policy_tables.routing.words import WEEKDAYS, duration


def check_size(agencies: int) -> None:
    if agencies > MAX_AGENCIES:
        raise PlanningError(
            f"There are {agencies:,} agencies, and a plan takes at most {MAX_AGENCIES:,}. "
            "Plan one region or one day at a time."
        )


def servable(problem: Problem) -> tuple[Problem, list[Unserved]]:
    """The problem without the sites that no truck could serve even alone, and those sites."""
    check_size(len(problem.agencies))
    if not problem.agencies:
        raise PlanningError("There are no agencies to plan routes for.")
    if not problem.trucks:
        raise PlanningError("There are no trucks. Add at least one.")
    if not any(name in problem.supply for agency in problem.agencies for name in agency.amounts):
        raise PlanningError("No agency asks for any category of the food at the depot.")
    if any(truck.day is None for truck in problem.trucks):
        for site in problem.sites:
            if any(list(site.windows(day)) != list(site.windows(None)) for day in range(7)):
                raise PlanningError(
                    f"The hours of {site} differ by day, so each truck needs a day."
                )
    quickest = _quickest(problem.travel)
    reasons = {site: _obstacle(site, problem.trucks, quickest) for site in problem.sites}
    unserved = [Unserved(site, reason) for site, reason in reasons.items() if reason]
    agencies = [agency for agency in problem.agencies if not reasons[agency]]
    if not agencies:
        raise PlanningError(f"No agency can be served. {unserved[0].reason}")
    donors = [donor for donor in problem.donors if not reasons[donor]]
    problem = replace(problem, agencies=agencies, donors=donors)
    _check_stops(problem)
    _check_shifts(problem)
    return problem, unserved


def _quickest(travel: Travel) -> Travel:
    """With the quickest way from and to the depot, which may lead through other places."""
    minutes = travel.minutes.copy()
    for matrix in (minutes, minutes.T):
        while (sooner := (matrix[DEPOT, :, None] + matrix).min(axis=0) < matrix[DEPOT]).any():
            matrix[DEPOT, sooner] = (matrix[DEPOT, :, None] + matrix[:, sooner]).min(axis=0)
    return Travel(np.zeros_like(minutes), minutes)


def _obstacle(site: Site, trucks: Sequence[Truck], travel: Travel) -> str | None:
    trucks = [truck for truck in trucks if site.truck in (None, truck.id)]
    if not trucks:
        return f"{site} is pinned to '{site.truck}', which is not among the trucks."
    on_open_days = [truck for truck in trucks if site.windows(truck.day)]
    if not on_open_days:
        days = [f"{name}s" for day, name in enumerate(WEEKDAYS) if site.windows(day)]
        if not days:
            return f"{site} is closed all week."
        who = "no truck goes out" if site.truck is None else "the truck it is pinned to stays in"
        return f"{site} is open only on {listed(days)}, when {who}."
    trips = []
    for truck in on_open_days:
        trips.append(timetable(Route(truck, (site,)), travel))
        if not trips[-1].faults:
            return None
    nearest = min(trips, key=lambda trip: trip.late)
    if nearest.minutes == math.inf:
        return nearest.faults[-1]
    return f"Even a trip to {site} alone fails. {' '.join(nearest.faults)}"


def _check_stops(problem: Problem) -> None:
    """Whom to leave out for want of trucks is the dispatcher's choice, so this makes no plan."""
    agencies, trucks = problem.agencies, problem.trucks
    if (most := sum(truck.most_stops for truck in trucks)) < len(agencies):
        more = math.ceil((len(agencies) - most) / max(truck.most_stops for truck in trucks))
        week = len({truck.day for truck in trucks}) > 1
        one, how = ("trip", " (a truck, or a day)") if week else ("truck", "")
        raise PlanningError(
            f"Too few trucks: {counted(len(trucks), one)} can make {counted(most, 'stop')}, and "
            f"there are {len(agencies):,} agencies. Add {counted(more, one)}{how}, or allow more "
            "stops."
        )
    for truck in trucks:
        if (pinned := sum(agency.truck == truck.id for agency in agencies)) > truck.most_stops:
            raise PlanningError(
                f"{pinned} agencies are pinned to {truck}, which makes at most "
                f"{counted(truck.most_stops, 'stop')}."
            )


def _check_shifts(problem: Problem) -> None:
    places = [DEPOT, *(site.place for site in problem.sites)]
    legs = problem.travel.minutes[np.ix_(places, places)]
    np.fill_diagonal(legs, np.inf)
    least = sum(
        site.minutes + nearest
        for site, nearest in zip(problem.sites, legs.min(axis=0)[1:], strict=True)
        if isinstance(site, Agency)
    )
    if (shifts := sum(truck.longest_shift for truck in problem.trucks)) < least < math.inf:
        raise PlanningError(
            f"Too few trucks: the stops and the driving take at least {duration(least)}, and the "
            f"shifts add up to {duration(shifts)}. Add trucks, or allow longer shifts."
        )
