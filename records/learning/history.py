"""What agencies have requested: imported from sheets, or recorded on runs."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from itertools import chain
from typing import Literal, NamedTuple, TypeAlias

from sqlalchemy import Connection, or_, select

from records.runs.events import standing
from records.runs.store import events_by_run
from records.storage import schema
from records.storage.database import Database
from records.storage.register import Outcome

AGENCIES_PER_QUERY = 2_000

_history, _events = schema.history.c, schema.events.c
_ROWS_PER_STATEMENT = 1_000
# Written out, so that no work is done row by row in Python while drivers' syncs wait for SQLite.
_UPSERT = """
    INSERT INTO history (agency_id, category, date, amount, delivered) VALUES {rows}
    ON CONFLICT (agency_id, category, date)
    DO UPDATE SET amount = excluded.amount, delivered = excluded.delivered
"""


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
    db: Connection, agency_ids: Collection[str], first: date = date.min, last: date = date.max
) -> dict[str, Requests]:
    """One request for each visit from `first` to `last`. A run's record beats a sheet's."""
    visits: dict[tuple[str, str], dict[date, Request]] = defaultdict(dict)
    for batch in batches(agency_ids):
        for agency, category, day, amount, delivered in _imported(db, batch, first, last):
            visits[agency, category][day] = Request(
                day, amount, "delivered" if delivered else "sheet"
            )
        for agency, category, day, amount in _recorded(db, batch, first, last):
            # A second delivery on one day tops up the largest request.
            other = visits[agency, category].get(day)
            if other is None or other.source != "run" or other.amount < amount:
                visits[agency, category][day] = Request(day, amount, "run")
    requests: dict[str, Requests] = defaultdict(dict)
    for (agency, category), by_date in visits.items():
        requests[agency][category] = sorted(by_date.values())
    return dict(requests)


def compare(
    db: Connection, rows: Sequence[HistoryRow]
) -> tuple[list[HistoryRow], Counter[Outcome]]:
    """The rows that would change what is stored, and a count of all by what they would do."""
    changes = {row[:3]: row for row in rows}
    first, last = min(row.date for row in rows), max(row.date for row in rows)
    updated = 0
    for batch in batches({row.agency for row in rows}):
        for agency, category, day, amount, delivered in _imported(db, batch, first, last):
            if (row := changes.get((agency, category, day))) is None:
                continue
            # A request says more than a delivery does, so a delivery never replaces one.
            if (row.amount, row.delivered) == (amount, delivered) or row.delivered > delivered:
                del changes[agency, category, day]
            else:
                updated += 1
    outcomes = {
        Outcome.CREATED: len(changes) - updated,
        Outcome.UPDATED: updated,
        Outcome.UNCHANGED: len(rows) - len(changes),
    }
    return list(changes.values()), Counter(outcomes)


def store(database: Database, rows: Sequence[HistoryRow]) -> None:
    """Add or replace the rows in one transaction. In key order, the index fills fastest."""
    days = {day: day.isoformat() for day in {row.date for row in rows}}
    values = sorted((row.agency, row.category, days[row.date], *row[3:]) for row in rows)
    marks = "(?, ?, ?, ?, ?)" if database.is_sqlite else "(%s, %s, %s, %s, %s)"
    with database.write("history") as db:
        for start in range(0, len(values), _ROWS_PER_STATEMENT):
            some = values[start : start + _ROWS_PER_STATEMENT]
            statement = _UPSERT.format(rows=", ".join([marks] * len(some)))
            db.exec_driver_sql(statement, tuple(chain.from_iterable(some)))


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


def _recorded(
    db: Connection, agency_ids: list[str], first: date, last: date
) -> Iterator[tuple[str, str, date, float]]:
    """The deliveries that stand. Only a run with a void or a correction needs to be read whole."""
    other = schema.events.alias().c
    amendment = select(other.id).where(
        other.date == _events.date,
        other.route_id == _events.route_id,
        or_(other.kind == "void", other.replaces.is_not(None)),
    )
    query = select(
        _events.agency, _events.category, _events.date, _events.demand, _events.route_id
    ).where(_events.agency.in_(agency_ids), _events.date.between(first, last))
    deliveries = query.add_columns(amendment.exists()).where(_events.kind == "delivery")
    amended: dict[date, set[str]] = defaultdict(set)
    for agency, category, day, demand, route_id, is_amended in db.execute(deliveries):
        if is_amended:
            amended[day].add(route_id)
        else:
            yield agency, category, day, demand
    if amended:
        yield from _standing_in(db, amended, set(agency_ids))


def _standing_in(
    db: Connection, routes_by_date: dict[date, set[str]], agency_ids: set[str]
) -> Iterator[tuple[str, str, date, float]]:
    for day, route_ids in routes_by_date.items():
        stored = events_by_run(db, _events.date == day, _events.route_id.in_(route_ids))
        for events in stored.values():
            for event in standing(events):
                if event.kind == "delivery" and event.agency in agency_ids and event.category:
                    yield event.agency, event.category, day, event.demand or 0
