"""Some months of made-up runs, so that the demo's reports and fits have something to show."""

import random
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

import policy_tables
from policy_tables import Demand, Table
from records.food_bank import FoodBank
from records.learning import donations, refit
from records.network import plans, routes
from records.network.plans import Plan
from records.network.routes import Route
from records.runs import intake
from records.runs.events import Event, from_fields
from server.cli.demo.county import AGENCIES, DONORS
from server.cli.demo.records import LAKESIDE

WEEKS = 13
CHANCE_OF_IGNORING_ADVICE = 0.05
SHORT_LOAD = 0.7  # of the typical one, on the day that a stop went without
_SEED = 1


@dataclass
class _Cargo:
    table: Table
    demands: list[Demand]
    supply: float
    lowest: float = 1


def create(bank: FoodBank) -> None:
    chance, today = random.Random(_SEED), bank.today()
    span = today - timedelta(weeks=WEEKS), today - timedelta(days=1)
    with bank.read() as db:
        planned = [(route, plans.get(db, route.id)) for route in routes.listing(db)]
    for route, plan in planned:
        tables = {
            category: policy_tables.solve(plan.demands(category), plan.donations(category))
            for category in plan.categories
        }
        days = list(route.schedule.dates(*span)) if route.schedule else []
        with intake.opened(bank, route.id, *days) as runs:
            for run in runs:
                is_bad_day = route.id == LAKESIDE.id and run.day == days[-1]
                happenings = _happenings(route, plan, tables, chance, is_bad_day=is_bad_day)
                run.take(_stamped(bank, route, run.day, happenings))
    refit.refit(bank, [agency.id for agency in AGENCIES])
    donations.refit(bank, [donor.id for donor in DONORS])


def _happenings(
    route: Route,
    plan: Plan,
    tables: Mapping[str, Table],
    chance: random.Random,
    *,
    is_bad_day: bool,
) -> Iterator[dict[str, Any]]:
    """On the bad day the load is short, and the driver hands over all that is asked."""
    truck = {}
    for category, table in tables.items():
        share = SHORT_LOAD if is_bad_day else chance.uniform(0.85, 1.15)
        load = round(share * (route.typical_load(category) or 0))
        truck[category] = _Cargo(table, plan.demands(category), load)
        yield {"kind": "pickup", "category": category, "amount": load}
    for stop, agency in enumerate(plan.stops):
        wanted = {name: cargo for name, cargo in truck.items() if cargo.demands[stop].mean}
        if not any(cargo.supply for cargo in wanted.values()):
            yield {"kind": "skip", "agency": agency, "reason": "ran_out"}
            wanted = {}
        for category, cargo in wanted.items():
            follows = not is_bad_day and chance.random() > CHANCE_OF_IGNORING_ADVICE
            delivery = _delivery(cargo, stop, plan.increment, chance, follows_advice=follows)
            yield {"kind": "delivery", "category": category, "agency": agency, **delivery}
        for donor in (donor for donor, after in plan.pickup_after.items() if after == agency):
            for category, usual in plan.gives[donor].items():
                amount = _drawn(Demand.from_dict(usual), chance)
                truck[category].supply += amount
                yield {"kind": "pickup", "category": category, "donor": donor, "amount": amount}
    yield {"kind": "finish"}


def _delivery(
    cargo: _Cargo, stop: int, increment: float, chance: random.Random, *, follows_advice: bool
) -> dict[str, float]:
    asked = _drawn(cargo.demands[stop], chance)
    advised = cargo.table.advise(
        stop,
        supply=cargo.supply,
        min_fill_rate=cargo.lowest,
        demand=asked,
        increment=increment,
        policy="generous",
    ).allocation
    given = advised if follows_advice else min(asked, cargo.supply)
    cargo.supply, cargo.lowest = cargo.supply - given, min(cargo.lowest, given / asked)
    return {"demand": asked, "advised": advised, "amount": given}


def _drawn(usual: Demand, chance: random.Random) -> int:
    shape = (usual.mean / usual.sd) ** 2
    return max(1, round(chance.gammavariate(shape, usual.mean / shape)))


def _stamped(
    bank: FoodBank, route: Route, day: date, happenings: Iterable[dict[str, Any]]
) -> list[Event]:
    start = datetime.combine(day, time(8), bank.timezone)
    return [
        from_fields(
            {
                "id": f"demo-{step}",
                "at": start + timedelta(minutes=20 * step),
                "driver": route.driver,
                **fields,
            }
        )
        for step, fields in enumerate(happenings)
    ]
