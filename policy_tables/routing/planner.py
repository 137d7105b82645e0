"""The front door: from agencies, trucks and food to the shortest plan and fairer ones."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from policy_tables.planning import Progress
from policy_tables.routing.annealing import FEW_SITES, ROUNDS, Standing, anneal
from policy_tables.routing.loads import load_of
from policy_tables.routing.obstacles import servable
from policy_tables.routing.plan import Plan, Unserved, score_routes
from policy_tables.routing.problem import Agency, PlanningError, Problem, Route, Site
from policy_tables.routing.search import Faults
from policy_tables.routing.timing import timetable

SAME_KM = 1e-9
TIGHTEST, LOOSEST, CAPS_TRIED = 0.025, 0.4, 3  # a route's demand over the average, as a share


def plan_routes(
    problem: Problem,
    extra_driving: Sequence[float] = (0.05, 0.1),
    progress: Progress | None = None,
) -> list[Plan]:
    """The shortest plan, and then the fairest found within each share of extra driving.

    Shares come back in rising order. A plan repeats the one before it if none is fairer. Every
    plan serves the same sites and keeps every constraint. Raises PlanningError if there is none.
    """
    # Imported late, so that PyVRP is loaded only by a program that plans.
    from policy_tables.routing.shortest import shortest_routes

    if not all(0 <= share < math.inf for share in extra_driving):
        raise ValueError("Extra driving must be a share of 0 or more, such as 0.05 for 5%.")
    shares = sorted(extra_driving)
    problem, unserved = servable(problem)
    steps = count(1)

    def advance() -> None:
        if progress:
            progress(next(steps), 1 + ROUNDS * len(shares))

    routes = shortest_routes(problem)
    routes = [route if route.stops else Route(route.truck, ()) for route in routes]
    problem, left_out = _as_routed(problem, routes)
    advance()

    def faults(route: Route) -> float:
        """A route of donors alone would feed nobody."""
        return len(timetable(route, problem.travel).faults) + bool(route.sites and not route.stops)

    found = [_best_way_round(problem, routes)]
    for share in shares:
        limit = _km(problem, found[0]) * (1 + share)
        fairer = anneal(
            problem,
            _balanced(problem, found[-1], limit, faults),
            limit_km=limit,
            faults=faults,
            after_round=advance,
        )
        # PyVRP proves nothing. If it is beaten on distance too, its plan has nothing to offer.
        if _km(problem, fairer) < _km(problem, found[0]):
            found = [fairer] * len(found)
        found.append(fairer)
    return [
        replace(
            score_routes(
                [route for route in routes if route.sites],
                problem.travel,
                problem.supply,
                problem.equal_loads,
            ),
            unserved=(*unserved, *left_out),
            extra_driving=share,
        )
        for routes, share in zip(found, [0.0, *shares], strict=True)
    ]


def _balanced(problem: Problem, best: list[Route], limit: float, faults: Faults) -> list[Route]:
    """Equal loads want routes of like demand, which PyVRP finds more surely than annealing does.

    This bisects for the tightest cap on demand that the driving allows. With donors, demand alone
    does not say what a route needs.
    """
    from policy_tables.routing.shortest import balanced_routes

    driven = sum(bool(route.sites) for route in best)
    if not problem.equal_loads or problem.donors or driven < 2 or len(problem.sites) < FEW_SITES:
        return best
    tight, loose = TIGHTEST, LOOSEST
    for _ in range(CAPS_TRIED):
        excess = math.sqrt(tight * loose)
        routes = balanced_routes(problem, driven, excess)
        if not routes or _km(problem, routes) > limit:
            tight = excess
            continue
        loose = excess
        if Standing.of(problem, routes, faults).beats(Standing.of(problem, best, faults)):
            best = routes
    return best


def _as_routed(problem: Problem, routes: Sequence[Route]) -> tuple[Problem, list[Unserved]]:
    """The problem without the sites for which no route had a place, and those sites."""
    routed = {site for route in routes for site in route.sites}
    left_out = [Unserved(site, _no_place(site)) for site in problem.sites if site not in routed]
    if not routed:
        raise PlanningError(f"No agency can be served. {left_out[0].reason}")
    agencies = [agency for agency in problem.agencies if agency in routed]
    donors = [donor for donor in problem.donors if donor in routed]
    return replace(problem, agencies=agencies, donors=donors), left_out


def _no_place(site: Site) -> str:
    if site.truck is not None:
        return f"{site} does not fit into the day of the truck that it is pinned to."
    lack = "time or a stop" if isinstance(site, Agency) else "time or room"
    remedy = "allow longer shifts" if site.hours is None else "ask for other hours"
    when = "" if site.hours is None else " while it is open"
    return f"No route has {lack} left for {site}{when}. Add a truck, or {remedy}."


def _best_way_round(problem: Problem, routes: Sequence[Route]) -> list[Route]:
    """A route driven backwards is often no longer, and may be fairer."""
    scored_routes = score_routes(routes, problem.travel, problem.supply, problem.equal_loads).routes
    turned = []
    for scored in scored_routes:
        back = Route(scored.route.truck, scored.route.sites[::-1])
        times = timetable(back, problem.travel)
        free = not times.faults and times.distance_km <= scored.timetable.distance_km + SAME_KM
        better = free and (
            load_of(back, scored.load.amounts).expected_min_fill_rate
            > scored.load.expected_min_fill_rate
        )
        turned.append(back if better else scored.route)
    return turned


def _km(problem: Problem, routes: Sequence[Route]) -> float:
    return sum(timetable(route, problem.travel).distance_km for route in routes)
