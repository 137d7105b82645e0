"""All that an agency sees on its own page. Nothing here is of any other agency."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta
from itertools import islice

from sqlalchemy import Connection, select, union

from policy_tables import Demand
from records.agenda import calls, closures, stated
from records.agenda.closures import Closure
from records.asking import typed_amounts, visits
from records.asking.visits import Visit
from records.food_bank import FoodBank
from records.network import agencies, depot, merged
from records.network.agencies import Agency
from records.network.depot import Depot
from records.planning import timetables
from records.reports import statements
from records.reports.statements import Line
from records.runs import store
from records.storage import schema

PAST_VISITS = 12
_LOOKS_BACK = timedelta(days=366)
_ROUNDED_TO_MINUTES = 15


@dataclass(frozen=True)
class Request:
    usual: float
    stated: float | None
    phoned: float | None  # a dispatcher's entry, which wins


@dataclass(frozen=True)
class ComingVisit:
    route_id: str
    date: date
    is_certain: bool
    about: time | None
    requests: Mapping[str, Request]  # by category

    @property
    def is_answered(self) -> bool:
        return any(request.stated is not None for request in self.requests.values())


@dataclass(frozen=True)
class OwnPage:
    food_bank: Depot
    agency: Agency
    today: date
    unit: str
    visits: list[ComingVisit]
    closures: list[Closure]
    past: list[Line]  # latest first


def read(bank: FoodBank, agency_id: str) -> OwnPage:
    today = bank.today()
    with bank.snapshot() as db:
        agency, food_bank = agencies.get(db, agency_id), depot.get(db)
        coming = [(v, _requests(db, agency, v)) for v in visits.coming(db, agency_id, today)]
        closed = closures.between(db, today, agency_ids=[agency_id])
        past = _past(db, agency_id, today)
    shown = [
        ComingVisit(v.route.id, v.date, v.is_certain, _about(bank, agency_id, v), requests)
        for v, requests in coming
    ]
    return OwnPage(food_bank, agency, today, bank.unit, shown, closed, past)


def is_unusual(amount: float, usual: Demand) -> bool:
    """Whether to ask the agency to look at its figure again. Needing none is never a slip."""
    return amount != typed_amounts.rounded(usual.mean) and usual.is_unusual(amount)


def _requests(db: Connection, agency: Agency, visit: Visit) -> dict[str, Request]:
    phoned = calls.get(db, visit.route.id, visit.date)
    said = stated.amounts(stated.get(db, visit.route.id, visit.date), [agency.id])
    return {
        category: Request(
            typed_amounts.rounded(usual.mean),
            said.get(category, {}).get(agency.id),
            phoned.get(category, {}).get(agency.id),
        )
        for category, usual in agency.believed.items()
    }


def _about(bank: FoodBank, agency_id: str, visit: Visit) -> time | None:
    minute = timetables.of_run(bank, visit.route, visit.date).arrival(agency_id)
    if minute is None:
        return None
    hours, minutes = divmod(round(minute / _ROUNDED_TO_MINUTES) * _ROUNDED_TO_MINUTES, 60)
    return time(hours % 24, minutes)


def _past(db: Connection, agency_id: str, today: date) -> list[Line]:
    """The lines of the agency's statement, read from its own routes alone."""
    first = today - _LOOKS_BACK
    ids = [agency_id, *(old for old, into in merged.survivors(db).items() if into == agency_id)]
    events, stops, changes = schema.events.c, schema.stops.c, schema.stop_changes.c
    ever_on = union(
        select(events.route_id).where(events.agency.in_(ids), events.date >= first),
        select(stops.route_id).where(stops.agency_id == agency_id),
        select(changes.route_id).where(changes.agency_id == agency_id),
    )
    runs = store.latest_first(db, first, today, db.scalars(ever_on).all())
    by_visit = (
        list(statements.lines_of(day, run, agency_id)) for (day, _), run in runs if run.standing
    )
    return [line for lines in islice(filter(None, by_visit), PAST_VISITS) for line in lines]
