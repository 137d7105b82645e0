"""Routes on paper, a sheet for each, for a dead phone."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from flask import render_template
from sqlalchemy import Connection

from records.advice import day_plans, on_paper
from records.advice.on_paper import Line
from records.agenda import calls, saved_loads, stated
from records.food_bank import FoodBank
from records.network import agencies, depot, donors, names, plans, routes
from records.network.agencies import Agency
from records.network.donors import Donor
from records.network.plans import KnownDemands
from records.network.routes import Route
from records.runs import store
from records.storage.register import DRIVERS
from server.web.wording import round_step

_READY_SHARES = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90)
_READY_LOADS = 9
# The most lines that each layout in printout.css fits on a page.
_LAYOUTS = {"roomy": 10, "close": 22, "tight": 44}


@dataclass(frozen=True)
class _Stop:
    agency: Agency
    lines: dict[str, list[Line]]  # by category
    donors_after: list[Donor]

    @property
    def line_count(self) -> int:
        return sum(map(len, self.lines.values()))


@dataclass(frozen=True)
class _Sheet:
    route: Route
    driver: str | None
    categories: list[str]
    first_donors: list[Donor]
    stops: list[_Stop]
    phoned: KnownDemands
    stated: KnownDemands
    suggested_load: saved_loads.Amounts
    heaviest: float

    @property
    def layout(self) -> str:
        count = sum(stop.line_count + len(stop.donors_after) for stop in self.stops)
        return next((name for name, most in _LAYOUTS.items() if count <= most), "split")

    @property
    def ready_loads(self) -> list[float]:
        """Round loads in even steps, up to about the heaviest."""
        step = round_step(max(self.heaviest, 1) / _READY_LOADS)
        return [step * row for row in range(1, _READY_LOADS + 1)]


def render(bank: FoodBank, route_ids: Sequence[str], day: datetime.date | None = None) -> str:
    """The sheets as HTML. With a `day`, each has that date's driver, stops and requests."""
    with bank.read() as db:
        sheets, food_bank = [_sheet(db, route_id, day) for route_id in route_ids], depot.get(db)
    return render_template(
        "printout.html",
        sheets=sheets,
        food_bank=food_bank,
        day=day,
        printed=bank.today(),
        unit=bank.unit,
        columns=on_paper.REQUESTS_SHOWN,
        ready_shares=_READY_SHARES,
    )


def _sheet(db: Connection, route_id: str, day: datetime.date | None) -> _Sheet:
    route = routes.get(db, route_id)
    plan = day_plans.get(db, route_id, day) if day else plans.get(db, route_id)
    driver = store.get(db, route_id, day).lineup.driver if day else route.driver
    visited = agencies.by_id(db, plan.stops)
    giving = donors.by_id(db, [*route.donors, *plan.pickup_after])
    lines = {each: on_paper.lines(plan, each, route.typical_load(each)) for each in plan.categories}
    means = {each: [demand.mean for demand in plan.demands(each)] for each in plan.categories}
    usual_loads = [route.typical_load(each) or sum(means[each]) for each in plan.categories]
    suggested = (day and saved_loads.of_run(db, route_id, day)) or {}

    def stop(position: int, agency_id: str) -> _Stop:
        """It has lines for each category that it asks for, or for all if it asks for none."""
        asked = [each for each in plan.categories if means[each][position] > 0]
        return _Stop(
            visited[agency_id],
            {category: lines[category][position] for category in asked or plan.categories},
            [giving[donor] for donor, after in plan.pickup_after.items() if after == agency_id],
        )

    return _Sheet(
        route=route,
        driver=names.of(db, DRIVERS, [driver]).get(driver or ""),
        categories=plan.categories,
        first_donors=[giving[donor] for donor in route.donors if donor not in plan.pickup_after],
        stops=[stop(position, agency_id) for position, agency_id in enumerate(plan.stops)],
        phoned=calls.get(db, route_id, day) if day else {},
        suggested_load=suggested,
        stated=stated.amounts(stated.get(db, route_id, day), plan.stops) if day else {},
        heaviest=max(*usual_loads, *suggested.values(), 0),
    )
