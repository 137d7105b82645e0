"""What agencies have requested: imported from sheets, or recorded on runs."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from sqlalchemy import Connection, select

from records.runs.events import Delivery
from records.runs.store import standing_events
from records.storage import schema

AGENCIES_PER_QUERY = 2_000

_history = schema.history.c

Key: TypeAlias = tuple[str, str, date]  # the agency, category and date of a request


class HistoryRow(NamedTuple):
    agency: str
    category: str
    date: date
    amount: float
    delivered: bool


class Request(NamedTuple):
    date: date
    amount: float
    source: Literal["run", "sheet", "delivered"]  # the last is a sheet of amounts handed over


Requests: TypeAlias = dict[str, list[Request]]  # by category, oldest first


def of_agency(db: Connection, agency_id: str) -> Requests:
    return of_agencies(db, [agency_id]).get(agency_id, {})


def of_agencies(
    db: Connection,
    agency_ids: Collection[str],
    first: date = date.min,
    last: date = date.max,
    *,
    removed_too: bool = False,
) -> dict[str, Requests]:
    """One request for each visit from `first` to `last`. A run's record beats a sheet's."""
    visits: dict[tuple[str, str], dict[date, Request]] = defaultdict(dict)
    for batch in batches(agency_ids):
        for agency, category, day, amount, delivered in _imported(db, batch, first, last):
            visits[agency, category][day] = Request(
                day, amount, "delivered" if delivered else "sheet"
            )
        for (agency, category, day), amount in recorded(db, batch, first, last).items():
            visits[agency, category][day] = Request(day, amount, "run")
        for agency, category, day in () if removed_too else removed(db, batch):
            visits[agency, category].pop(day, None)
    requests: dict[str, Requests] = defaultdict(dict)
    for (agency, category), by_date in visits.items():
        if by_date:
            requests[agency][category] = sorted(by_date.values())
    return dict(requests)


def recorded(
    db: Connection, agency_ids: Collection[str], first: date, last: date
) -> dict[Key, float]:
    """The requests on runs. A second delivery on one day tops up the largest request."""
    amounts: dict[Key, float] = {}
    for (day, _), each in standing_events(db, Delivery, "agency", agency_ids, first, last):
        key = each.agency, each.category, day
        amounts[key] = max(each.demand, amounts.get(key, 0))
    return amounts


def removed(db: Connection, agency_ids: Collection[str]) -> set[Key]:
    marks = schema.removed_visits
    return {row[:] for row in db.execute(select(marks).where(marks.c.agency_id.in_(agency_ids)))}


def batches(agency_ids: Collection[str]) -> Iterator[list[str]]:
    ordered = sorted(agency_ids)
    for start in range(0, len(ordered), AGENCIES_PER_QUERY):
        yield ordered[start : start + AGENCIES_PER_QUERY]


def _imported(
    db: Connection, agency_ids: list[str], first: date, last: date
) -> Iterator[tuple[str, str, date, float, bool]]:
    columns = (_history[name] for name in ("agency_id", "category", "date", "amount", "delivered"))
    query = select(*columns).where(_history.agency_id.in_(agency_ids))
    yield from db.execute(query.where(_history.date.between(first, last)))
