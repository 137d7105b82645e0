"""The days in a sheet of routes. A truck whose rows name different days is a route for each."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

from records.ids import id_for
from records.schedules.rule import Schedule
from records.schedules.words import ORDINALS, WEEKDAYS
from records.sheets.cells import Cell, quoted, text_of
from records.sheets.schedules import has_time_of_day, read_schedule
from records.sheets.sheet import Sheet

_SAID_ONCE = ("driver", "driver_id", "load", "increment")
_SOME_WEEKS = re.compile(
    r"(?i)\d|week|month|year|annual|quarter|fortnight|other|\balt|\b(odd|even|eow|[a-d])\b"
    "|first|second|third|fourth|fifth|last|once|twice"
)


def settle_days(sheet: Sheet) -> None:
    """Afterwards the rows of each route give one schedule at most."""
    _repeat_days(sheet)
    _join_weeks(sheet)
    timed = sheet.read("schedule", has_time_of_day)
    numbers = [number for number, is_timed in zip(sheet.numbers, timed, strict=True) if is_timed]
    sheet.warn(numbers, "a schedule holds days, so the time of day is not kept.")
    _split_by_day(sheet)


def _repeat_days(sheet: Sheet) -> None:
    """A day that stands to the left of the trucks is often written once for them all."""
    columns, place = sheet.layout.columns, sheet.layout.headers.index
    if "schedule" not in columns or place(columns["schedule"]) > place(columns["name"]):
        return
    names, days = sheet.cells["name"], sheet.cells["schedule"]
    latest, numbers = days[0], []
    for index in range(1, len(sheet)):
        if latest and days[index] == "" and names[index] != names[index - 1]:
            days[index] = latest
            numbers.append(sheet.numbers[index])
        latest = days[index] or latest
    sheet.warn(numbers, "the days are empty, so they are taken from above.")


def _join_weeks(sheet: Sheet) -> None:
    """Join "1st and 3rd" in one column to "Tuesday" in another."""
    if "weeks" not in sheet.cells:
        return
    names, days, written = map(sheet.column, ("name", "schedule", "weeks"))
    rows_of = defaultdict(list)
    for index, key in enumerate(zip(names, days, strict=True)):
        rows_of[key].append(index)
    for indexes in rows_of.values():
        _share_first(written, indexes)
    joined = {(names[at], written[at]) for at, day in enumerate(days) if day}
    with sheet.leniently() as lenient:
        weeks = lenient.read("weeks", _weeks)
        for index, key in enumerate(zip(names, written, strict=True)):
            if weeks[index] and key not in joined:
                lenient.fault(index, "weeks", "Write the day beside it.")
    sheet.cells["schedule"] = [d and f"{w or ''} {d}" for w, d in zip(weeks, days, strict=True)]


def _weeks(cell: Cell) -> str:
    """What may mean "not every week" has to be understood. Any other remark can be left out."""
    text = text_of(cell)
    if not _SOME_WEEKS.search(text):
        try:
            read_schedule(f"{text} Monday", None)
        except ValueError:
            raise ValueError(f"{quoted(cell)} does not say in which weeks.") from None
    return text


def _split_by_day(sheet: Sheet) -> None:
    """ "Truck 1" becomes "Truck 1 Monday" and "Truck 1 Thursday", each with its own rows."""
    schedules = _readable_schedules(sheet)
    routes = defaultdict(list)
    for index, (name, id_) in enumerate(zip(sheet.cells["name"], sheet.column("id"), strict=True)):
        # "Van." is a slip for "Van", which has to be noticed and not become a third route.
        routes[text_of(name) and id_for(text_of(name)), id_].append(index)
    rows: list[tuple[int, tuple[str, Schedule] | None]] = []
    for indexes in routes.values():
        if len({schedules[index] for index in indexes} - {None}) < 2:
            rows += [(index, None) for index in indexes]
            continue
        for column in sheet.cells.keys() & _SAID_ONCE:
            _share_first(sheet.cells[column], indexes)
        days = _rows_by_day(indexes, schedules)
        labels = _labels(list(days))
        rows += [(index, (labels[day], day)) for day, some in days.items() for index in some]
        name = quoted(sheet.cells["name"][indexes[0]])
        detail = f"{name} has other stops on other days, so it is a route for each: "
        sheet.warn([sheet.numbers[indexes[0]]], f"{detail}{', '.join(labels.values())}.")
    if not any(day for _, day in rows):
        return
    sheet.keep([index for index, _ in rows])
    for index, (_, day) in enumerate(rows):
        if day:
            sheet.cells["schedule"][index] = str(day[1])
            for cells in (sheet.cells[each] for each in ("name", "id") if each in sheet.cells):
                cells[index] = cells[index] and f"{text_of(cells[index])} {day[0]}"


def _readable_schedules(sheet: Sheet) -> list[Schedule | None]:
    """A cell that cannot be read is a fault here already, since its row may get another."""

    def schedule(cell: Cell) -> Schedule:
        return read_schedule(cell, sheet.options.date_order)

    return sheet.read("schedule", schedule)


def _rows_by_day(indexes: list[int], schedules: list[Schedule | None]) -> dict[Schedule, list[int]]:
    """A row with no days has those of the row above. Rows above the first days are on every day."""
    days: dict[Schedule, list[int]] = {}
    opening: list[int] = []
    current: list[Schedule] = []
    for index in indexes:
        if schedule := schedules[index]:
            current = _each_day(schedule)
        for day in current:
            days.setdefault(day, list(opening)).append(index)
        if not current:
            opening.append(index)
    return days


def _each_day(schedule: Schedule) -> list[Schedule]:
    parts = schedule.parts
    if "BYDAY" not in parts or parts.keys() & {"COUNT", "BYSETPOS"} or schedule.extra:
        return [schedule]
    return [
        replace(schedule, rule=schedule.rule.replace(f"BYDAY={parts['BYDAY']}", f"BYDAY={day}"))
        for day in parts["BYDAY"].split(",")
    ]


def _labels(days: list[Schedule]) -> dict[Schedule, str]:
    """Two with one weekday, as in alternate weeks, are numbered."""
    labels, seen = {}, Counter[str]()
    for day in days:
        by_day = day.parts.get("BYDAY", "")
        words = [ORDINALS.get(by_day[:-2]), WEEKDAYS.get(by_day[-2:], "run")]
        label = " ".join(filter(None, words))
        seen[label] += 1
        labels[day] = label if seen[label] == 1 else f"{label} {seen[label]}"
    return labels


def _share_first(cells: list[Cell], indexes: list[int]) -> None:
    """What is written only in the first of these rows holds for them all."""
    if all(cells[index] == "" for index in indexes[1:]):
        for index in indexes:
            cells[index] = cells[indexes[0]]
