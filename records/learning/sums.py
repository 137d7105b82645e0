"""Imported visits that a merge added up, because both agencies had one on the same date.

Both are set aside as the parts of their sum, so that the import of either can still be undone.
A sum and its parts carry the id of their merge where other rows carry that of an import.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import UTC, datetime

from sqlalchemy import (
    ColumnElement,
    Connection,
    FromClause,
    and_,
    delete,
    exists,
    func,
    insert,
    literal,
    select,
    update,
)

from records.learning.history import Key
from records.storage import schema

_SUFFIX = "-merge"
_history, _replaced = schema.history, schema.replaced_history


def id_at(moment: datetime) -> str:
    """Of an import or a merge. Ids fall as time passes, so a listing by id has the latest first."""
    return f"{2**60 - int(moment.timestamp() * 1e6):x}"


def is_part(rows: FromClause) -> ColumnElement[bool]:
    """Of rows that are set aside."""
    return rows.c.replaced_by.endswith(_SUFFIX)


def join(db: Connection, agency_id: str, into: str) -> None:
    """Give one agency's imported history to another."""
    merge_id, twin = id_at(datetime.now(UTC)) + _SUFFIX, _history.alias()

    def shared_with(key: str, rows: FromClause) -> ColumnElement[bool]:
        return exists().where(twin.c.agency_id == key, _same_day(twin, rows))

    ours = _history.c.agency_id == into, shared_with(agency_id, _history)
    theirs = _history.c.agency_id == agency_id, shared_with(into, _history)
    for side in (ours, theirs):
        parts = select(literal(merge_id), *_history.c).where(*side)
        db.execute(insert(_replaced).from_select(["replaced_by", *_history.c.keys()], parts))
    db.execute(update(_history).where(*ours).values(import_id=merge_id))
    db.execute(delete(_history).where(*theirs))
    # What a part once wrote over stays beside it, under the old id.
    for table in (_replaced, _history):
        moving = table.c.agency_id == agency_id, ~shared_with(into, table)
        db.execute(update(table).where(*moving).values(agency_id=into))
    add_up(db, [merge_id])


def merges_since(db: Connection, import_id: str) -> list[str]:
    since = is_part(_replaced), _replaced.c.replaced_by < import_id
    return list(db.scalars(select(_replaced.c.replaced_by).where(*since).distinct()))


def add_up(db: Connection, merge_ids: Collection[str]) -> set[str]:
    """Make each sum that of the parts that it still has. Returns the agencies whose sums changed.

    Two amounts that are alike are one visit, entered twice.
    """
    parts, changed = _replaced.alias(), set[str]()
    for merge_id in sorted(merge_ids, reverse=True):  # one sum may be a part of a later one
        for table in (_replaced, _history):
            is_sum = table.c.import_id == merge_id
            its_own = parts.c.replaced_by == merge_id, _same_day(parts, table)
            amount = select(func.sum(parts.c.amount.distinct())).where(*its_own).scalar_subquery()
            differs = is_sum, table.c.amount.is_distinct_from(amount)
            changed.update(db.scalars(select(table.c.agency_id).where(*differs)))
            db.execute(delete(table).where(is_sum, ~exists().where(*its_own)))
            delivered = exists().where(*its_own, parts.c.delivered)
            db.execute(update(table).where(is_sum).values(amount=amount, delivered=delivered))
    return changed


def parts_of(db: Connection, agency_ids: Collection[str]) -> dict[Key, set[float]]:
    """The amounts that each of these agencies' sums is made of."""
    is_its_own = and_(_replaced.c.replaced_by == _history.c.import_id, is_part(_replaced))
    query = (
        select(_history.c.agency_id, _history.c.category, _history.c.date, _replaced.c.amount)
        .join_from(_history, _replaced, and_(is_its_own, _same_day(_history, _replaced)))
        .where(_history.c.agency_id.in_(agency_ids), _history.c.import_id.endswith(_SUFFIX))
    )
    amounts: dict[Key, set[float]] = defaultdict(set)
    for agency_id, category, day, amount in db.execute(query):
        amounts[agency_id, category, day].add(amount)
    return dict(amounts)


def _same_day(one: FromClause, other: FromClause) -> ColumnElement[bool]:
    return and_(one.c.category == other.c.category, one.c.date == other.c.date)
