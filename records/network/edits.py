"""Records before and after an edit, as JSON that can be kept in order to undo it.

A state is made from the table's own columns, so a column that is added later is covered too.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any, TypeAlias, TypedDict

from sqlalchemy import Connection, select

from records.storage import schema
from records.storage.register import ROUTES, Register

State: TypeAlias = dict[str, Any]

# Nobody edits these: they follow from the rest.
_DERIVED = {"id", "revision", "learned", "plan_revision", "table_version", "job_id", "failure"}


class Edit(TypedDict):
    noun: str
    id: str
    before: State | None  # None for a record that the edit added
    after: State
    during: list[str]  # when the edit began and ended, which finds its rows in the record's log


@contextmanager
def noted(db: Connection, keys: Mapping[Register, Collection[str]]) -> Iterator[list[Edit]]:
    """A list that, once the block ends, has an edit for each of these records that it changed."""
    made: list[Edit] = []
    began = datetime.now(UTC)
    before = {register: states(db, register, ids) for register, ids in keys.items()}
    yield made
    during = [began.isoformat(), datetime.now(UTC).isoformat()]
    for register, ids in keys.items():
        made += [
            Edit(noun=register.noun, id=key, before=old, after=new, during=during)
            for key, new in states(db, register, ids).items()
            if (old := before[register].get(key)) != new
        ]


def states(db: Connection, register: Register, keys: Collection[str]) -> dict[str, State]:
    """Of those of the records that exist. A route's state includes its stops."""
    found = {
        row.id: {str(name): each for name, each in row._asdict().items() if name not in _DERIVED}
        for row in register.some(db, keys)
    }
    if register is ROUTES:
        stops, columns = defaultdict(list), schema.stops.c
        query = select(schema.stops).where(columns.route_id.in_(found)).order_by(columns.position)
        for stop in db.execute(query):
            stops[stop.route_id].append(stop.agency_id)
        found = {key: state | {"stops": stops[key]} for key, state in found.items()}
    return found
