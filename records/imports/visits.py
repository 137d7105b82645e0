"""Writing a sheet's visits into history, and taking them out again.

Each row of history names the import that wrote it, and a row that is written over is set aside.
So undoing needs no copy of the sheet, however long that was.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import chain
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    FromClause,
    and_,
    delete,
    exists,
    func,
    insert,
    select,
    update,
)

from records.errors import StaleError
from records.learning import history, sums
from records.learning.history import HistoryRow
from records.storage import schema
from records.storage.register import Outcome

_KEY = ("agency_id", "category", "date")
_VALUES = ("amount", "delivered", "import_id")
_ROWS_PER_STATEMENT = 1_000
_history, _replaced = schema.history, schema.replaced_history


class Visits:
    """A sheet's rows, sorted out against what is stored before anything is locked."""

    def __init__(self, db: Connection, rows: Sequence[HistoryRow]) -> None:
        changes = {row[:3]: row for row in rows}
        first, last = min(row.date for row in rows), max(row.date for row in rows)
        self._replaced: list[tuple[Any, ...]] = []
        self.removed: list[HistoryRow] = []
        """The rows whose visits a dispatcher has removed from history."""
        for batch in history.batches({row.agency for row in rows}):
            self.removed += filter(None, map(changes.get, history.removed(db, batch)))
            # What a run recorded counts instead, so a sheet that agrees with it has no news.
            for key, amount in history.recorded(db, batch, first, last).items():
                if key in changes and changes[key][3:] == (amount, False):
                    del changes[key]
            theirs = _history.c.agency_id.in_(batch), _history.c.date.between(first, last)
            parts = sums.parts_of(db, batch)
            for old in db.execute(select(*_history.c[_KEY + _VALUES]).where(*theirs)):
                if (row := changes.get(key := old[:3])) is None:
                    continue
                # A request says more than a delivery does, so a delivery never replaces one.
                is_known = row[3:] == old[3:5] or row.amount in parts.get(key, ())
                if is_known or row.delivered > old.delivered:
                    del changes[key]
                else:
                    self._replaced.append(tuple(old))
        self.changed = list(changes.values())
        self.outcomes = Counter(
            {
                Outcome.CREATED: len(changes) - len(self._replaced),
                Outcome.UPDATED: len(self._replaced),
                Outcome.UNCHANGED: len(rows) - len(changes),
            }
        )
        # In key order, the index fills fastest.
        self.changed.sort()

    def store(self, db: Connection, import_id: str) -> None:
        """Raises StaleError if another import has added some of the visits meanwhile."""
        if self._replaced:
            _insert(
                db, "replaced_history", _KEY + _VALUES, "replaced_by", import_id, self._replaced
            )
            replaced = _same_visit(_replaced, _history), _replaced.c.replaced_by == import_id
            db.execute(delete(_history).where(exists().where(*replaced)))
        columns = (*_KEY, "amount", "delivered")
        if _insert(db, "history", columns, "import_id", import_id, self.changed) < len(
            self.changed
        ):
            raise StaleError("Another import added some of these visits just now. Import it again.")


def take_back(db: Connection, import_id: str, *, discard: bool) -> tuple[set[str], list[str]]:
    """Returns the agencies whose history changed, and a sentence for each later edit that stays."""
    written_over = _replaced.c.import_id == import_id
    merges = sums.merges_since(db, import_id)
    kept = [] if discard else _later_edits(db, import_id)
    if discard:
        _claim_again(db, import_id)
    own = _replaced.alias()
    earlier = _same_visit(own, _replaced), own.c.replaced_by == import_id
    # If a later import is undone too, its rows go back to what they were before this one.
    db.execute(delete(_replaced).where(written_over, ~exists().where(*earlier)))
    as_before = {name: select(own.c[name]).where(*earlier).scalar_subquery() for name in _VALUES}
    db.execute(update(_replaced).where(written_over).values(as_before))

    mine, set_aside = _history.c.import_id == import_id, _replaced.c.replaced_by == import_id
    agency_ids = set(db.scalars(select(_history.c.agency_id).where(mine).distinct()))
    still_stands = exists().where(_same_visit(_history, _replaced), mine)
    db.execute(delete(_replaced).where(set_aside, ~still_stands))
    db.execute(delete(_history).where(mine))
    returning = select(*_replaced.c[_KEY + _VALUES]).where(set_aside)
    db.execute(insert(_history).from_select(_KEY + _VALUES, returning))
    db.execute(delete(_replaced).where(set_aside))
    agency_ids |= sums.add_up(db, merges)
    _forget_removals(db, agency_ids)
    return agency_ids, kept


def _later_edits(db: Connection, import_id: str) -> list[str]:
    query = (
        select(schema.agencies.c.name, func.count(), func.min(_replaced.c.date))
        .join_from(_replaced, schema.agencies)
        .where(_replaced.c.import_id == import_id, ~sums.is_part(_replaced))
        .group_by(schema.agencies.c.id, schema.agencies.c.name)
    )
    return [
        f'A later import changed what "{name}" asked for on {first}'
        + (f" and {count - 1:,} more." if count > 1 else ".")
        for name, count, first in db.execute(query.order_by(schema.agencies.c.name))
    ]


def _claim_again(db: Connection, import_id: str) -> None:
    """Make the rows that later imports wrote over this import's again, to go with the rest.

    Where a merge has since added the visit to another, that is its part and never the sum.
    """
    over, part = _replaced.alias(), _replaced.alias()
    was_mine = over.c.import_id == import_id
    again = exists().where(_same_visit(over, _history), was_mine)
    since = sums.is_part(part), part.c.replaced_by < import_id
    is_summed = exists().where(_same_visit(part, _history), *since)
    db.execute(update(_history).where(again, ~is_summed).values(import_id=import_id))
    is_mine = exists().where(_same_visit(over, _replaced), was_mine)
    later = sums.is_part(_replaced), _replaced.c.replaced_by < import_id
    db.execute(update(_replaced).where(is_mine, *later).values(import_id=import_id))
    mine = exists().where(_same_visit(_history, _replaced), _history.c.import_id == import_id)
    db.execute(delete(_replaced).where(mine, _replaced.c.replaced_by < import_id))


def _forget_removals(db: Connection, agency_ids: set[str]) -> None:
    """The removal of a visit that is gone would hide the next one imported for that date."""
    marks, events = schema.removed_visits, schema.events.c
    on_a_run = events.agency == marks.c.agency_id, events.date == marks.c.date
    orphaned = ~exists().where(_same_visit(_history, marks)), ~exists().where(*on_a_run)
    for batch in history.batches(agency_ids):
        db.execute(delete(marks).where(marks.c.agency_id.in_(batch), *orphaned))


def _same_visit(one: FromClause, other: FromClause) -> ColumnElement[bool]:
    return and_(*(one.c[name] == other.c[name] for name in _KEY))


def _insert(
    db: Connection,
    table: str,
    columns: Sequence[str],
    id_column: str,
    import_id: str,
    rows: Sequence[tuple[Any, ...]],
) -> int:
    """Written out, so that little is done row by row in Python while drivers' syncs wait.

    The import's id is our own making, so it can stand in the statement. Returns the rows added.
    """
    mark = "?" if db.dialect.name == "sqlite" else "%s"
    marks = f"({', '.join([mark] * len(columns))}, '{import_id}')"
    as_text, added = cache(date.isoformat), 0
    for start in range(0, len(rows), _ROWS_PER_STATEMENT):
        some = rows[start : start + _ROWS_PER_STATEMENT]
        values = list(chain.from_iterable(some))
        dates = slice(_KEY.index("date"), None, len(columns))
        values[dates] = map(as_text, values[dates])
        statement = (
            f"INSERT INTO {table} ({', '.join(columns)}, {id_column}) "
            f"VALUES {', '.join([marks] * len(some))} ON CONFLICT DO NOTHING"
        )
        added += db.exec_driver_sql(statement, tuple(values)).rowcount
    return added
