"""What agencies have requested: imported from sheets, or recorded on runs."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from itertools import chain
from typing import Literal, NamedTuple, TypeAlias

from sqlalchemy import Connection, select

from records.runs.events import Delivery
from records.runs.store import standing_events
from records.storage import schema
from records.storage.database import Database
from records.storage.register import Outcome

AGENCIES_PER_QUERY = 2_000

_history = schema.history.c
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
        for (day, _), each in standing_events(db, Delivery, "agency", batch, first, last):
            # A second delivery on one day tops up the largest request.
            by_date = visits[each.agency, each.category]
            if (
                day not in by_date
                or by_date[day].source != "run"
                or by_date[day].amount < each.demand
            ):
                by_date[day] = Request(day, each.demand, "run")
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
