"""Where an agency or a donor is, when it is open, and what a driver should know of it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypedDict, TypeVar

from records.limits import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from records.places.hours import Hours
from records.sheets.cells import Cell, lines_of, quoted, text_of, within
from records.sheets.columns import header_words
from records.sheets.identity import agreed
from records.sheets.likeness import words_of
from records.sheets.sheet import Sheet

T = TypeVar("T")

MAX_STOP_MINUTES = 480

_OPENING = ("hours", "days", "opens", "closes")
_PARTS = ("house", "address", "suite", "building", "city", "state", "zip")
_ZIPS_START_WITH_0 = re.compile(
    "(?i)ct|ma|me|nh|nj|ny|pr|ri|vi|vt|conn.*|mass.*|maine|new (hampshire|jersey|york)"
    "|rhode island|vermont|puerto rico"
)
# 90, 90 min, 1.5 hours, 1:30 or 01:30:00, but not 10:00, which is more likely a time of day.
_MINUTES = re.compile(
    r"(?:(\d+(?:\.\d+)?) ?h(?:ours?|rs?)?|0?(\d):(?=\d\d))? ?"
    r"(?:(\d+)(?:(?<=:\d\d):00|[.,]0+)? ?(?:m|mins?|minutes)?)?\.?"
)


class Details(TypedDict):
    """None stands for what the sheet does not say."""

    address: str | None
    town: str | None
    phone: str | None
    notes: str | None
    latitude: float | None
    longitude: float | None
    hours: Hours | None
    stop_minutes: int | None


def read_addresses(sheet: Sheet) -> list[str | None]:
    """One line, "street, town, state zip", from as many of its parts as the sheet has."""
    if sheet.is_export and "zip" not in sheet.cells:  # its addresses are whole already
        return sheet.read("address", lambda cell: within(MAX_TEXT_LENGTH, _as_written(cell)))
    _settle_parts(sheet)
    streets, towns, states = (sheet.read(each, _part) for each in ("address", "city", "state"))
    with sheet.leniently() as lenient:
        houses, suites, thirds = (lenient.read(c, _part) for c in ("house", "suite", "building"))
    parts = [houses, streets, suites, thirds, towns, states]
    label = re.match("(?i)suite|ste|apt|floor|room|unit", sheet.header("suite"))
    addresses = []
    for house, street, suite, third, town, state, code in zip(
        *parts, sheet.column("zip"), strict=True
    ):
        if label and suite and suite[0].isdigit():
            suite = f"{label[0].title()} {suite}"
        region = _joined(" ", state, _zip(sheet, code, state))
        said = (street or "").split(", ")[1:]  # a whole address may stand beside its parts
        ending = (each for each in (town, region) if each not in said)
        addresses.append(_joined(", ", _joined(" ", house, street), suite, third, *ending))
    return addresses


def read_details(
    sheet: Sheet, groups: Mapping[T, list[int]], addresses: Sequence[str | None]
) -> dict[T, Details]:
    """`groups` has the indexes of each place's rows."""
    towns = sheet.read("city", lambda cell: within(MAX_NAME_LENGTH, _town(sheet, cell)))
    phones = sheet.read("phone", lambda cell: within(MAX_NAME_LENGTH, text_of(cell)))
    notes = sheet.read("notes", _as_written if sheet.is_export else _tidied)
    latitudes = sheet.read("latitude", lambda cell: _degrees(cell, 90))
    longitudes = sheet.read("longitude", lambda cell: _degrees(cell, 180))
    # Public lists are full of "by appointment", which is no reason to refuse the agency.
    with sheet.leniently() as lenient:
        named = next((each for each in _OPENING if each in sheet.cells), "hours")
        times = _opening_times(sheet)
        hours = lenient.read_each(named, times, lambda text: Hours.parse(text) if text else None)
        stays = lenient.read("minutes", _minutes)
    return {
        key: Details(
            address=agreed(sheet, "address", addresses, rows),
            town=agreed(sheet, "city", towns, rows),
            phone=agreed(sheet, "phone", phones, rows),
            notes=_all_notes(sheet, notes, rows),
            latitude=agreed(sheet, "latitude", latitudes, rows),
            longitude=agreed(sheet, "longitude", longitudes, rows),
            hours=_if_alike(sheet, "opening hours", hours, rows),
            stop_minutes=_if_alike(sheet, "minutes", stays, rows),
        )
        for key, rows in groups.items()
    }


def _part(cell: Cell) -> str:
    return within(MAX_NAME_LENGTH, ", ".join(lines_of(cell)))


def _settle_parts(sheet: Sheet) -> None:
    """Give the rows of an agency's categories one address, without the parts on which they differ.

    A room for meat and another for produce, or a slip in the town, do not make two agencies.
    """
    if "category" not in sheet.cells:
        return
    rows_of, streets = defaultdict(list), dict[tuple[str, Cell], tuple[str, ...]]()
    columns = map(sheet.column, ("name", "id", "house", "address"))
    for index, (name, id_, house, street) in enumerate(zip(*columns, strict=True)):
        agency = text_of(name).casefold(), id_
        streets[agency] = words_of(f"{text_of(house)} {text_of(street)}") or streets.get(agency, ())
        rows_of[agency, streets[agency]].append(index)
    categories = sheet.cells["category"]
    # A category that comes twice shows that there are two agencies after all.
    agencies = [r for r in rows_of.values() if 1 < len(r) == len({categories[at] for at in r})]
    for column in (each for each in _PARTS if each in sheet.cells):
        cells, unread = sheet.cells[column], []
        for rows in agencies:
            given = [cells[at] for at in rows if cells[at] != ""]
            differs = len({words_of(text_of(each)) for each in given}) > 1
            unread += [sheet.numbers[at] for at in rows if differs]
            for at in rows:
                cells[at] = given[0] if given and not differs else ""
        detail = f"{quoted(sheet.header(column))} differs, so it is not read."
        sheet.warn(sorted(unread), f"{detail} If these are two agencies, give each an id.")


def _joined(separator: str, *parts: str | None) -> str | None:
    return separator.join(filter(None, parts)) or None


def _tidied(cell: Cell) -> str:
    return "\n".join(lines_of(cell))


def _as_written(cell: Cell) -> str:
    """Fairstop's own sheets keep their blank lines and spacing, though not control characters."""
    lines = str(cell).splitlines()
    return "\n".join(each if each.isprintable() else text_of(each) for each in lines)


def _zip(sheet: Sheet, cell: Cell, state: str | None) -> str:
    """With the zeros that a spreadsheet drops from 02134. Other countries have four digits."""
    code = text_of(cell)[:MAX_NAME_LENGTH]
    if not re.fullmatch(r"\d{3,4}|\d{7,8}", code):
        return code
    header = sheet.header("zip").casefold()
    is_called_zip = "zip" in header
    # A workbook's number has lost whatever zeros its format showed, so it needs less of a sign.
    is_stripped = isinstance(cell, float) and (
        sheet.formats_zips or is_called_zip or "postal" in header
    )
    if not (is_stripped or (_ZIPS_START_WITH_0.fullmatch(state) if state else is_called_zip)):
        return code
    return code.zfill(5) if len(code) < 5 else f"{code[:-4].zfill(5)}-{code[-4:]}"


def _town(sheet: Sheet, cell: Cell) -> str:
    has_more = re.search("st|zip|csz", header_words(sheet.header("city")))
    return re.sub(r"(,.*| [A-Z]{2})?( [\d-]+)?$", "", text_of(cell)) if has_more else text_of(cell)


def _opening_times(sheet: Sheet) -> list[str]:
    def clock(cell: Cell) -> str:
        return re.sub(r"(?<=\d:\d\d):00\b", "", text_of(cell))  # a workbook adds the seconds

    columns = [sheet.column(name) for name in _OPENING]
    return [
        _joined(" ", text_of(days), _tidied(hours), _joined("-", clock(opens), clock(closes))) or ""
        for hours, days, opens, closes in zip(*columns, strict=True)
    ]


def _if_alike(sheet: Sheet, what: str, values: Sequence[T | None], rows: list[int]) -> T | None:
    given = {values[index]: index for index in rows if values[index] is not None}
    if len(given) > 1:
        numbers = sorted(sheet.numbers[index] for index in given.values())
        sheet.warn(numbers, f"the {what} differ, so they are not read. Write them in one cell.")
    return next(iter(given)) if len(given) == 1 else None


def _minutes(cell: Cell) -> int:
    if found := _MINUTES.fullmatch(text_of(cell).casefold()[:40]):
        minutes = round(60 * float(found[1] or found[2] or 0)) + int(found[3] or 0)
        if 1 <= minutes <= MAX_STOP_MINUTES:
            return minutes
    raise ValueError(f"Write a number from 1 to {MAX_STOP_MINUTES}.")


def _all_notes(sheet: Sheet, notes: list[str | None], rows: list[int]) -> str | None:
    text = "\n".join(dict.fromkeys(filter(None, (notes[index] for index in rows))))
    try:
        return within(MAX_TEXT_LENGTH, text) or None
    except ValueError as error:
        sheet.fault(rows[0], "notes", str(error))
        return None


def _degrees(cell: Cell, limit: int) -> float:
    try:
        text = str(cell) if isinstance(cell, float) else text_of(cell)
        degrees = float(text.replace(",", ".").replace("−", "-").removesuffix("°"))
    except ValueError:
        degrees = float("nan")
    if not -limit <= degrees <= limit:
        detail = f"{quoted(cell)} is not a number of degrees from -{limit} to {limit}."
        raise ValueError(detail + " Latitude and longitude look swapped." * (abs(degrees) <= 180))
    return degrees
