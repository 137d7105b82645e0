"""A sheet with a column for each date, category or weekday, turned into a row for each."""

import re
from collections.abc import Mapping, Sequence

from records.errors import TooLargeError
from records.limits import MAX_ROWS
from records.sheets.across import Across
from records.sheets.cells import Cell, text_of
from records.sheets.sheet import Sheet
from records.sheets.units import unit_in

_NOTHING = frozenset(["", "-", "–", "—", "n/a", "N/A"])
_TICK = re.compile("x|y|yes|true|1|[✓✔☑√•*]")
_NO_TICK = re.compile("|n|no|false|0|[-–—☐]")


def key_of(across: Across) -> str:
    """Its name among a sheet's columns, which no real column has."""
    return f"[{across.header}]"


def unfold(sheet: Sheet) -> None:
    """An empty cell makes no row."""
    across = sheet.layout.across
    wide = {each.header: sheet.cells.pop(key_of(each)) for each in across}
    if across[0].holds == "schedule":
        sheet.cells["schedule"] = [_ticked(across, wide, index) for index in range(len(sheet))]
        return
    groups = _by_value(across)
    places: list[tuple[int, Mapping[str, Across]]] = []
    for index in range(len(sheet)):
        filled = [
            (index, group)
            for group in groups
            if any(wide[each.header][index] not in _NOTHING for each in group.values())
        ]
        # An agency with no amounts is still an agency.
        places += filled or ([(index, groups[0])] if sheet.kind == "agencies" else [])
        if len(places) > MAX_ROWS:
            raise TooLargeError(f"The sheet has more than {MAX_ROWS:,} filled cells. Split it.")
    sheet.keep([index for index, _ in places])
    firsts = [next(iter(group.values())) for _, group in places]
    sheet.cells[across[0].heads] = [each.value for each in firsts]
    sheet.origins = [each.header for each in firsts]
    for column in {each.holds for each in across}:
        cells = (wide[group[column].header][at] if column in group else "" for at, group in places)
        sheet.cells[column] = ["" if cell in _NOTHING else cell for cell in cells]
    units = {each.header: _unit(sheet, each) for each in across}
    if any(units.values()) and "unit" not in sheet.cells:
        sheet.cells["unit"] = [units[each.header] for each in firsts]


def _by_value(across: Sequence[Across]) -> list[dict[str, Across]]:
    """ "Produce low" and "Produce high" fill one row. A header that is repeated gets its own."""
    groups: list[dict[str, Across]] = []
    latest: dict[str, dict[str, Across]] = {}
    for each in across:
        if each.value not in latest or each.holds in latest[each.value]:
            groups.append({})
            latest[each.value] = groups[-1]
        latest[each.value][each.holds] = each
    return groups


def _unit(sheet: Sheet, across: Across) -> str:
    """The name of an agency, such as Pound Ridge, names no unit."""
    return unit_in(sheet.captions[key_of(across)].replace(across.value, "")) or ""


def _ticked(across: Sequence[Across], wide: Mapping[str, Sequence[Cell]], index: int) -> str:
    """A cell that says more than a tick, such as "1st and 3rd", goes before its day."""
    marks = {each.value: text_of(wide[each.header][index]).casefold() for each in across}
    return ", ".join(
        day if _TICK.fullmatch(mark) else f"{mark} {day}"
        for day, mark in marks.items()
        if not _NO_TICK.fullmatch(mark)
    )
