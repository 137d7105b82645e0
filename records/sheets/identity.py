"""Which record, and which category, each row of a sheet is about."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias, TypeVar

from records.errors import TooLargeError
from records.ids import id_for
from records.sheets.cells import quoted
from records.sheets.likeness import Lookalikes, door_of, same_address, words_of
from records.sheets.names import Directory, name_in
from records.sheets.sheet import Sheet

T = TypeVar("T")
Groups: TypeAlias = dict[str, tuple[str, list[int]]]
"""From each id to its name and the indexes of its rows, in order of first appearance."""

DEFAULT_CATEGORY = "food"
MAX_RECORDS = 5_000
"""They are saved one by one in a single transaction, for which drivers' syncs wait on SQLite."""


class _Matcher:
    """Gives each row its id: a stored record's where the row can only mean that one."""

    def __init__(
        self, sheet: Sheet, stored: Directory, rows: Sequence[tuple[str | None, str | None, str]]
    ) -> None:
        self._sheet, self._stored = sheet, stored
        self._given = {given for _, given, _ in rows}
        self._new_ids: dict[str, set[str]] = defaultdict(set)
        self._addresses: dict[str, set[tuple[str, ...]]] = defaultdict(set)
        for name, given, address in set(rows):
            if name and given and given not in stored.names:
                self._new_ids[name.casefold()].add(given)
            if name and address:
                self._addresses[name.casefold()].add(words_of(address))
        self._earlier: dict[tuple[str, tuple[str, ...]], str] = {}

    def id_of(self, name: str, given: str | None, address: str) -> str:
        key = name.casefold()
        place = words_of(address) if len(self._addresses[key]) > 1 else ()
        if given:
            id_ = given if self._sheet.is_export else self._by_id(name, given, address)
        else:
            id_ = self._earlier.get((key, place)) or self._by_name(name, address, bool(place))
        self._earlier[key, place] = self._earlier[key, ()] = id_
        return id_

    def _by_id(self, name: str, given: str, address: str) -> str:
        stored = self._stored
        others = [id_ for id_ in stored.all_named(name) if id_ not in self._given]
        if given in stored.names:
            if others and given not in stored.all_named(name):
                raise ValueError(
                    f'The id "{given}" is {quoted(stored.names[given])}, and {quoted(name)} has '
                    f'the id "{others[0]}". Correct the id, or leave its column out.'
                )
            return given
        here = self._at(address, others)
        possible = here or [id_ for id_ in others if not (address and stored.addresses.get(id_))]
        if len(possible) > 1 or (possible and not here and len(self._new_ids[name.casefold()]) > 1):
            raise self._which(name, possible)
        return possible[0] if possible else given

    def _by_name(self, name: str, address: str, has_namesakes: bool) -> str:
        namesakes = self._stored.all_named(name)
        if not address or not (has_namesakes or len(namesakes) > 1):
            return self._stored.named(name) or id_for(name)
        if len(here := self._at(address, namesakes)) == 1:
            return here[0]
        if here or not all(map(self._stored.addresses.get, namesakes)):
            raise self._which(name, namesakes)
        return id_for(f"{name} {address}")

    def _at(self, address: str, ids: Sequence[str]) -> list[str]:
        return [id_ for id_ in ids if same_address(address, self._stored.addresses.get(id_, ""))]

    def _which(self, name: str, ids: Sequence[str]) -> ValueError:
        return ValueError(
            f"Nothing says which {quoted(name)} this is. Give the stored one's row its id, in an "
            f'"id" column: {" or ".join(map(self._stored.described, ids))}.'
        )


def group_rows(
    sheet: Sheet, stored: Directory, addresses: Sequence[str | None] | None = None
) -> Groups:
    """Rows with one name are one record, unless their ids or `addresses` differ."""
    places = [each or "" for each in addresses or [""] * len(sheet)]
    names, given_ids = sheet.read("name", name_in, needed=True), sheet.read("id", sheet.id_in)
    if not sheet.is_export:
        given_ids = [each and (stored.with_id(each) or each) for each in given_ids]
    rows = list(zip(names, given_ids, places, strict=True))
    matcher, groups = _Matcher(sheet, stored, rows), Groups()
    for index, (name, given, address) in enumerate(rows):
        if name is None:
            continue
        try:
            id_ = matcher.id_of(name, given, address)
        except ValueError as error:
            sheet.fault(index, "id" if given else "name", str(error))
            continue
        first_name, indexes = groups.setdefault(id_, (name, []))
        if first_name.casefold() != name.casefold():
            sheet.fault(
                index,
                "id" if given else "name",
                f"{quoted(name)} and {quoted(first_name)} in row {sheet.numbers[indexes[0]]} would "
                f'share the id "{id_}". Spell them alike, or give each its own in an "id" column.',
            )
            continue
        indexes.append(index)
        if len(groups) > MAX_RECORDS:
            raise TooLargeError(f"The sheet has more than {MAX_RECORDS:,} {sheet.kind}. Split it.")
    _warn_of_changes(sheet, stored, groups, given_ids)
    if not sheet.is_export:
        _warn_of_doubles(sheet, stored, groups, places)
    return groups


def _warn_of_changes(
    sheet: Sheet, stored: Directory, groups: Groups, given_ids: Sequence[str | None]
) -> None:
    for id_, (name, [first, *_]) in groups.items():
        row, noun = [sheet.numbers[first]], stored.noun
        if id_ in stored.names and id_ not in stored.all_named(name):
            sheet.warn(row, f"the {noun} {quoted(stored.names[id_])} is renamed {quoted(name)}.")
        if given_ids[first] not in (None, id_):
            sheet.warn(
                row,
                f'{quoted(name)} is already stored, so it is updated and keeps its id "{id_}". '
                f"If this is another {noun}, give it a name of its own.",
            )


def _warn_of_doubles(
    sheet: Sheet, stored: Directory, groups: Groups, addresses: Sequence[str]
) -> None:
    """A new record that may be one which is stored, or one further up the sheet."""
    new = {id_: group for id_, group in groups.items() if id_ not in stored.names}
    if not new:
        return
    names = dict(stored.names)
    lookalikes, doors = Lookalikes(names), _doors(stored.addresses)
    for id_, (name, rows) in new.items():
        address = next(filter(None, (addresses[index] for index in rows)), "")
        neighbour, theirs = doors.get(door_of(address), ("", ""))
        cure = "If they are one, write them alike."
        other = lookalikes.of(name)
        if other is not None and names[other].casefold() == name.casefold():
            likeness = f"another has the name of {quoted(name)}"
            cure = f'Other sheets have to call this one by its id, "{id_}".'
        elif other is not None:
            likeness = f"its name is like that of {quoted(names[other])}"
        elif same_address(address, theirs):
            likeness = f"it has the address of {quoted(names[neighbour])}"
        else:
            likeness = None
        if likeness:
            sheet.warn(
                [sheet.numbers[rows[0]]],
                f"{quoted(name)} is added as a new {stored.noun}, though {likeness}. {cure}",
            )
        names[id_] = name
        doors |= _doors({id_: address})
        if sheet.kind == "agencies":  # routes of one sheet often differ in a single word
            lookalikes.add(id_, name)


def _doors(addresses: Mapping[str, str]) -> dict[tuple[str, ...], tuple[str, str]]:
    return {door: (id_, each) for id_, each in addresses.items() if (door := door_of(each))}


def read_categories(sheet: Sheet) -> list[str]:
    named = sheet.read("category", sheet.id_in)
    if any(named) and not sheet.is_export and sheet.kind != "routes":
        empty = [number for number, each in zip(sheet.numbers, named, strict=True) if not each]
        sheet.warn(empty, f'the category is empty, so it is "{DEFAULT_CATEGORY}".')
    return [each or DEFAULT_CATEGORY for each in named]


def agreed(sheet: Sheet, column: str, values: Sequence[T | None], indexes: list[int]) -> T | None:
    """The one value that a record's rows give in a column. It need be written only once."""
    filled = [index for index in indexes if values[index] is not None]
    for index in filled[1:]:
        if values[index] != values[filled[0]]:
            first = sheet.numbers[filled[0]]
            detail = f"This differs from row {first}. Make them agree"
            sheet.fault(index, column, f"{detail} or, if they are two, give each its own name.")
    return values[filled[0]] if filled else None
