"""What agencies, donors, drivers, routes and trucks share: an id, a revision, and archiving."""

from collections.abc import Collection, Mapping, Sequence
from enum import StrEnum
from typing import Any, TypeAlias

from sqlalchemy import ColumnElement, Connection, Row, Table, bindparam, insert, select, update

from records.errors import Fault, NotFoundError, StaleError
from records.storage import schema

Record: TypeAlias = Row[*tuple[Any, ...]]


class Outcome(StrEnum):
    CREATED = "created"
    UPDATED = "updated"
    UNCHANGED = "unchanged"


class Register:
    def __init__(self, noun: str, table: Table) -> None:
        self.noun, self.table = noun, table
        # Built once, because building a statement costs more than running it.
        among_keys = table.c.id.in_(bindparam("keys", expanding=True))
        self._one = select(table).where(table.c.id == bindparam("key"))
        self._some = select(table).where(among_keys)
        self._ids = select(table.c.id).where(among_keys)

    def find(self, db: Connection, key: str) -> Record | None:
        """The row, even if it is archived."""
        return db.execute(self._one, {"key": key}).first()

    def missing(self, key: str) -> NotFoundError:
        return NotFoundError(f"There is no {self.noun} '{key}'.")

    def get(self, db: Connection, key: str, *, archived_too: bool = False) -> Record:
        row = self.find(db, key)
        if row is None:
            raise self.missing(key)
        if row.archived and not archived_too:
            raise NotFoundError(
                f"The {self.noun} '{key}' is archived. Save it again to restore it."
            )
        return row

    def rows(
        self, db: Connection, *where: ColumnElement[bool], after: str = "", limit: int | None = None
    ) -> Sequence[Record]:
        """The rows that are not archived, by id, starting past `after`."""
        columns = self.table.c
        query = select(self.table).where(~columns.archived, columns.id > after, *where)
        return db.execute(query.order_by(columns.id).limit(limit)).all()

    def some(self, db: Connection, keys: Collection[str]) -> Sequence[Record]:
        """The rows with these ids, archived or not."""
        return db.execute(self._some, {"keys": list(keys)}).all()

    def existing(self, db: Connection, keys: Collection[str]) -> set[str]:
        """Those of the ids that name a row, archived or not."""
        return set(db.scalars(self._ids, {"keys": list(keys)}))

    def unknown(self, db: Connection, field: str, keys: Collection[str]) -> list[Fault]:
        """A fault for each of the ids that names nothing, or something archived."""
        known = {row.id for row in self.some(db, keys) if not row.archived} if keys else set()
        return [
            Fault(field, f"There is no {self.noun} '{key}'. Add it first, or check the spelling.")
            for key in keys
            if key not in known
        ]

    def put(
        self,
        db: Connection,
        key: str,
        values: Mapping[str, Any],
        *,
        if_revision: int | None = None,
        changed_elsewhere: bool = False,
    ) -> Outcome:
        """Create, replace or restore a row, unless its revision is not `if_revision` (0: none).

        `changed_elsewhere` says that a part of the record that lives in another table changed.
        """
        old = self.find(db, key)
        if if_revision is not None and if_revision != (old.revision if old else 0):
            raise StaleError(
                f"Someone else saved the {self.noun} '{key}' since you read it. "
                "Read it again, then repeat your change."
            )
        if old is None:
            db.execute(insert(self.table), {"id": key, **values})
            return Outcome.CREATED
        values = {**values, "archived": False}
        if not changed_elsewhere and all(old._mapping[name] == values[name] for name in values):
            return Outcome.UNCHANGED
        self.change(db, key, **values)
        return Outcome.UPDATED

    def archive(self, db: Connection, key: str) -> None:
        if not self.get(db, key, archived_too=True).archived:
            self.change(db, key, archived=True)

    def change(self, db: Connection, key: str, /, **values: Any) -> None:
        columns = self.table.c
        revised = update(self.table).where(columns.id == key).values(revision=columns.revision + 1)
        db.execute(revised, values)


AGENCIES = Register("agency", schema.agencies)
DONORS = Register("donor", schema.donors)
DRIVERS = Register("driver", schema.drivers)
ROUTES = Register("route", schema.routes)
TRUCKS = Register("truck", schema.trucks)
