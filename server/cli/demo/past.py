"""Some weeks of made-up runs, so that the demo's reports and fits have something to show."""

import random
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

import policy_tables
from records.food_bank import FoodBank
from records.learning import refit
from records.network import plans
from records.network.plans import Plan
from records.network.routes import Route
from records.runs import intake
from records.runs.events import Event, from_fields
from server.cli.demo.records import ROUTES

WEEKS = 6
CHANCE_OF_IGNORING_ADVICE = 0.1
_SEED = 1


def create(bank: FoodBank) -> None:
    chance, today = random.Random(_SEED), bank.today()
    span = today - timedelta(weeks=WEEKS), today - timedelta(days=1)
    for route in ROUTES:
        with bank.read() as db:
            plan = plans.get(db, route.id)
        for day in route.schedule.dates(*span) if route.schedule else ():
            events = _stamped(bank, route, day, _happenings(route, plan, chance))
            intake.record(bank, route.id, day, events)
        refit.refit(bank, route.stops)


def _happenings(route: Route, plan: Plan, chance: random.Random) -> Iterator[dict[str, Any]]:
    loads = {name: route.typical_load(name) or 0 for name in plan.categories}
    for category, typical in loads.items():
        loads[category] = 0
        for donor in route.donors:
            amount = round(typical / len(route.donors) * chance.uniform(0.7, 1.3))
            loads[category] += amount
            yield {"kind": "pickup", "category": category, "donor": donor, "amount": amount}
    for category, load in loads.items():
        yield from _deliveries(plan, category, load, chance)
    yield {"kind": "finish"}


def _deliveries(
    plan: Plan, category: str, load: float, chance: random.Random
) -> Iterator[dict[str, Any]]:
    demands = plan.demands(category)
    table, lowest = policy_tables.solve(demands), 1.0
    for stop, (agency, usual) in enumerate(zip(plan.stops, demands, strict=True)):
        if usual.mean == 0:
            continue
        shape = (usual.mean / usual.sd) ** 2
        asked = max(1, round(chance.gammavariate(shape, usual.mean / shape)))
        advised = table.advise(
            stop, supply=load, min_fill_rate=lowest, demand=asked, increment=plan.increment
        ).allocation
        given = min(asked, load) if chance.random() < CHANCE_OF_IGNORING_ADVICE else advised
        load, lowest = load - given, min(lowest, given / asked)
        delivery = {"demand": asked, "advised": advised, "amount": given}
        yield {"kind": "delivery", "category": category, "agency": agency, **delivery}


def _stamped(
    bank: FoodBank, route: Route, day: date, happenings: Iterator[dict[str, Any]]
) -> list[Event]:
    start = datetime.combine(day, time(8), bank.timezone)
    return [
        from_fields(
            {
                "id": f"demo-{step}",
                "at": start + timedelta(minutes=25 * step),
                "driver": route.driver,
                **fields,
            }
        )
        for step, fields in enumerate(happenings)
    ]
