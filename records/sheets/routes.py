"""A sheet of routes: a row for each stop, or a row for each route with its stops in one cell."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from records.limits import MAX_STOPS
from records.schedules.rule import Schedule
from records.sheets.amounts import read_amounts
from records.sheets.cells import Cell, lines_of, quoted, text_of
from records.sheets.identity import agreed, group_rows
from records.sheets.names import Directory, name_in
from records.sheets.schedules import read_schedule
from records.sheets.sheet import Sheet

_SEPARATOR = re.compile(r"[\n;|→]|->| > ")
_MAX_COMMAS_IN_NAME = 3


@dataclass(frozen=True)
class RouteRow:
    """A route as a sheet gives it. None stands for what the sheet does not say."""

    id: str
    name: str
    stops: tuple[str, ...]
    driver: str | None  # drivers and donors as the sheet calls them: they may be new
    donors: tuple[str, ...] | None
    load: float | None
    increment: float | None
    schedule: Schedule | None


def routes_in(
    sheet: Sheet,
    *,
    unit: str,
    names: Mapping[str, str],
    agencies: Directory,
    donors: Directory,
    drivers: Directory,
) -> list[RouteRow]:
    """`names` are those of the routes already stored, by id."""
    _repeat_route_names(sheet)
    groups = group_rows(sheet, Directory("route", names))
    stops = sheet.read("stops", lambda cell: _stops(cell, agencies), needed=True)
    positions = sheet.read("position", _position)
    driver_names = sheet.read("driver", lambda cell: _unambiguous(name_in(cell), drivers))
    donor_names = sheet.read("donors", lambda cell: _donors(cell, donors))
    schedules = sheet.read("schedule", lambda cell: read_schedule(cell, sheet.options.date_order))
    loads, increments = read_amounts(sheet, ("load", "increment"), unit)
    for index, increment in enumerate(increments):
        if increment == 0:
            sheet.fault(index, "increment", "The increment must be more than 0.")
    routes = [
        RouteRow(
            id=id_,
            name=name,
            stops=_in_order(sheet, stops, positions, rows),
            driver=agreed(sheet, "driver", driver_names, rows),
            donors=tuple(dict.fromkeys(each for i in rows for each in donor_names[i] or ()))
            or None,
            load=agreed(sheet, "load", loads, rows),
            increment=agreed(sheet, "increment", increments, rows),
            schedule=agreed(sheet, "schedule", schedules, rows),
        )
        for id_, (name, rows) in groups.items()
    ]
    sheet.refuse_if_faulty()
    return routes


def _repeat_route_names(sheet: Sheet) -> None:
    """People name a route once and list its stops below."""
    naming = [sheet.cells[column] for column in ("name", "id") if column in sheet.cells]
    for index in range(1, len(sheet)):
        if all(cells[index] == "" for cells in naming):
            for cells in naming:
                cells[index] = cells[index - 1]


def _in_order(
    sheet: Sheet, stops: list[list[str] | None], positions: list[int | None], rows: list[int]
) -> tuple[str, ...]:
    if any(positions[index] is not None for index in rows):
        taken: dict[int | None, int] = {}
        for index in filter(sheet.is_sound, rows):
            if positions[index] is None or taken.setdefault(positions[index], index) != index:
                sheet.fault(index, "position", "Give each stop of a route a number of its own.")
        rows = sorted(rows, key=lambda index: positions[index] or 0)
    first_rows: dict[str, int] = {}
    for index in rows:
        for agency in stops[index] or ():
            if agency in first_rows:
                detail = f'"{agency}" is already on this route, in row {first_rows[agency]}.'
                sheet.fault(index, "stops", f"{detail} An agency stands once on a route.")
            elif len(first_rows) == MAX_STOPS:
                sheet.fault(index, "stops", f"A route has at most {MAX_STOPS} stops. Split it.")
            first_rows.setdefault(agency, sheet.numbers[index])
    return tuple(first_rows)


def _position(cell: Cell) -> int:
    if not (found := re.fullmatch(r"(?i)(?:#|stop )?(\d{1,6})(?:\.0*)?", text_of(cell))):
        raise ValueError(f"{quoted(cell)} is not a stop's number. Write 1, 2, 3 and so on.")
    return int(found[1])


def _stops(cell: Cell, agencies: Directory) -> list[str]:
    return [agencies.find(name) for name in _listed(cell, agencies)]


def _donors(cell: Cell, donors: Directory) -> list[str]:
    return [_unambiguous(name, donors) for name in _listed(cell, donors)]


def _unambiguous(name: str, directory: Directory) -> str:
    """The name, once it is certain not to fit two stored records."""
    directory.lookup(name)
    return name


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
