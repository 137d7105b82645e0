"""Years of made-up runs, made in seconds: one week is driven, and its rows are copied back."""

import random
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, Table, bindparam, func, insert, select

from policy_tables import Demand
from records.food_bank import FoodBank
from records.network import agencies, drivers, routes
from records.runs.events import from_fields
from records.runs.intake import Intake
from records.schedules.rule import Schedule
from records.storage import schema

ROUTES, STOPS = 30, 8
DRIVER = "van"

_WEEK = 7
_USUAL, _SD = 100, 30


def set_up(bank: FoodBank) -> dict[str, tuple[str, ...]]:
    """Daily routes, each with agencies of its own. Returns their stops."""
    made = {f"route-{r}": tuple(f"agency-{r}-{s}" for s in range(STOPS)) for r in range(ROUTES)}
    with bank.edit() as db:
        drivers.save(db, drivers.Driver(DRIVER, "Van driver"))
        for route, stops in made.items():
            for stop in stops:
                agencies.save(db, agencies.Agency(stop, stop, {"food": Demand.gamma(_USUAL, _SD)}))
            routes.save(db, routes.Route(route, route, stops, schedule=Schedule("FREQ=DAILY")))
    return made


def drive(bank: FoodBank, stops: Mapping[str, Sequence[str]], days: int) -> int:
    """Every route goes out on each of so many days up to today. Returns the count of events."""
    chance, dates = random.Random(1), [bank.today() - timedelta(days=ago) for ago in range(days)]
    with bank.write() as db:
        for day in dates[:_WEEK]:
            for route, its_stops in stops.items():
                entries = enumerate(_entries(chance, its_stops))
                events = [from_fields({"id": f"e{n}", "at": bank.now(), **e}) for n, e in entries]
                Intake(bank, db, route, day).take(events)
        copies = [
            {"source": dates[ago % _WEEK], "date": day, "day_ends_at": bank.end_of(day)}
            for ago, day in enumerate(dates)
        ]
        for table in (schema.runs, schema.events):
            _copy(db, table, copies[_WEEK:])
        return db.scalar(select(func.count()).select_from(schema.events)) or 0


def _entries(chance: random.Random, stops: Sequence[str]) -> Iterator[dict[str, Any]]:
    """A day on which a stop may be closed, a figure corrected, or the truck run out."""
    left = round(0.85 * _USUAL * len(stops))
    yield {"kind": "pickup", "amount": left, "donor": "A made-up grocer"}
    for number, stop in enumerate(stops, start=1):
        if not left or chance.random() < 0.03:
            yield {"kind": "skip", "agency": stop, "reason": "closed" if left else "ran_out"}
            continue
        demand = max(1, round(chance.gauss(_USUAL, _SD)))
        amount = min(left, round(0.8 * demand))
        left -= amount
        visit = {"kind": "delivery", "agency": stop, "demand": demand, "amount": amount}
        yield visit | {"advised": amount, "policy_version": 1}
        if number == 1 and chance.random() < 0.1:
            yield visit | {"demand": demand + 10, "replaces": "e1"}
    yield {"kind": "finish"}


def _copy(db: Connection, table: Table, copies: Sequence[Mapping[str, object]]) -> None:
    if not copies:
        return
    columns = [column for column in table.columns if column.name != "sequence"]
    values = [bindparam(c.name, type_=c.type) if c.name in copies[0] else c for c in columns]
    rows = select(*values).where(table.c.date == bindparam("source")).order_by(*table.primary_key)
    db.execute(insert(table).from_select(columns, rows), copies)
