"""All that a phone keeps apart from its tables, and a cheap way to tell whether it has changed."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, Date, Text, bindparam, func, select, union

from records.advice import day_plans
from records.agenda import assignments, calls, saved_loads, stand_ins, stated
from records.food_bank import FoodBank
from records.network import agencies, donors, drivers, plans, routes
from records.network.agencies import Agency
from records.network.donors import Donor
from records.network.drivers import Driver
from records.network.plans import KnownDemands
from records.network.routes import Route
from records.runs import store
from records.runs.events import Event
from records.storage import edition, schema

DAYS_HELD = 30
"""How far back a phone keeps what it has sent, in case the server is restored from a backup."""

_runs, _routes, _stand_ins = schema.runs.c, schema.routes.c, schema.stand_ins.c
_events = schema.events.c
_DRIVER, _SINCE = bindparam("driver", type_=Text), bindparam("since", type_=Date)
_IS_RECENT = _runs.date >= _SINCE
_IS_THEIRS = _runs.route_id.in_(
    union(
        select(_routes.id).where(_routes.driver_id == _DRIVER),
        select(_stand_ins.route_id).where(
            _stand_ins.driver_id == _DRIVER, _stand_ins.date >= _SINCE
        ),
        select(_runs.route_id).where(_runs.driver_id == _DRIVER, _IS_RECENT).correlate(None),
    )
)
# After a restore, a run can grow back to its old length with other events. This tells them apart.
_LAST_EVENT = (
    select(_events.id)
    .where(_events.date == _runs.date, _events.route_id == _runs.route_id)
    .order_by(-_events.sequence)  # with DESC, PostgreSQL may walk every event by its key
    .limit(1)
    .label("last_event")
)
_STATE = select(edition.CURRENT, func.sum(_runs.event_count), func.max(_runs.touched_at))
_STATE_OF_ALL = _STATE.where(_IS_RECENT)
_STATE_OF_DRIVER = _STATE_OF_ALL.where(_IS_THEIRS)


class PhoneDay(NamedTuple):
    date: date
    table: str
    known_demands: KnownDemands
    stated_demands: KnownDemands
    suggested_load: saved_loads.Amounts


@dataclass(frozen=True)
class PhoneRoute:
    id: str
    name: str
    own: bool
    table: str
    typical_supply: dict[str, float]
    agencies: list[Agency]
    donors: list[Donor]
    days: list[PhoneDay]


@dataclass(frozen=True)
class OpenRun:
    route: str
    date: date
    events: Sequence[Event]


@dataclass(frozen=True)
class EarlierRun:
    route: str
    date: date
    count: int
    last_event: str


@dataclass(frozen=True)
class Refresh:
    today: date
    timezone: str
    unit: str
    driver: Driver | None
    routes: list[PhoneRoute]
    runs: list[OpenRun]
    earlier_runs: list[EarlierRun]


def tag(bank: FoodBank, driver_id: str | None) -> str:
    """Changes whenever `read` would, for the price of one query."""
    today = bank.today()
    with bank.read() as db:
        query = _STATE_OF_DRIVER if driver_id else _STATE_OF_ALL
        state = db.execute(query, {"driver": driver_id, "since": _since(today)}).one()
    facts = driver_id, today, str(bank.timezone), bank.unit, *state
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:24]


def read(bank: FoodBank, driver_id: str | None) -> Refresh:
    """For a driver or, with None, for a dispatcher, whose phone has every route."""
    today = bank.today()
    yesterday, (_, last) = today - timedelta(days=1), assignments.horizon(today)
    with bank.snapshot() as db:
        theirs: list[ColumnElement[bool]] = [_IS_THEIRS] if driver_id else []
        recent = db.execute(
            select(_runs.route_id, _runs.date, _runs.event_count, _runs.driver_id, _LAST_EVENT)
            .where(_IS_RECENT, _runs.date <= today, *theirs)
            .order_by(_runs.date, _runs.route_id),
            {"driver": driver_id, "since": _since(today)},
        ).all()
        # A run stays with the phone that began it, even when its route is given to another.
        begun = [row for row in recent if row.date >= yesterday]
        also = {row.route_id for row in begun if row.driver_id == driver_id}
        if driver_id:
            also |= stand_ins.routes_covered_by(db, driver_id, yesterday, last)
        driven = routes.listing(db, driver=driver_id, also=also)
        days = assignments.days_driven(db, driven, driver_id, today, last)
        begun = [row for row in begun if row.route_id in days]
        keys = {(day, key) for key in days for day in days[key]}
        runs = store.some(db, keys | {(row.date, row.route_id) for row in begun})
        phoned = calls.of_runs(db, days.keys(), yesterday, last)
        answers = stated.of_runs(db, days.keys(), yesterday, last)
        sheets = saved_loads.between(db, yesterday, last)
        coming: dict[str, list[tuple[PhoneDay, plans.Plan]]] = {key: [] for key in days}
        for (day, key), plan in day_plans.of_runs(db, runs).items():
            if plan.stops:
                known = phoned.get((key, day), {})
                said = stated.amounts(answers.get((key, day), {}), plan.stops)
                load = sheets[day].by_route.get(key, {}) if day in sheets else {}
                coming[key].append((PhoneDay(day, plan.tag, known, said, load), plan))
        return Refresh(
            today=today,
            timezone=str(bank.timezone),
            unit=bank.unit,
            driver=drivers.get(db, driver_id) if driver_id else None,
            routes=[_route(db, route, driver_id, coming[route.id]) for route in driven],
            runs=[OpenRun(key, day, run.events) for (day, key), run in runs.items() if run.events],
            earlier_runs=[
                EarlierRun(row.route_id, row.date, row.event_count, row.last_event)
                for row in recent
                if row.date < yesterday
            ],
        )


def _route(
    db: Connection, route: Route, driver_id: str | None, days: list[tuple[PhoneDay, plans.Plan]]
) -> PhoneRoute:
    plan = plans.get(db, route.id)
    every_plan = [plan, *(each for _, each in days)]
    stops = dict.fromkeys(stop for each in every_plan for stop in each.stops)
    pickups = dict.fromkeys([*route.donors, *(key for each in every_plan for key in each.gives)])
    visited, giving = agencies.by_id(db, stops), donors.by_id(db, pickups)
    typical = {category: route.typical_load(category) for category in plan.categories}
    return PhoneRoute(
        id=route.id,
        name=route.name,
        own=driver_id in (None, route.driver),
        table=plan.tag,
        typical_supply={category: load for category, load in typical.items() if load},
        agencies=[visited[key] for key in stops],
        donors=[giving[key] for key in pickups],
        days=[day for day, _ in days],
    )


def _since(today: date) -> date:
    return today - timedelta(days=DAYS_HELD + 1)
