"""A sheet of routes: a row for each stop, or a row for each route with its stops in one cell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from policy_tables import Demand
from records.limits import MAX_CATEGORIES, MAX_NAME_LENGTH, MAX_STOPS
from records.schedules.rule import Schedule
from records.sheets.amounts import read_amounts
from records.sheets.cells import EMPTY, Cell, quoted, text_of, within
from records.sheets.columns import header_words
from records.sheets.donors import DonorRow, by_category, donors_in
from records.sheets.glimpse import WHOLE_NUMBER
from records.sheets.identity import agreed, group_rows
from records.sheets.names import Directory
from records.sheets.route_days import settle_days
from records.sheets.schedules import read_schedule
from records.sheets.sheet import Sheet
from records.sheets.stops import Mention, Stop, mention, read_stops

Load = float | dict[str, float]


@dataclass(frozen=True)
class RouteRow:
    """A route as a sheet gives it. None stands for what the sheet does not say."""

    id: str
    name: str
    number: int  # of its first row
    stops: tuple[str, ...]
    driver: Mention | None
    driver_phone: str | None
    donors: dict[Mention, DonorRow | None]
    pickup_after: dict[Mention, str | None]
    """The donors that stand among the stops. None is before the first agency."""
    load: Load | None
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
    donations: Mapping[str, Mapping[str, Demand]],
) -> list[RouteRow]:
    """`names` are those of the routes already stored, and `donations` those of donors, by id."""
    sheet.repeat_down("name", "id")  # people name a route once and list its stops below
    settle_days(sheet)
    groups = group_rows(sheet, Directory("route", names))
    stops, beside = read_stops(sheet, agencies, donors)
    _warn_of_bare_numbers(sheet)
    mentioned = {each for each in chain(*stops, *beside) if isinstance(each, Mention)}
    usual = {
        each: donations.get(each.id or donors.lookup(each.name) or "", {}) for each in mentioned
    }
    described = donors_in(sheet, unit, stops, beside, usual)
    positions = sheet.read("position", _position)
    named_drivers = _drivers(sheet, drivers)
    with sheet.leniently() as lenient:
        written = lenient.read("driver_phone", lambda cell: within(MAX_NAME_LENGTH, text_of(cell)))
        phones = {
            id_: agreed(lenient, "driver_phone", written, rows) for id_, (_, rows) in groups.items()
        }
    schedules = sheet.read("schedule", lambda cell: read_schedule(cell, sheet.options.date_order))
    loads, increments = _loads_and_increments(sheet, unit)
    routes = []
    for id_, (name, rows) in groups.items():
        in_order, pickup_after = _in_order(sheet, stops, positions, rows, agencies)
        visited = [*(each for index in rows for each in beside[index]), *pickup_after]
        routes.append(
            RouteRow(
                id=id_,
                name=name,
                number=sheet.numbers[rows[0]],
                stops=in_order,
                driver=agreed(sheet, "driver", named_drivers, rows),
                driver_phone=phones[id_],
                donors={each: described.get(each) for each in visited},
                pickup_after=pickup_after,
                load=agreed(sheet, "load", loads, rows),
                increment=agreed(sheet, "increment", increments, rows),
                schedule=agreed(sheet, "schedule", schedules, rows),
            )
        )
    sheet.refuse_if_faulty()
    return routes


def _warn_of_bare_numbers(sheet: Sheet) -> None:
    header = sheet.header("stops")
    if header_words(header) == "stop" and all(text_of(c).isdigit() for c in sheet.cells["stops"]):
        sheet.warnings.append(
            f"The numbers in {quoted(header)} are read as agencies' ids. "
            'If they are the order of the stops, map the column of names to "stops".'
        )


def _drivers(sheet: Sheet, drivers: Directory) -> list[Mention | None]:
    pairs = list(zip(sheet.column("driver"), sheet.column("driver_id"), strict=True))
    return sheet.read_each(
        "driver", pairs, lambda cells: None if cells[0] == "" else mention(sheet, *cells, drivers)
    )


def _loads_and_increments(sheet: Sheet, unit: str) -> tuple[list[Load | None], list[float | None]]:
    """A load is one figure for every category, or a list such as "produce: 300; dairy: 80"."""
    written = sheet.column("load")
    lists = sheet.part(range(len(sheet)), dict(sheet.cells))
    lists.cells["load"] = [cell if ":" in str(cell) else "" for cell in written]
    sheet.cells["load"] = ["" if ":" in str(cell) else cell for cell in written]
    figures, increments = read_amounts(sheet, ("load", "increment"), unit)
    for index, increment in enumerate(increments):
        if increment == 0:
            sheet.fault(index, "increment", "The increment must be more than 0.")
    part, origins = by_category(lists, "load", range(len(sheet)))
    listed: dict[int, dict[str, float]] = {}
    for index, category, [amount] in zip(
        origins,
        part.read("category", sheet.id_in, needed=True),
        zip(*read_amounts(part, ("mean",), unit), strict=True),
        strict=True,
    ):
        load = listed.setdefault(index, {})
        if category in load or len(load) == MAX_CATEGORIES:
            sheet.fault(index, "load", f"Name up to {MAX_CATEGORIES} categories, each once.")
        elif category and amount is not None:
            load[category] = amount
    return [listed.get(index, figure) for index, figure in enumerate(figures)], increments


def _in_order(
    sheet: Sheet,
    stops: Sequence[list[Stop]],
    positions: list[int | None],
    rows: list[int],
    agencies: Directory,
) -> tuple[tuple[str, ...], dict[Mention, str | None]]:
    """The agencies, and for each donor among them the agency before it."""
    first_rows: dict[Stop, int] = {}
    in_order: list[str] = []
    pickup_after: dict[Mention, str | None] = {}
    for index in _by_position(sheet, stops, positions, rows):
        for stop in stops[index]:
            if stop in first_rows:
                name = stop.name if isinstance(stop, Mention) else agencies.names[stop]
                detail = f"{quoted(name)} is already on this route, in row {first_rows[stop]}."
                sheet.fault(index, "stops", f"{detail} Keep one, or give each row its days.")
            elif isinstance(stop, Mention):
                pickup_after[stop] = in_order[-1] if in_order else None
            else:
                in_order.append(stop)
                if len(in_order) == MAX_STOPS + 1:
                    sheet.fault(index, "stops", f"A route has at most {MAX_STOPS} stops. Split it.")
            first_rows.setdefault(stop, sheet.numbers[index])
    if not in_order and all(map(sheet.is_sound, rows)):
        sheet.fault(rows[0], "stops", "This route has no agency. Add one, or delete its rows.")
    return tuple(in_order), pickup_after


def _by_position(
    sheet: Sheet, stops: Sequence[list[Stop]], positions: list[int | None], rows: list[int]
) -> list[int]:
    """The rows that have stops. The first may do without, and hold just the route's details."""
    for index in filter(sheet.is_sound, rows):
        if not stops[index] and (index != rows[0] or positions[index] is not None):
            sheet.fault(index, "stops", EMPTY)
    rows = [index for index in rows if stops[index]]
    if all(positions[index] is None for index in rows):
        return rows
    taken: dict[int | None, int] = {}
    keys: dict[int, tuple[int, int]] = {}
    position = -1
    for index in rows:
        own, is_donor = positions[index], all(isinstance(each, Mention) for each in stops[index])
        # A donor that has no number stays below the row that it follows.
        if own is not None or not is_donor:
            if sheet.is_sound(index) and (own is None or taken.setdefault(own, index) != index):
                sheet.fault(index, "position", "Give each stop of a route a number of its own.")
            position = own or 0
        keys[index] = position, index
    return sorted(rows, key=keys.__getitem__)


def _position(cell: Cell) -> int:
    if not (found := WHOLE_NUMBER.fullmatch(text_of(cell))) or len(found[1]) > 6:
        raise ValueError(f"{quoted(cell)} is not a stop's number. Write 1, 2, 3 and so on.")
    return int(found[1])
