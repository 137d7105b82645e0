"""A plan for a terminal, or as JSON."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from policy_tables.plurals import counted
from policy_tables.routing import Plan, Problem, ScoredRoute, Unserved
from policy_tables.routing.words import clock, duration
from records.places.hours import DAY_NAMES
from records.places.points import KM_PER_MILE, Point, straight_km
from records.places.travel import DETOUR, KM_PER_HOUR, Travel


class Outcome(NamedTuple):
    problem: Problem
    plan: Plan
    shortest: Plan
    unserved: Sequence[Unserved]
    roads: Travel
    points: Sequence[Point]  # by place
    unit: str


def routes_document(outcome: Outcome) -> dict[str, Any]:
    plan, shortest, roads = outcome.plan, outcome.shortest, outcome.roads
    return {
        "unit": outcome.unit,
        "travel": "estimate" if not roads.by_road else "mixed" if roads.notices else "road",
        "distance_km": plan.distance_km,
        "expected_min_fill_rate": plan.expected_min_fill_rate,
        "shortest": {
            "distance_km": shortest.distance_km,
            "expected_min_fill_rate": shortest.expected_min_fill_rate,
        },
        "routes": [_route_document(scored, outcome.points) for scored in plan.routes],
        "left_over": plan.left_over,
        "unserved": [{"name": site.name, "reason": reason} for site, reason in outcome.unserved],
    }


def _route_document(scored: ScoredRoute, points: Sequence[Point]) -> dict[str, Any]:
    sites, day, times = scored.route.sites, scored.route.truck.day, scored.timetable
    path = [points[0], *(points[site.place] for site in sites), points[0]]
    return {
        "day": None if day is None else DAY_NAMES[day],
        "stops": [site.name for site in sites],
        "supply": sum(scored.load.amounts.values()),
        "distance_km": times.distance_km,
        "straight_line_km": float(straight_km(path).trace(offset=1)),
        "minutes": times.minutes,
        "arrival_minutes": [visit.arrives for visit in times.visits],
        "expected_min_fill_rate": scored.load.expected_min_fill_rate,
        "categories": {
            category: {
                "supply": amount,
                "expected_min_fill_rate": scored.load.fill_rates.get(category),
            }
            for category, amount in scored.load.amounts.items()
        },
    }


def routes_text(outcome: Outcome) -> str:
    """The summary comes last, where a terminal leaves the reader."""
    sections = [_route(n, scored, outcome) for n, scored in enumerate(outcome.plan.routes, 1)]
    sections.append(_summary(outcome))
    if outcome.unserved:
        heading = f"Not served: {counted(len(outcome.unserved), 'agency', 'agencies')}"
        sections.append([heading, *(f"  {reason}" for _, reason in outcome.unserved)])
    return "\n\n".join("\n".join(lines) for lines in sections)


def _route(number: int, scored: ScoredRoute, outcome: Outcome) -> list[str]:
    truck, times, load = scored.route.truck, scored.timetable, scored.load
    day = "" if truck.day is None else f", {DAY_NAMES[truck.day]}"
    return [
        f"Route {number}{day}: {_distance(times.distance_km, outcome)}, {duration(times.minutes)}, "
        f"lowest fill rate {load.expected_min_fill_rate:.1%}",
        f"{clock(truck.start):>10}  Leave with {_food(load.amounts, outcome)}",
        *(
            f"{clock(visit.arrives):>10}  {visit.site}"
            + (f" (opens at {clock(visit.begins)})" if visit.begins > visit.arrives + 1 else "")
            for visit in times.visits
        ),
        f"{clock(times.returns):>10}  Back at the depot",
    ]


def _summary(outcome: Outcome) -> list[str]:
    plan, shortest, problem = outcome.plan, outcome.shortest, outcome.problem
    served = sum(len(scored.route.stops) for scored in plan.routes)
    lines = [
        f"{counted(served, 'agency', 'agencies')} on {counted(len(plan.routes), 'route')} of at "
        f"most {counted(problem.trucks[0].most_stops, 'stop')}: "
        f"{_distance(plan.distance_km, outcome)}.",
        f"Expected lowest fill rate on the worst route: {plan.expected_min_fill_rate:.1%}",
    ]
    if plan.distance_km > shortest.distance_km:
        lines.append(
            f"That is {plan.distance_km / shortest.distance_km - 1:.1%} more driving than the "
            f"shortest plan, which gives {shortest.expected_min_fill_rate:.1%}."
        )
    else:
        lines.append("This is the shortest plan found.")
    if left := {name: amount for name, amount in plan.left_over.items() if amount >= 0.5}:
        lines.append(f"Left at the depot, for lack of need or of room: {_food(left, outcome)}.")
    if not outcome.roads.by_road:
        lines.append(
            f"Driving is estimated: {DETOUR} times the straight line, at "
            f"{_distance(KM_PER_HOUR, outcome)} an hour."
        )
    return lines


def _distance(km: float, outcome: Outcome) -> str:
    length, unit = (km, "km") if outcome.unit == "kg" else (km / KM_PER_MILE, "miles")
    return f"{length:,.{0 if length >= 10 else 1}f} {unit}"


def _food(amounts: dict[str, float], outcome: Outcome) -> str:
    named = len(outcome.problem.supply) > 1
    return ", ".join(
        f"{amount:,.{0 if amount >= 50 else 1}f} {outcome.unit}" + (f" of {name}" if named else "")
        for name, amount in amounts.items()
    )
