"""The way from a name in a sheet to an id, or to a stored record."""

from collections.abc import Mapping
from difflib import get_close_matches

from slugify import slugify

from records.ids import id_for, is_latin
from records.limits import MAX_NAME_LENGTH
from records.sheets.cells import EMPTY, Cell, quoted, text_of, within

_MAX_SUGGESTIONS = 20


def name_in(cell: Cell) -> str:
    if not (name := text_of(cell)):
        raise ValueError(EMPTY)
    return within(MAX_NAME_LENGTH, name)


def id_in(cell: Cell) -> str:
    return id_for(name_in(cell))


def _loosely(id_: str) -> str:
    return id_.lstrip("0") if id_.isdigit() else id_.lower()


class Directory:
    """Finds a stored record by its name or its id, however a sheet spells it."""

    def __init__(
        self,
        noun: str,
        names: Mapping[str, str],
        addresses: Mapping[str, str] | None = None,
        survivors: Mapping[str, str] | None = None,
    ) -> None:
        """All are by id. `survivors` has what each record that was merged away became."""
        self.noun = noun
        self.names = names
        self.addresses = addresses or {}
        self.survivors = survivors or {}
        self._loose_ids = {_loosely(id_): id_ for id_ in names}
        self._ids: dict[str, list[str]] = {}
        for id_, name in names.items():
            self._ids.setdefault(text_of(name).casefold(), []).append(id_)
        self._slugs: dict[str, list[str]] | None = None
        self._suggestions_left = _MAX_SUGGESTIONS

    def knows(self, name: str) -> bool:
        return name.casefold() in self._ids

    def all_named(self, name: str) -> list[str]:
        return self._ids.get(name.casefold(), [])

    def with_id(self, cell: Cell) -> str | None:
        """A spreadsheet turns 007 into 7, so zeros in front count for as little as letter case."""
        exact = next((id_ for id_ in (text_of(cell), id_in(cell)) if id_ in self.names), None)
        return exact or self._loose_ids.get(_loosely(id_in(cell)))

    def described(self, id_: str) -> str:
        return f"{id_} (at {address})" if (address := self.addresses.get(id_)) else id_

    def named(self, name: str) -> str | None:
        """The id of the record with just this name, if there is one."""
        ids = self.all_named(name)
        if len(ids) > 1:
            raise ValueError(
                f"More than one {self.noun} is called {quoted(name)}. "
                f"Use its id: {' or '.join(map(self.described, sorted(ids)))}."
            )
        return ids[0] if ids else None

    def lookup(self, name: str) -> str | None:
        if name in self.names:
            return name
        if found := self.named(name):
            return found
        if found := self.with_id(name):
            return found
        if self._slugs is None:
            self._slugs = {}
            for known, ids in self._ids.items():
                self._slugs.setdefault(slugify(known), []).extend(ids)
        ids = self._slugs.get(slugify(name), []) if is_latin(name) else []
        return ids[0] if len(ids) == 1 else None

    def find(self, cell: Cell) -> str:
        name = name_in(cell)
        if found := self.lookup(name):
            return self.survivors.get(found, found)
        raise ValueError(f"There is no {self.noun} {quoted(name)}. {self._cure(name)}")

    def _cure(self, name: str) -> str:
        # Comparing with every stored name is slow, so only the first few misses get a guess.
        self._suggestions_left -= 1
        if self._suggestions_left >= 0:
            for close in get_close_matches(name.casefold(), self._ids, n=1, cutoff=0.8):
                return f"Did you mean {quoted(self.names[self._ids[close][0]])}?"
        return f"Correct the name, or add the {self.noun} first."
