"""A route's table on paper, for a dead phone.

The optimal amount is a share of the load that depends only on the request, so one line of shares
serves a stop whatever the truck carries. The driver applies the cap at the lowest fill rate so far.
"""

import datetime
import math
from dataclasses import dataclass

from flask import render_template

from policy_tables import RouteTable, Table
from records.advice import tables
from records.agenda import calls
from records.food_bank import FoodBank
from records.network import agencies, routes
from records.network.agencies import Agency
from records.network.plans import KnownDemands
from server.web import wording

_DEVIATIONS = (-1.5, -1, -0.5, 0, 0.5, 1, 1.75, 2.5)  # of the requests shown, from the mean
_READY_SHARES = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90)
_READY_LOADS = 9
# The most lines that each layout in printout.css fits on a page.
_LAYOUTS = {"roomy": 10, "close": 22, "tight": 44}


@dataclass(frozen=True)
class Line:
    """One category at one stop. With no `shares`, nobody later asks, so nothing is kept back."""

    category: str
    phoned: float | None
    shares: dict[float, float]  # request → percent of the load


def render(bank: FoodBank, route_id: str, day: datetime.date | None = None) -> str:
    """The page as HTML. With a `day`, it is dated and counts on that day's phoned-in requests."""
    published = tables.current(bank, route_id, day).read()
    with bank.read() as db:
        route, places = routes.get(db, route_id), agencies.by_id(db, published.stops)
        phoned = calls.get(db, route_id, day) if day else {}
    stops: list[tuple[Agency, list[Line]]] = [
        (places[agency], _lines(published, stop, phoned))
        for stop, agency in enumerate(published.stops)
    ]
    count = sum(len(lines) for _, lines in stops)
    heaviest = max(
        route.typical_load(category) or sum(stop.profile.mean for stop in table.stops)
        for category, table in published.categories.items()
    )
    return render_template(
        "printout.html",
        route=route,
        day=day,
        printed=bank.today(),
        table=published,
        stops=stops,
        columns=len(_DEVIATIONS),
        layout=next((name for name, most in _LAYOUTS.items() if count <= most), "split"),
        ready_shares=_READY_SHARES,
        ready_loads=_ready_loads(heaviest),
        figure=wording.amount,
    )


def _lines(published: RouteTable, stop: int, phoned: KnownDemands) -> list[Line]:
    """A line for each category that the agency asks for, or for all if it asks for none."""
    asked = [name for name, of in published.categories.items() if of.stops[stop].profile.mean > 0]
    return [
        Line(
            category,
            phoned.get(category, {}).get(published.stops[stop]),
            _shares(published.categories[category], stop),
        )
        for category in asked or published.categories
    ]


def _shares(table: Table, stop: int) -> dict[float, float]:
    if stop >= table.last_asking:
        return {}
    here = table.stops[stop].profile
    centre = here.mean or table.stops[table.last_asking].profile.mean
    spread = min(max(here.sd, centre / 4), centre / 1.7)
    requests = [_two_digits(centre + deviation * spread) for deviation in _DEVIATIONS]
    # A load equal to the request hits no cap, so the amount is the plain share of it.
    return {
        request: _two_digits(100 * table.allocate(stop, request, 1, request) / request)
        for request in requests
    }


def _ready_loads(heaviest: float) -> list[float]:
    """Round loads in even steps, up to about the heaviest."""
    least = max(heaviest, 1) / _READY_LOADS
    power: float = 10 ** math.floor(math.log10(least))
    step = next(power * times for times in (1, 2, 2.5, 5, 10) if power * times >= least)
    return [step * row for row in range(1, _READY_LOADS + 1)]


def _two_digits(amount: float) -> float:
    return float(f"{amount:.2g}")
