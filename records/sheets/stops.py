"""The agencies and donors that each row of a sheet of routes names, in order."""

import re
from typing import NamedTuple, TypeAlias

from records.limits import MAX_STOPS
from records.sheets.cells import Cell, lines_of, text_of
from records.sheets.names import Directory, name_in
from records.sheets.references import References
from records.sheets.sheet import Sheet

_SEPARATOR = re.compile(r"[\n;|→]|->| > ")
_MAX_COMMAS_IN_NAME = 3
_PICKUP = r"(?:donor(?: pick[- ]?up)?|donation|pick[- ]?up|p/?u|collect(?:ion)?|rescue)"
_MARKED = re.compile(
    rf"(?i){_PICKUP}(?: ?[:–-] ?| at | from | ?@ ?)(.+)|(.+?)(?: ?\({_PICKUP}\)| [-–] {_PICKUP})"
)


class Mention(NamedTuple):
    """A driver or a donor as a sheet calls them. They may be new."""

    name: str
    id: str | None = None


Stop: TypeAlias = str | Mention  # an agency's id, or a donor


def mention(sheet: Sheet, name: Cell, given: Cell, directory: Directory) -> Mention:
    """Raises ValueError for a name that fits two stored records, with no id to choose by."""
    if not text_of(given):
        directory.lookup(name_in(name))
        return Mention(name_in(name))
    return Mention(name_in(name), sheet.id_in(given))


def read_stops(
    sheet: Sheet, agencies: Directory, donors: Directory
) -> tuple[list[list[Stop]], list[list[Mention]]]:
    """For each row its stops, and the donors that it names beside them.

    A donor is a stop if it stands among the agencies, or has a row to itself.
    """

    def named(cells: tuple[Cell, Cell]) -> list[Mention]:
        cell, given = cells
        if not text_of(cell):
            return []
        names = [cell] if given != "" else _listed(cell, donors)
        return [mention(sheet, name, given, donors) for name in names]

    pairs = list(zip(sheet.column("donors"), sheet.column("donor_id"), strict=True))
    beside = [each or [] for each in sheet.read_each("donors", pairs, named)]
    in_sheet = {each.name.casefold() for row in beside for each in row}
    references = References(sheet, "stops", agencies)

    def stop(name: str, is_pickup: bool) -> Stop:
        if (marked := _MARKED.fullmatch(name)) and not agencies.knows(name):
            return mention(sheet, marked[1] or marked[2], "", donors)
        # Beside an agency, "Pickup" says that it fetches its food.
        if is_pickup and (donors.knows(name) or not agencies.knows(name)):
            return mention(sheet, name, "", donors)
        if not agencies.lookup(name) and (name.casefold() in in_sheet or donors.knows(name)):
            return mention(sheet, name, "", donors)
        try:
            return agencies.find(name)
        except ValueError as error:
            raise ValueError(f'{error} If it is a donor, write "Pickup:" before it.') from None

    def stops(cells: tuple[Cell, Cell, Cell]) -> list[Stop]:
        cell, given, kind = cells
        is_pickup = bool(re.fullmatch(f"(?i){_PICKUP}|p", text_of(kind)))
        if given != "" and not is_pickup:
            return [references.find(cell, given)]
        names = _listed(cell, agencies) if cell != "" else []
        if is_pickup and text_of(kind).casefold().startswith("donor"):
            return [mention(sheet, name, "", donors) for name in names]
        return [stop(name, is_pickup) for name in names]

    keys = list(zip(sheet.cells["stops"], references.ids, sheet.column("type"), strict=True))
    listed = [each or [] for each in sheet.read_each("stops", keys, stops)]
    return (
        [own or list[Stop](others) for own, others in zip(listed, beside, strict=True)],
        [others if own else [] for own, others in zip(listed, beside, strict=True)],
    )


def _listed(cell: Cell, directory: Directory) -> list[str]:
    """The names in a cell. Commas separate them only where nothing else does."""
    if directory.knows(text_of(cell)):
        return [text_of(cell)]
    parts = _SEPARATOR.split("\n".join(lines_of(cell)))
    if len(parts) == 1:
        parts = _split_at_commas(parts[0], directory)
    names = [name_in(part) for part in parts if part.strip()]
    if not 1 <= len(names) <= MAX_STOPS:
        raise ValueError(f"List 1 to {MAX_STOPS} names here, not {len(names):,}.")
    return names


def _split_at_commas(text: str, directory: Directory) -> list[str]:
    """A comma inside a stored name, or before "Inc.", stays."""
    pieces = re.split(
        r"(?i),(?! ?(?:inc|llc|ltd)\b)", text, maxsplit=MAX_STOPS * _MAX_COMMAS_IN_NAME
    )
    names = []
    while pieces:
        counts = range(min(len(pieces), _MAX_COMMAS_IN_NAME + 1), 1, -1)
        count = next((n for n in counts if directory.knows(",".join(pieces[:n]).strip())), 1)
        names.append(",".join(pieces[:count]))
        del pieces[:count]
    return names
