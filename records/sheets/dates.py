"""Dates as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from records.sheets.cells import Cell, quoted, text_of

_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME = re.compile(r"(t|,? | at )\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?$")
_THREE_PARTS = re.compile(r"(\d+|[a-z]+)[-/., ]+(\d+|[a-z]+)[-/., ]+(\d+)\.?")
_SERIAL_ZERO = date(1899, 12, 30)
_YEARS = range(1990, 2100)
_MAX_LENGTH = 60


def order_shown(cells: Iterable[Cell]) -> str | None:
    """The order that dates such as 31/01/2026 prove, unless others prove the opposite."""
    shown: set[str] = set()
    for cell in cells:
        if len(readings := _readings(cell)) == 1:
            shown.update(readings)
    return shown.pop() if len(shown) == 1 else None


def read_date(cell: Cell, order: str | None) -> date:
    readings = _readings(cell)
    if not readings:
        raise ValueError(f"{quoted(cell)} is not a date. Write one such as 2026-03-14.")
    if order in readings:
        return readings[order]
    if order:
        raise ValueError(f"{quoted(cell)} is not written {order}. Write all dates alike.")
    first, *others = sorted(set(readings.values()))
    if others:
        raise ValueError(
            f"{quoted(cell)} could be {_in_words(first)} or {_in_words(others[0])}. "
            "Choose the date order: month-first or day-first."
        )
    return first


def is_date(text: str) -> bool:
    return bool(_readings(text))


def is_day_without_year(text: str) -> bool:
    is_spelt = bool(re.fullmatch(r"(?i)[a-z,. ]*\d\d?\w{0,2}([-/ ]\w+)?", text))
    return is_spelt and is_date(f"{text} 2024")


def is_month(text: str) -> bool:
    found = re.fullmatch(r"([a-z]+)\.?([-/ ']+\d+)?|20\d\d-\d\d|\d\d?/20\d\d", text.casefold())
    return bool(found and (not found[1] or found[1] in _MONTHS))


def _in_words(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def _readings(cell: Cell) -> dict[str, date]:
    """The date under each order that can make sense of the cell."""
    return _readings_of_day(_TIME.sub("", text_of(cell).casefold()[:_MAX_LENGTH]))


@lru_cache(maxsize=4_096)  # an export's timestamps all differ, but their days do not
def _readings_of_day(text: str) -> dict[str, date]:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", _WEEKDAY.sub("", text))
    month_first = day_first = None
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):  # a spreadsheet's count of days
        month_first = day_first = _SERIAL_ZERO + timedelta(days=int(text[:5]))
    elif re.fullmatch(r"\d{8}", text):
        month_first = day_first = _date(text[:4], text[4:6], text[6:])
    elif found := _THREE_PARTS.fullmatch(text):
        first, second, third = found.groups()
        if first.isdigit() and len(first) == 4:
            month_first = day_first = _date(first, second, third)
        elif first.isdigit() and second.isdigit():
            month_first, day_first = _date(third, first, second), _date(third, second, first)
        else:
            month_first = day_first = _date(third, first, second) or _date(third, second, first)
    readings = {"month-first": month_first, "day-first": day_first}
    return {order: day for order, day in readings.items() if day and day.year in _YEARS}


def _date(year: str, month: str, day: str) -> date | None:
    try:
        full_year = int(year) + (2000 if len(year) == 2 else 0)
        return date(full_year, _MONTHS.get(month) or int(month), int(day))
    except (ValueError, OverflowError):
        return None
