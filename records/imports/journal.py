"""The list of past imports, with what it takes to undo each."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields
from datetime import UTC, datetime
from typing import Any, TypeAlias

from sqlalchemy import Connection, Select, Text, cast, insert, or_, select, update

from records.errors import NotFoundError
from records.food_bank import FoodBank
from records.imports.summary import Summary
from records.learning import donations, refit, sums
from records.limits import MAX_NAME_LENGTH
from records.network import changes, edits
from records.sheets import Kind
from records.sheets.cells import text_of
from records.storage import schema
from records.storage.register import AGENCIES, DONORS, Record, Register

Keys: TypeAlias = Mapping[Register, Collection[str]]

LEARNERS = {AGENCIES: refit.refit, DONORS: donations.refit}
_imports = schema.imports.c


@dataclass(frozen=True)
class Import:
    id: str
    kind: Kind
    filename: str
    at: datetime
    created: int
    updated: int
    unchanged: int
    undone_at: datetime | None
    can_undo: bool
    """Also true after an undo that had to leave some records, since they may be free by now."""

    def __str__(self) -> str:
        source = f" from {self.filename}" if self.filename else ""
        return f"{self.kind}{source} ({self.created:,} new, {self.updated:,} changed)"


_LISTED = select(
    *(_imports[each.name] for each in fields(Import) if each.name in _imports),
    or_(_imports.undone_at.is_(None), cast(_imports.edits, Text) != "[]").label("can_undo"),
)


@contextmanager
def recording(
    bank: FoodBank, summary: Summary, filename: str, touched: Keys
) -> Iterator[tuple[Connection, str]]:
    """The transaction of an import, and its id. `touched` has all that it edits or has news of.

    Those agencies and donors are fitted again once it commits.
    """
    with bank.edit() as db:
        now = datetime.now(UTC)
        key = sums.id_at(now)
        before = _fits(db, touched)
        with edits.noted(db, touched) as made:
            yield db, key
        name = text_of(filename)[:MAX_NAME_LENGTH]
        counts = summary.created, summary.updated, summary.unchanged
        entry = Import(key, summary.kind, name, now, *counts, undone_at=None, can_undo=True)
        db.execute(insert(schema.imports), {**vars(entry), "edits": made})
        changes.note(db, f"Imported {entry}.")
    for register, fit_again in LEARNERS.items():
        fit_again(bank, before[register.noun])
    if any(before.values()):
        with bank.write() as db:
            fits = {"before": before, "after": _fits(db, touched)}
            db.execute(update(schema.imports).where(_imports.id == key).values(fits=fits))


def listing(db: Connection, *, after: str = "", limit: int | None = None) -> list[Import]:
    """Latest first."""
    query = _LISTED.where(_imports.id > after).order_by(_imports.id).limit(limit)
    return [Import(**row._asdict()) for row in db.execute(query)]


def get(db: Connection, import_id: str) -> Import:
    return Import(**_one(db, _LISTED, import_id)._asdict())


def row_of(db: Connection, import_id: str) -> Record:
    return _one(db, select(schema.imports), import_id)


def _one(db: Connection, query: "Select[*tuple[Any, ...]]", import_id: str) -> Record:
    if row := db.execute(query.where(_imports.id == import_id)).first():
        return row
    raise NotFoundError(f"There is no import '{import_id}'.")


def learned(db: Connection, register: Register, keys: Collection[str]) -> dict[str, Any]:
    return {row.id: row.learned for row in register.some(db, keys)}


def _fits(db: Connection, touched: Keys) -> dict[str, dict[str, Any]]:
    return {each.noun: learned(db, each, touched.get(each, ())) for each in LEARNERS}
