"""Which record, and which category, each row of a sheet is about."""

from collections.abc import Sequence
from typing import TypeVar

from records.errors import TooLargeError
from records.sheets.cells import quoted
from records.sheets.names import Directory, id_in, name_in
from records.sheets.sheet import Sheet

T = TypeVar("T")

DEFAULT_CATEGORY = "food"
MAX_RECORDS = 5_000
"""They are saved one by one in a single transaction, for which drivers' syncs wait on SQLite."""


def group_rows(sheet: Sheet, stored: Directory) -> dict[str, tuple[str, list[int]]]:
    """From each id to its name and the indexes of its rows, in order of first appearance."""
    names = sheet.read("name", name_in, needed=True)
    given_ids = sheet.read("id", id_in)
    groups: dict[str, tuple[str, list[int]]] = {}
    id_by_name: dict[str, str] = {}
    renamed = []
    for index, (name, given) in enumerate(zip(names, given_ids, strict=True)):
        if name is None:
            continue
        try:
            id_ = given or id_by_name.get(name.casefold()) or stored.named(name) or id_in(name)
        except ValueError as error:
            sheet.fault(index, "name", str(error))
            continue
        id_by_name[name.casefold()] = id_
        first_name, indexes = groups.setdefault(id_, (name, []))
        if first_name.casefold() != name.casefold():
            sheet.fault(
                index,
                "id" if given else "name",
                f"{quoted(name)} and {quoted(first_name)} in row {sheet.numbers[indexes[0]]} would "
                f'share the id "{id_}". Spell them alike, or give each its own in an "id" column.',
            )
            continue
        if not indexes and stored.names.get(id_, name).casefold() != name.casefold():
            renamed.append((sheet.numbers[index], stored.names[id_], name))
        indexes.append(index)
        if len(groups) > MAX_RECORDS:
            raise TooLargeError(f"The sheet has more than {MAX_RECORDS:,} {sheet.kind}. Split it.")
    for number, old, new in renamed:
        sheet.warn([number], f"the {stored.noun} {quoted(old)} is renamed {quoted(new)}.")
    return groups


def read_categories(sheet: Sheet) -> list[str]:
    named = sheet.read("category", id_in)
    if any(named):
        empty = [number for number, each in zip(sheet.numbers, named, strict=True) if not each]
        sheet.warn(empty, f'the category is empty, so it is "{DEFAULT_CATEGORY}".')
    return [each or DEFAULT_CATEGORY for each in named]


def agreed(sheet: Sheet, column: str, values: Sequence[T | None], indexes: list[int]) -> T | None:
    """The one value that a record's rows give in a column. It need be written only once."""
    filled = [index for index in indexes if values[index] is not None]
    for index in filled[1:]:
        if values[index] != values[filled[0]]:
            first = sheet.numbers[filled[0]]
            sheet.fault(index, column, f"This differs from row {first}. Make them agree.")
    return values[filled[0]] if filled else None
