"""`fairstop routes`: a sheet's agencies shared among trucks, with no server or database."""

import json
import math
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import BinaryIO

import click

from policy_tables.routing import PlanningError, Problem, Truck, check_size, plan_routes, servable
from records.errors import InvalidError
from records.limits import MAX_STOPS, MAX_UPLOAD_BYTES
from records.places import travel
from records.places.clock import read_time
from records.places.points import Point
from records.sheets import SheetOptions, read_agencies
from server.cli import routes_input as given
from server.cli.routes_output import Outcome, routes_document, routes_text
from server.cli.sheet_options import sheet_options
from server.settings import Settings


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--depot", type=Point.parse, required=True, metavar="LAT,LON", help="Where the trucks start."
)
@click.option(
    "--trucks",
    type=click.IntRange(1, 1_000),
    required=True,
    metavar="N",
    help="How many trucks can go out, on each day.",
)
@click.option(
    "--supply",
    type=given.supply,
    required=True,
    multiple=True,
    metavar="TOTAL",
    help="The food for all routes together. For several categories, repeat it as produce=900.",
)
@click.option(
    "--max-stops",
    type=click.IntRange(1, MAX_STOPS),
    metavar="N",
    help="The most agencies on a route. By default, as few as the trucks allow.",
)
@click.option(
    "--extra-driving",
    type=given.share,
    default="0.05",
    show_default=True,
    metavar="SHARE",
    help="How much farther than the shortest plan to drive for a fairer one.",
)
@click.option("--equal-loads", is_flag=True, help="Put the same load on every truck.")
@click.option("--capacity", type=given.positive, metavar="AMOUNT", help="What a truck holds.")
@click.option("--days", type=given.days, metavar="DAYS", help="Plan a week, such as Mon-Fri.")
@click.option(
    "--start",
    type=read_time,
    default="8 am",
    show_default=True,
    metavar="TIME",
    help="When the trucks leave.",
)
@click.option("--shift", type=given.positive, metavar="HOURS", help="The longest a route may take.")
@click.option("--json", "as_json", is_flag=True, help="Print every figure as JSON.")
@sheet_options
def routes(
    *,
    file: BinaryIO,
    depot: Point,
    trucks: int,
    supply: Sequence[tuple[str | None, float]],
    max_stops: int | None,
    extra_driving: float,
    equal_loads: bool,
    capacity: float | None,
    days: Sequence[int] | None,
    start: int,
    shift: float | None,
    options: SheetOptions,
    as_json: bool,
) -> None:
    """Share the agencies of a spreadsheet FILE among trucks, so that the worst route does best."""
    settings = Settings.from_environment()
    rows = read_agencies(
        file.read(MAX_UPLOAD_BYTES + 1),  # enough to tell that it is too large
        unit=settings.unit,
        options=options,
        warn=_warn,
    )
    try:
        check_size(len(rows))
        food = given.supply_by_category(supply, rows, _warn)
        agencies, points, unserved = given.agencies(rows, depot, _warn)
        weekdays: Sequence[int | None] = days or [given.best_day(agencies, _warn)]
        fewest = math.ceil(len(agencies) / (trucks * len(weekdays)))
        fleet = [
            Truck(
                f"{day}-{number}",
                name=f"truck {number}",
                day=day,
                capacity=capacity or math.inf,
                start=start,
                longest_shift=60 * (shift or math.inf),
                most_stops=max_stops or min(max(fewest, 1), MAX_STOPS),
            )
            for day in weekdays
            for number in range(1, min(trucks, len(rows)) + 1)
        ]
        names = ["the depot", *(agency.name for agency in agencies)]
        roads = travel.between(list(zip(names, points, strict=True)), settings.osrm_url)
        for notice in roads.notices:
            _warn(notice)
        problem = Problem(agencies, fleet, food, roads, (), equal_loads)
        if max_stops is None and (shift or any(agency.hours for agency in agencies)):
            problem = _with_enough_stops(problem, trucks)
        hidden = not sys.stderr.isatty()
        with click.progressbar(length=100, label="Planning", file=sys.stderr, hidden=hidden) as bar:
            shortest, plan = plan_routes(
                problem,
                [extra_driving],
                progress=lambda done, total: bar.update(100 * done // total - bar.pos),
            )
    except PlanningError as error:
        raise InvalidError.at("", str(error)) from None
    unserved += plan.unserved
    outcome = Outcome(problem, plan, shortest, unserved, roads, points, settings.unit)
    if as_json:
        for _, reason in unserved:
            _warn(reason)
    click.echo(json.dumps(routes_document(outcome), indent=2) if as_json else routes_text(outcome))


def _with_enough_stops(problem: Problem, trucks_a_day: int) -> Problem:
    """Hours and shifts can rule out an even split, so the limit rises until it hinders nobody."""
    while True:
        (plan,) = plan_routes(servable(problem)[0], [])
        limit = problem.trucks[0].most_stops
        is_reached = any(len(scored.route.stops) == limit for scored in plan.routes)
        if not plan.unserved or not is_reached or limit == MAX_STOPS:
            return problem
        limit = min(limit + math.ceil(len(plan.unserved) / trucks_a_day), MAX_STOPS)
        problem = replace(problem, trucks=[replace(t, most_stops=limit) for t in problem.trucks])


def _warn(warning: str) -> None:
    click.echo(f"Warning: {warning}", err=True)
