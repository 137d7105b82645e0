"""The drivers or the donors that a sheet of routes names: stored ones, and ones that it adds."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Generic, TypeVar

from sqlalchemy import Connection, select

from records.errors import InvalidError
from records.ids import id_for
from records.imports.stored import directory
from records.network.donors import Donor
from records.network.drivers import Driver
from records.sheets.cells import quoted
from records.sheets.identity import MAX_RECORDS
from records.sheets.likeness import Lookalikes
from records.sheets.sheet import Sheet
from records.sheets.stops import Mention
from records.storage.register import Register

T = TypeVar("T", Driver, Donor)


class Mentioned(Generic[T]):
    def __init__(
        self,
        db: Connection,
        register: Register,
        by_id: Callable[[Connection, Collection[str]], dict[str, T]],
        new: Callable[[str, str], T],
        sheet: Sheet,
    ) -> None:
        self._noun, self._trusts_ids = register.noun, sheet.is_export
        self._new: Callable[[str, str], T] = new
        self.directory = directory(db, register)
        self.stored: dict[str, T] = by_id(db, db.scalars(select(register.table.c.id)).all())
        self.changed: dict[str, T] = {}

    def get(self, key: str) -> T:
        return self.changed.get(key) or self.stored[key]

    def find(self, mention: Mention) -> T:
        """The record, which is added if need be. An archived one comes back with its details."""
        if key := self._stored_id(mention):
            return self.get(key)
        name = mention.name
        key = mention.id or next(
            (key for key, new in self.changed.items() if new.name == name), id_for(name)
        )
        if key not in self.changed:
            archived = self.stored.get(key)
            self.changed[key] = replace(archived, name=name) if archived else self._new(key, name)
        if (first := self.changed[key].name).casefold() != name.casefold():
            detail = f"{quoted(first)} and {quoted(name)} are too alike to be two {self._noun}s."
            raise self._refusal(f"{detail} Spell them the same, or tell them apart.")
        if len(self.changed) > MAX_RECORDS:
            raise self._refusal(f"One sheet can add at most {MAX_RECORDS:,} {self._noun}s.")
        return self.changed[key]

    def change(self, record: T) -> None:
        if record != self.get(record.id):
            self.changed[record.id] = record

    def warnings(self) -> list[str]:
        names, said = dict(self.directory.names), []
        lookalikes = Lookalikes(names if self.changed else {})
        for key, record in self.changed.items():
            subject = f"The {self._noun} {quoted(record.name)}"
            if key in self.directory.names:
                said.append(f"{subject} is updated.")
                continue
            like = lookalikes.of(record.name)
            doubt = f", though the name is like {quoted(names[like])}" if like else ""
            said.append(f"{subject} is new{doubt}.")
            lookalikes.add(key, record.name)
            names[key] = record.name
        return said

    def _stored_id(self, mention: Mention) -> str | None:
        stored = self.directory
        if mention.id is None:
            return stored.lookup(mention.name)
        if mention.id not in stored.names:
            return None if self._trusts_ids else stored.named(mention.name)
        namesakes = stored.all_named(mention.name)
        if mention.id in namesakes or (self._trusts_ids and not namesakes):
            return mention.id
        raise self._refusal(
            f'The id "{mention.id}" is {quoted(stored.names[mention.id])}, not '
            f"{quoted(mention.name)}. Correct one of them, or leave the ids out."
        )

    def _refusal(self, detail: str) -> InvalidError:
        return InvalidError.at(self._noun, detail)
