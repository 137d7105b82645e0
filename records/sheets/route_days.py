"""A truck whose rows name different days is a route for each day."""

from collections import Counter, defaultdict
from dataclasses import replace

from records.ids import id_for
from records.schedules.rule import Schedule
from records.schedules.words import ORDINALS, WEEKDAYS
from records.sheets.cells import Cell, quoted, text_of
from records.sheets.schedules import read_schedule
from records.sheets.sheet import Sheet

_SAID_ONCE = ("driver", "driver_id", "load", "increment")


def split_by_day(sheet: Sheet) -> None:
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
        _share_details(sheet, indexes)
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


def _share_details(sheet: Sheet, indexes: list[int]) -> None:
    """What is written only in a truck's first row holds for all its days."""
    for cells in (sheet.cells[column] for column in _SAID_ONCE if column in sheet.cells):
        if all(cells[index] == "" for index in indexes[1:]):
            for index in indexes:
                cells[index] = cells[indexes[0]]
